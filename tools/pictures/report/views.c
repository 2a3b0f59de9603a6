/* A report's diagrams: the universe, and the inside of each galaxy or machine that a reader can open. */
#include "graph/machine.h"
#include "model/model.h"
#include "pictures/diagram/load_scale.h"
#include "pictures/film/change_log.h"
#include "sections.h"

#include <math.h>

/* Past so many, a galaxy borrows the diagram of another of its class. */
enum { MOST_VIEWS = 120, LONGEST_VALUE = 120 };
/* A diagram of more could not be read. */
enum { MOST_TRANSITIONS = 150 };

static double metric_in_results(void *results, const char *path)
{
    return results_value(results, path);
}

static void add_parameters(json_t *parameters, Arena *arena, const Block *block, const char *time_unit)
{
    for (size_t i = 0; i < block->setting_count; i++) {
        const Setting *setting = &block->settings[i];
        const char *value = value_in_time_unit(arena, &setting->value, time_unit);
        if (setting->value.kind == VALUE_NONE || !*value || same(value, "[]"))
            continue;
        json_t *json = tree_add(parameters, NULL, json_array());
        tree_add_text(json, NULL, setting->name);
        tree_add_text(json, NULL, shortened(arena, value, LONGEST_VALUE));
        tree_add(json, NULL, json_boolean(setting->is_default));
    }
}

static void describe_view(json_t *view, Report *report, const Diagram *diagram)
{
    Arena *arena = report->arena;
    tree_add_text(view, "path", diagram->options.root->path);
    tree_add(view, "network", json_boolean(diagram->is_network));
    json_t *parts = tree_add(view, "parts", json_array()), *wires = tree_add(view, "wires", json_array());
    for (const DiagramPart *part = diagram->parts.items; part < diagram->parts.items + diagram->parts.count; part++) {
        const Block *block = part->block;
        json_t *json = tree_add(parts, NULL, json_object());
        tree_add_text(json, "id", part->id);
        tree_add_text(json, "path", block->path);
        if (part->count > 1) {
            size_t length = strlen(block->path) - strlen(block->name) + strlen(block->array) + 1;
            tree_add_text(json, "stack", arena_substring(arena, block->path, length));
            tree_add_number(json, "count", (double)part->count);
        }
        PUSH(arena, report->blocks, block);
        map_put(arena, &report->blocks_by_path, block->path, (void *)block);
    }
    for (const DiagramWire *wire = diagram->wires.items; wire < diagram->wires.items + diagram->wires.count; wire++)
        tree_add(wires, NULL, json_pack("{s:s,s:s?,s:s?}", "id", wire->id, "from", wire->from, "to", wire->to));
}

static bool add_view(Report *report, DiagramSource *source, const Block *root, Text *html, json_t *views)
{
    Diagram diagram = {source, {root, 1, .id_prefix = arena_format(report->arena, "view%zu-", json_array_size(views))}};
    Text svg = {report->arena};
    if (!diagram_draw(&diagram, PICTURE_SVG, &svg, report->options.diagnostics))
        return false;
    text_format(html, "<div class=\"view\"%s>%s</div>\n", root->parent ? " hidden" : "",
                strstr(text_string(&svg), "<svg"));
    describe_view(tree_add(views, NULL, json_object()), report, &diagram);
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

static void add_outages(json_t *json, const Report *report, const Block *block)
{
    const Graph *graph = &report->drawn->graph;
    DownTimes times = down_times(graph, block, report->arena);
    json_t *outages = times.count ? tree_add(json, "outages", json_array()) : NULL;
    for (size_t i = 0; i < times.count && isfinite(graph->stop_seconds); i++)
        tree_add(outages, NULL, json_pack("[ff]", times.items[i].from, fmin(times.items[i].to, graph->stop_seconds)));
}

/* `view` is the number of the diagram of its inside, or NULL. */
static void describe_block(json_t *json, const Report *report, const Block *block, const size_t *view)
{
    tree_add_text(json, "path", block->path);
    tree_add_text(json, "parent", block->parent->path);
    tree_add_text(json, "class", block->class_name);
    tree_add_text(json, "doc", block->doc ? block->doc : block->class_doc);
    add_parameters(tree_add(json, "parameters", json_array()), report->arena, block,
                   report->results->model->graph.time_unit);
    add_outages(json, report, block);
    if (view)
        tree_add_number(json, "view", (double)*view);
}

const char *report_diagrams(Report *report, json_t *data)
{
    Arena *arena = report->arena;
    json_t *views = tree_add(data, "views", json_array()), *blocks = tree_add(data, "blocks", json_array());
    add_bands(tree_add(data, "bands", json_array()));
    add_changes(tree_add(data, "changes", json_array()), report);
    Text html = {arena};
    DiagramSource source = {arena, report->drawn, metric_in_results, (void *)report->results};
    if (!add_view(report, &source, report->drawn->graph.universe, &html, views))
        return NULL;
    Map views_by_class = {0};
    /* Each view adds its blocks to the list, so the outermost galaxies are served first. */
    for (size_t i = 0; i < report->blocks.count; i++) {
        const Block *block = report->blocks.items[i];
        size_t next = json_array_size(views);
        bool opens = block->child_count || (block->machine && block->machine->transition_count <= MOST_TRANSITIONS);
        const size_t *view = opens ? map_get(&views_by_class, block->class_name) : NULL;
        if (opens && (!view || next < MOST_VIEWS)) {
            view = arena_copy(arena, &next, 1, sizeof next);
            map_put(arena, &views_by_class, block->class_name, (void *)view);
            if (!add_view(report, &source, block, &html, views))
                return NULL;
        }
        describe_block(tree_add(blocks, NULL, json_object()), report, block, view);
    }
    return text_string(&html);
}
