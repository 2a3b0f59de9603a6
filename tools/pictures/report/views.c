/* A report's diagrams: the universe, and the inside of each galaxy or machine that a reader can open. */
#include "graph/machine.h"
#include "model/model.h"
#include "pictures/diagram/load_scale.h"
#include "pictures/film/change_log.h"
#include "sections.h"

#include <math.h>

/* Past so many diagrams, galaxies of one class with the same blocks share a pattern, which shows the values of none. */
enum { MOST_VIEWS = 120, MOST_PATTERNS = 40, LONGEST_VALUE = 120 };
/* A diagram of more could not be read. */
enum { MOST_TRANSITIONS = 150 };

typedef struct {
    Report *report;
    DiagramSource source;
    bool is_pattern; /* the diagram in hand */
    Metric last_found;
    Text html;
    json_t *views;
    Map patterns; /* the number of a view, by make-up */
    Map classes;  /* that have a pattern */
} ViewMaker;

/* A pattern gets only the places of its loads, which the page fills in for each galaxy. */
static double metric_in_results(void *context, const char *path)
{
    ViewMaker *maker = context;
    const Results *results = maker->report->results;
    if (!catalog_find(results->catalog, path, &maker->last_found))
        return NAN;
    double value = results->values[maker->last_found.slot];
    return !maker->is_pattern ? value : !isnan(value) && same(maker->last_found.name, "utilization") ? 0 : NAN;
}

static void add_parameters(json_t *parameters, const Report *report, const Block *block)
{
    Arena *arena = report->arena;
    for (size_t i = 0; i < block->setting_count; i++) {
        const Setting *setting = &block->settings[i];
        const char *value = value_in_time_unit(arena, &setting->value, report->results->model->graph.time_unit);
        if (setting->value.kind == VALUE_NONE || !*value || same(value, "[]"))
            continue;
        json_t *json = tree_add(parameters, NULL, json_array());
        tree_add_text(json, NULL, setting->name);
        tree_add_text(json, NULL,
                      shortened(arena,
                                setting->value.kind == VALUE_TEXT ? report_without_folders(report, value) : value,
                                LONGEST_VALUE));
        tree_add(json, NULL, json_boolean(setting->is_default));
    }
}

static void describe_part(json_t *json, ViewMaker *maker, const DiagramPart *part)
{
    Report *report = maker->report;
    const Block *block = part->block;
    tree_add_text(json, "id", part->id);
    tree_add_text(json, "path", block->path);
    if (part->count > 1) {
        size_t length = strlen(block->path) - strlen(block->name) + strlen(block->array) + 1;
        tree_add_text(json, "stack", arena_substring(report->arena, block->path, length));
        tree_add_number(json, "count", (double)part->count);
    }
    if (!isnan(diagram_metric(&maker->source, block, "utilization"))) {
        json_t *load = tree_add(json, "load", json_array());
        tree_add_text(load, NULL, maker->last_found.owner);
        tree_add_text(load, NULL, maker->last_found.name);
    }
    if (block->symbol && same(block->symbol, "queue"))
        tree_add(json, "isQueue", json_true());
    if (maker->is_pattern) {
        tree_add_text(json, "class", block->class_name);
        tree_add_text(json, "doc", block->doc ? block->doc : block->class_doc);
        return;
    }
    PUSH(report->arena, report->blocks, block);
    map_put(report->arena, &report->blocks_by_path, block->path, (void *)block);
}

/* Gives its number, or NULL after an error. */
static size_t *add_view(ViewMaker *maker, const Block *root, bool is_pattern)
{
    Report *report = maker->report;
    size_t number = report->views.count;
    maker->is_pattern = is_pattern;
    Diagram diagram = {&maker->source, {root, 1, is_pattern, arena_format(report->arena, "view%zu-", number)}};
    Text svg = {report->arena};
    if (!diagram_draw(&diagram, PICTURE_SVG, &svg, report->options.diagnostics))
        return NULL;
    text_format(&maker->html, "<div class=\"view\"%s>%s</div>\n", root->parent ? " hidden" : "",
                report_without_folders(report, strstr(text_string(&svg), "<svg")));
    json_t *view = tree_add(maker->views, NULL, json_object()), *parts = tree_add(view, "parts", json_array());
    tree_add_text(view, "path", root->path);
    tree_add(view, "isPattern", json_boolean(is_pattern));
    tree_add(view, "isMachine", json_boolean(root->machine));
    for (size_t i = 0; i < diagram.parts.count; i++)
        describe_part(tree_add(parts, NULL, json_object()), maker, &diagram.parts.items[i]);
    PUSH(report->arena, report->views, (ReportView){root, is_pattern ? NULL : diagram.scene, view});
    return arena_copy(report->arena, &number, 1, sizeof number);
}

