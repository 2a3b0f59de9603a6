/* Node-link JSON, as NetworkX and D3 write it, and the demands that TopoHub adds to it. */
#include "base/text.h"
#include "import/import.h"
#include "import/json_parse.h"

#include <math.h>

enum { LIMIT_JSON_BYTES = 64 << 20 };

typedef VECTOR(unsigned) LineNumbers;

/* Jansson keeps no places, and refuses the NaN and Infinity that Python writes. One pass over the text sees to both. */
typedef struct {
    Text text;
    LineNumbers nodes, links; /* where each object in those lists opens */
    unsigned demands;
} JsonSurvey;

static size_t string_length(const char *quote)
{
    const char *at = quote + 1;
    while (*at && *at != '"')
        at += at[0] == '\\' && at[1] ? 2 : 1;
    return (size_t)(at - quote) + (*at != '\0');
}

static JsonSurvey survey_text(Arena *arena, const char *at)
{
    JsonSurvey survey = {{arena}};
    LineNumbers *list = NULL;
    long depth = 0;
    for (unsigned line = 1; *at;) {
        size_t length = *at == '"' ? string_length(at) : 1;
        if (*at == '"' && depth == 1 && (starts_with(at, "\"links\"") || starts_with(at, "\"edges\"")))
            list = &survey.links;
        else if (*at == '"' && depth == 1)
            list = starts_with(at, "\"nodes\"") ? &survey.nodes : NULL;
        if (depth == 2 && starts_with(at, "\"demands\""))
            survey.demands = line;
        if (*at == '{' && depth == 2 && list)
            PUSH(arena, *list, line);
        depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
        line += *at == '\n';
        if (*at == 'N' && starts_with(at, "NaN")) {
            length = strlen("NaN");
            text_add(&survey.text, "null");
        } else if (*at == 'I' && starts_with(at, "Infinity")) {
            length = strlen("Infinity");
            text_add(&survey.text, "\"inf\"");
        } else {
            text_append(&survey.text, at, length);
        }
        at += length;
    }
    return survey;
}

typedef struct {
    Import *import;
    JsonSurvey survey;
    Map nodes; /* from an id to its name */
    LinkDirection direction;
    bool ends_are_positions;
} NodeLink;

static Place place_in(const NodeLink *file, const LineNumbers *list, size_t index)
{
    return (Place){file->import->path, index < list->count ? list->items[index] : 0};
}

/* NULL for anything but a text or a number. */
static const char *scalar_text(Arena *arena, const json_t *value)
{
    double number = json_number_value(value);
    if (!json_is_number(value))
        return json_is_string(value) ? arena_string(arena, json_string_value(value)) : NULL;
    return number == floor(number) && fabs(number) < 1e18 ? arena_format(arena, "%.0f", number)
                                                          : arena_string(arena, number_text(number).text);
}

/* A tuple, such as the nodes of a grid have, becomes "0_1". */
static const char *id_text(Arena *arena, const json_t *value)
{
    Text text = {arena};
    for (size_t i = 0; i < json_array_size(value); i++) {
        const char *part = scalar_text(arena, json_array_get(value, i));
        if (!part)
            return NULL;
        text_format(&text, "%s%s", i ? "_" : "", part);
    }
    return text.count ? text_string(&text) : scalar_text(arena, value);
}

static const json_t *either(const json_t *object, const char *key, const char *other)
{
    return json_object_get(object, key) ? json_object_get(object, key) : json_object_get(object, other);
}

static GraphAttributes attributes_of(Import *import, json_t *object)
{
    GraphAttributes attributes = {0};
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *text = scalar_text(import->arena, json_object_iter_value(at));
        if (text)
            attributes_add(import, &attributes, json_object_iter_key(at), text);
    }
    for (size_t axis = 0; axis < 2; axis++) {
        const char *text = scalar_text(import->arena, json_array_get(json_object_get(object, "pos"), axis));
        if (text)
            attributes_add(import, &attributes, axis ? "y" : "x", text);
    }
    return attributes;
}

static bool read_nodes(NodeLink *file, const json_t *nodes)
{
    Import *import = file->import;
    for (size_t i = 0; i < json_array_size(nodes); i++) {
        json_t *node = json_array_get(nodes, i);
        const char *id = id_text(import->arena, json_is_object(node) ? either(node, "id", "name") : node);
        GraphAttributes attributes = attributes_of(import, node);
        if (!add_graph_node(import, id ? id : arena_format(import->arena, "%zu", i), &attributes,
                            place_in(file, &file->survey.nodes, i)))
            return false;
        const ListedNode *listed = &import->nodes.items[i];
        map_put(import->arena, &file->nodes, listed->id, (void *)(listed->label ? listed->label : listed->id));
    }
    return true;
}

