/* The start of the run as each diagram sees it, and the geometry on which the page plays that. */
#include "documents/memory_stream.h"
#include "pictures/film/film_document.h"
#include "sections.h"

#include <math.h>

enum { MOST_STARS = 400 };
/* The page's size and the time to record it are shared among the diagrams. */
enum { ALL_MOVES = 6000, LEAST_MOVES = 100, MOST_MOVES = 1000, ALL_NEWS = 600000 };

static double to_tenths(double length)
{
    return round(10 * length) / 10;
}

static json_t *add_spot(json_t *parent, const char *key, Spot spot)
{
    json_t *json = tree_add(parent, key, json_object());
    tree_add_number(json, "x", to_tenths(spot.x));
    tree_add_number(json, "y", to_tenths(spot.y));
    return json;
}

static void add_spots(json_t *parent, const char *key, Spots spots)
{
    json_t *list = tree_add(parent, key, json_array());
    for (size_t i = 0; i < spots.count; i++)
        add_spot(list, NULL, spots.items[i]);
}

static void add_box(json_t *parent, const char *key, Box box)
{
    json_t *json = box.width > 0 ? add_spot(parent, key, (Spot){box.x, box.y}) : NULL;
    if (!json) {
        tree_add(parent, key, json_null());
        return;
    }
    tree_add_number(json, "width", to_tenths(box.width));
    tree_add_number(json, "height", to_tenths(box.height));
}

static void describe_part(json_t *json, const ScenePart *part)
{
    tree_add_text(json, "name", part->name);
    json_t *paths = tree_add(json, "paths", json_array()), *shape = tree_add(json, "shape", json_object());
    for (size_t i = 0; i < part->symbol->count; i++)
        tree_add_text(paths, NULL, part->symbol->blocks[i]->path);
    add_spot(json, "at", part->at);
    tree_add(json, "isMirrored", json_boolean(part->facing.x < 0));
    tree_add_text(shape, "name", shape_names[part->shape.kind]);
    add_box(shape, "box", part->shape.box);
    add_box(shape, "slots", part->shape.slots);
    add_spots(shape, "seats", part->shape.seats);
}

static void add_end(json_t *parent, const char *key, const LineEnd *end)
{
    json_t *json = tree_add(parent, key, json_object());
    tree_add_text(json, "block", end->part->name);
    tree_add_text(json, "port", end->pin->port);
}

static void describe_line(json_t *json, const SceneLine *line)
{
    tree_add_text(json, "id", line->id);
    add_end(json, "from", &line->from);
    add_end(json, "to", &line->to);
    add_spots(json, "points", line->points);
    json_t *captions = tree_add(json, "captions", json_array());
    for (size_t i = 0; i < line->words.count; i++)
        tree_add_text(captions, NULL, line->words.items[i]);
}

static void describe_sheet(json_t *json, const Block *root, const Scene *scene)
{
    tree_add_text(json, "path", root->path);
    tree_add_text(json, "kind", root->machine ? "machine" : root->parent ? "galaxy" : "universe");
    json_t *blocks = tree_add(json, "blocks", json_array()), *wires = tree_add(json, "wires", json_array());
    for (size_t i = 0; i < scene->parts.count; i++)
        describe_part(tree_add(blocks, NULL, json_object()), scene->parts.items[i]);
    for (size_t i = 0; i < scene->lines.count; i++)
        describe_line(tree_add(wires, NULL, json_object()), scene->lines.items[i]);
}

/* False, and nothing is added, if too much happens at once or the run fails; the study has told of that. */
static bool add_film(const Report *report, const Block *root, Text *json)
{
    SCRATCH_ARENA(scratch);
    SCRATCH_DIAGNOSTICS(ignored);
    size_t moves = ALL_MOVES / report->views.count;
    moves = moves < LEAST_MOVES ? LEAST_MOVES : moves > MOST_MOVES ? MOST_MOVES : moves;
    Film film = {&scratch, &ignored, report->drawn, root, 0, moves, ALL_NEWS / report->views.count};
    bool is_made = film_start(&film) && film_advance(&film, INFINITY);
    escape_if_out_of_memory(&ignored);
    if (!is_made)
        return false;
    MemoryStream *text = memory_stream_open(&scratch);
    document_write((Document){write_film, &film}, FORMAT_JSON, text->stream, &(Diagnostics){0});
    text_add(json, memory_stream_content(text)->bytes);
    return true;
}

const char *report_films(const Report *report)
{
    const Graph *graph = &report->drawn->graph;
    if (report->results->model->graph.method != ORR_SIMULATION || graph->stars.count > MOST_STARS ||
        block_is_network(graph->universe))
        return "[]";
    Text json = {report->arena};
    for (size_t i = 0; i < report->views.count; i++) {
        const ReportView *view = &report->views.items[i];
        text_add(&json, i ? "," : "[");
        if (view->scene && add_film(report, view->root, &json))
            describe_sheet(tree_add(view->json, "sheet", json_object()), view->root, view->scene);
        else
            text_add(&json, "null");
    }
    text_add(&json, "]");
    return text_string(&json);
}