static const char *make_up(Arena *arena, const Block *galaxy)
{
    Text text = {arena};
    text_add(&text, galaxy->class_name);
    for (size_t i = 0; i < galaxy->child_count; i++)
        text_format(&text, "\n%s %s", galaxy->children[i]->name, galaxy->children[i]->class_name);
    return text_string(&text);
}

/* Sets the number of the diagram of its inside, or NULL if it gets none. False after an error. */
static bool find_view(ViewMaker *maker, const Block *block, size_t **view)
{
    Arena *arena = maker->report->arena;
    size_t count = maker->report->views.count;
    *view = NULL;
    if (!block->child_count && !(block->machine && block->machine->transition_count <= MOST_TRANSITIONS))
        return true;
    if (count < MOST_VIEWS)
        return (*view = add_view(maker, block, false)) != NULL;
    const char *key = make_up(arena, block);
    *view = map_get(&maker->patterns, key);
    if (*view || (count >= MOST_VIEWS + MOST_PATTERNS && map_get(&maker->classes, block->class_name)))
        return true;
    /* A map has its links' rates, and a machine's diagram its name. */
    bool is_pattern = !block->machine && !block_is_network(block) && !linked_routers(block);
    if (!(*view = add_view(maker, block, is_pattern)))
        return false;
    map_put(arena, &maker->classes, block->class_name, *view);
    if (is_pattern)
        map_put(arena, &maker->patterns, key, *view);
    return true;
}

static void add_bands(json_t *bands)
{
    for (const LoadBand *band = load_bands; band < load_bands + LOAD_BANDS; band++)
        tree_add(bands, NULL,
                 json_pack("{s:f,s:s,s:s,s:s,s:f}", "from", band->from, "name", band->name, "colour", band->colour,
                           "ink", band->ink, "width", band->width));
}

static void add_changes(json_t *changes, const Report *report)
{
    ChangeNotes notes = change_notes(&report->drawn->graph, report->arena);
    for (size_t i = 0; i < notes.count; i++)
        tree_add_text(tree_add(changes, NULL, json_pack("{s:f}", "time", notes.items[i].time)), "text",
                      notes.items[i].text);
}

static void add_outages(json_t *outages, const Report *report, const Block *block)
{
    const Graph *graph = &report->drawn->graph;
    DownTimes times = down_times(graph, block, report->arena);
    for (size_t i = 0; i < times.count; i++) {
        json_t *json = tree_add(outages, NULL, json_object());
        tree_add_text(json, "block", block->path);
        tree_add_number(json, "from", times.items[i].from);
        tree_add_number(json, "to", times.items[i].to);
    }
}

/* `view` is the number of the diagram of its inside, or NULL. */
static void describe_block(json_t *json, const Report *report, const Block *block, const size_t *view)
{
    tree_add_text(json, "path", block->path);
    tree_add_text(json, "parent", block->parent->path);
    tree_add_text(json, "class", block->class_name);
    tree_add_text(json, "doc", block->doc ? block->doc : block->class_doc);
    add_parameters(tree_add(json, "parameters", json_array()), report, block);
    if (view)
        tree_add_number(json, "view", (double)*view);
}

const char *report_diagrams(Report *report, json_t *structure)
{
    Arena *arena = report->arena;
    ViewMaker maker = {report,
                       {arena, report->drawn, metric_in_results, &maker},
                       .html = {arena},
                       .views = tree_add(structure, "views", json_array())};
    json_t *blocks = tree_add(structure, "blocks", json_array()),
           *outages = tree_add(structure, "outages", json_array());
    add_bands(tree_add(structure, "bands", json_array()));
    add_changes(tree_add(structure, "changes", json_array()), report);
    if (!add_view(&maker, report->drawn->graph.universe, false))
        return NULL;
    /* Each view adds its blocks to the list, so the outermost galaxies are served first. */
    for (size_t i = 0; i < report->blocks.count; i++) {
        const Block *block = report->blocks.items[i];
        size_t *view = NULL;
        if (!find_view(&maker, block, &view))
            return NULL;
        describe_block(tree_add(blocks, NULL, json_object()), report, block, view);
        add_outages(outages, report, block);
    }
    return text_string(&maker.html);
}
