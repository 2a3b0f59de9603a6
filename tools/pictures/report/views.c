/* A report's diagrams: the universe, and the inside of each galaxy that a reader can open. */
#include "pictures/diagram/drawing.h"
#include "sections.h"

/* Past so many, a galaxy borrows the diagram of another of its class. */
enum { MOST_VIEWS = 120, LONGEST_VALUE = 120 };

static double metric_in_results(void *results, const char *path)
{
    return results_value(results, path);
}

static json_t *parameters_of(Arena *arena, const Block *block)
{
    json_t *parameters = json_array();
    for (size_t i = 0; i < block->setting_count; i++) {
        const Setting *setting = &block->settings[i];
        const char *value = value_string(arena, &setting->value);
        if (setting->value.kind != VALUE_NONE && *value && !same(value, "[]"))
            json_array_append_new(parameters,
                                  json_pack("[oob]", json_of_text(setting->name),
                                            json_of_text(shortened(arena, value, LONGEST_VALUE)), setting->is_default));
    }
    return parameters;
}

static json_t *describe_view(Report *report, const Diagram *diagram)
{
    Arena *arena = report->arena;
    json_t *parts = json_array(), *wires = json_array();
    for (const DiagramPart *part = diagram->parts.items; part < diagram->parts.items + diagram->parts.count; part++) {
        const Block *block = part->block;
        json_t *json = json_pack("{s:s,s:o}", "id", part->id, "path", json_of_text(block->path));
        if (part->count > 1) {
            size_t length = strlen(block->path) - strlen(block->name) + strlen(block->array) + 1;
            json_object_set_new(json, "stack", json_of_text(arena_substring(arena, block->path, length)));
            json_object_set_new(json, "count", json_integer((json_int_t)part->count));
        }
        json_array_append_new(parts, json);
        PUSH(arena, report->blocks, block);
        map_put(arena, &report->blocks_by_path, block->path, (void *)block);
    }
    for (const DiagramWire *wire = diagram->wires.items; wire < diagram->wires.items + diagram->wires.count; wire++)
        json_array_append_new(wires, json_pack("{s:s,s:s?,s:s?,s:b}", "id", wire->id, "from", wire->from, "to",
                                               wire->to, "reversed", wire->is_reversed));
    return json_pack("{s:o,s:b,s:o,s:o}", "path", json_of_text(diagram->options.root->path), "network",
                     diagram->is_network, "parts", parts, "wires", wires);
}

static bool add_view(Report *report, const Block *root, Text *html, json_t *views)
{
    DiagramOptions options = {root, 1, metric_in_results, (void *)report->results,
                              .id_prefix = arena_format(report->arena, "view%zu-", json_array_size(views))};
    Diagram diagram = diagram_create(report->graphviz, &options, report->arena);
    Text svg = {report->arena};
    bool is_drawn = diagram_render(&diagram, PICTURE_SVG, &svg, report->options.diagnostics);
    if (is_drawn) {
        text_format(html, "<div class=\"view\"%s>%s</div>\n", root->parent ? " hidden" : "",
                    strstr(text_string(&svg), "<svg"));
        json_array_append_new(views, describe_view(report, &diagram));
    }
    diagram_free(&diagram);
    return is_drawn;
}

static json_t *describe_bands(void)
{
    json_t *bands = json_array();
    for (const LoadBand *band = load_bands; band < load_bands + LOAD_BANDS; band++)
        json_array_append_new(bands, json_pack("{s:f,s:s,s:s,s:s,s:f}", "from", band->from, "name", band->name,
                                               "colour", band->colour, "ink", band->ink, "width", band->width));
    return bands;
}

const char *report_diagrams(Report *report, json_t *data)
{
    Arena *arena = report->arena;
    json_t *views = json_array(), *blocks = json_array();
    json_object_set_new(data, "views", views);
    json_object_set_new(data, "blocks", blocks);
    json_object_set_new(data, "bands", describe_bands());
    Text html = {arena};
    if (!add_view(report, report->drawn->graph.universe, &html, views))
        return NULL;
    Map views_by_class = {0};
    /* Each view adds its blocks to the list, so the outermost galaxies are served first. */
    for (size_t i = 0; i < report->blocks.count; i++) {
        const Block *block = report->blocks.items[i];
        size_t next = json_array_size(views);
        const size_t *view = block->child_count ? map_get(&views_by_class, block->class_name) : NULL;
        if (block->child_count && (!view || next < MOST_VIEWS)) {
            view = arena_copy(arena, &next, 1, sizeof next);
            map_put(arena, &views_by_class, block->class_name, (void *)view);
            if (!add_view(report, block, &html, views))
                return NULL;
        }
        json_array_append_new(
            blocks, json_pack("{s:o,s:o,s:o,s:o,s:o,s:o*}", "path", json_of_text(block->path), "parent",
                              json_of_text(block->parent->path), "class", json_of_text(block->class_name), "doc",
                              json_of_text(block->doc ? block->doc : block->class_doc), "parameters",
                              parameters_of(arena, block), "view", view ? json_integer((json_int_t)*view) : NULL));
    }
    return text_string(&html);
}