static const json_t *end_of(const json_t *link, size_t end)
{
    return end ? either(link, "target", "to") : either(link, "source", "from");
}

static bool is_position(const NodeLink *file, const json_t *end)
{
    double number = json_number_value(end);
    return json_is_number(end) && number >= 0 && number < (double)file->import->nodes.count && number == floor(number);
}

/* D3, and NetworkX before version 2, give the ends of a link by their positions in the list of nodes. */
static bool ends_are_positions(const NodeLink *file, const json_t *links)
{
    bool all_are_ids = true;
    for (size_t i = 0; i < 2 * json_array_size(links); i++) {
        const json_t *end = end_of(json_array_get(links, i / 2), i % 2);
        if (!is_position(file, end))
            return false;
        all_are_ids = all_are_ids && map_get(&file->nodes, id_text(file->import->arena, end));
    }
    return !all_are_ids;
}

static const char *end_id(const NodeLink *file, const json_t *end)
{
    if (file->ends_are_positions)
        return file->import->nodes.items[(size_t)json_number_value(end)].id;
    return id_text(file->import->arena, json_is_object(end) ? either(end, "id", "name") : end);
}

static bool read_links(NodeLink *file, const json_t *links)
{
    Import *import = file->import;
    file->ends_are_positions = ends_are_positions(file, links);
    if (file->ends_are_positions)
        report_warning(import->diagnostics, CODE_ASSUMED, place_in(file, &file->survey.links, 0),
                       "the links do not end at the nodes' ids, so their ends are taken for positions in the list of "
                       "nodes, from 0");
    for (size_t i = 0; i < json_array_size(links); i++) {
        json_t *object = json_array_get(links, i);
        ListedLink link = blank_link(end_id(file, end_of(object, 0)), end_id(file, end_of(object, 1)),
                                     place_in(file, &file->survey.links, i));
        GraphAttributes attributes = attributes_of(import, object);
        link.direction = file->direction;
        if (!add_graph_link(import, link, &attributes))
            return false;
    }
    return true;
}

static const char *name_of(const NodeLink *file, const char *id)
{
    const char *name = map_get(&file->nodes, id);
    return name ? name : arena_string(file->import->arena, id);
}

/* {"sender": {"receiver": value}} */
static bool read_demands(const NodeLink *file, json_t *senders)
{
    Import *import = file->import;
    Place place = {import->path, file->survey.demands};
    for (void *sender = json_object_iter(senders); sender; sender = json_object_iter_next(senders, sender)) {
        json_t *row = json_object_iter_value(sender);
        for (void *cell = json_object_iter(row); cell; cell = json_object_iter_next(row, cell)) {
            ListedDemand demand = {name_of(file, json_object_iter_key(sender)),
                                   name_of(file, json_object_iter_key(cell)), .place = place};
            const char *text = scalar_text(import->arena, json_object_iter_value(cell));
            if (!text)
                return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, place,
                                    "the demand from %s to %s is not a number", demand.from, demand.to);
            if (!measure_text(import, import->demand, text, NULL, place, &demand.value) ||
                !add_listed_demand(import, demand))
                return false;
        }
    }
    return true;
}

static LinkDirection direction_of(const json_t *root)
{
    if (json_is_true(json_object_get(root, "directed")))
        return LINK_ONE_WAY;
    return json_is_true(json_object_get(root, "multigraph")) ? LINK_DUPLEX : LINK_UNSTATED;
}

bool read_node_link(Import *import, const char *text)
{
    if (strlen(text) > LIMIT_JSON_BYTES)
        return report_error(import->diagnostics, CODE_OVER_LIMIT, (Place){import->path},
                            "the file is larger than the limit of %d MiB for JSON", LIMIT_JSON_BYTES >> 20);
    SCRATCH_ARENA(scratch);
    NodeLink file = {import, survey_text(&scratch, text)};
    json_error_t error;
    const json_t *root = tree_parse(&scratch, text_string(&file.survey.text), file.survey.text.count,
                                    JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &error);
    if (!root)
        return report_error(import->diagnostics, CODE_BAD_TOPOLOGY,
                            (Place){import->path, error.line > 0 ? (unsigned)error.line : 0},
                            "this is not valid JSON: %s", error.text);
    const json_t *links = either(root, "links", "edges");
    if (!json_is_array(links) || (json_object_get(root, "links") && json_object_get(root, "edges")))
        return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, (Place){import->path},
                            "a topology in JSON needs one list, \"links\" or \"edges\", as NetworkX's node_link_data() "
                            "writes it");
    file.direction = direction_of(root);
    return read_nodes(&file, json_object_get(root, "nodes")) && read_links(&file, links) &&
           (import->skip_demands || read_demands(&file, json_object_get(json_object_get(root, "graph"), "demands")));
}
