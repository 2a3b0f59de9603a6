/* REPETITA's graphs and demands. A section opens with its name and count, then names its columns; edges and demands
 * give their nodes by position, from 0. Rates are in kbit/s and delays in microseconds. */
#include "import/import.h"
#include "import/word_lines.h"

#include <math.h>

typedef enum { SECTION_NODES, SECTION_EDGES, SECTION_DEMANDS } Section;
typedef enum {
    FIELD_LABEL,
    FIELD_X,
    FIELD_Y,
    FIELD_FROM,
    FIELD_TO,
    FIELD_WEIGHT,
    FIELD_RATE,
    FIELD_DELAY,
    FIELDS
} RepetitaColumn;

static const char section_names[] = "NODES EDGES DEMANDS";
static const char field_names[] = "label x y src dest weight bw delay";
static const char *const usual_headers[] = {"label x y", "label src dest weight bw delay", "label src dest bw"};

typedef struct {
    Import *import;
    WordLines lines;
    Section section;
    size_t columns[FIELDS]; /* from 1; 0 for one that the section lacks */
    size_t width;
    const char *names[LIMIT_NETWORK_NODES]; /* of the nodes that demands may name */
} Repetita;

/* The section that the line opens, or -1. Some writers leave the count out, and `count` then stays. */
static int opened_section(const WordLines *lines, size_t *count)
{
    const Strings *words = &lines->words;
    if (words->count > 2 || (words->count == 2 && !word_is_count(words->items[1], count)))
        return -1;
    return word_index(section_names, words->items[0]);
}

bool looks_like_repetita(const char *text)
{
    SCRATCH_ARENA(arena);
    WordLines lines = {&arena, text};
    size_t count = 0;
    return word_lines_next(&lines) && opened_section(&lines, &count) >= 0 && word_lines_next(&lines) &&
           same(lines.words.items[0], "label");
}

static bool read_header(Repetita *file)
{
    const WordLines *lines = &file->lines;
    Cases unknown = {0};
    memset(file->columns, 0, sizeof file->columns);
    word_lines_next(&file->lines);
    file->width = lines->words.count;
    for (size_t i = 0; i < file->width; i++) {
        int field = word_index(field_names, lines->words.items[i]);
        if (word_index(usual_headers[file->section], lines->words.items[i]) >= 0 && !file->columns[field])
            file->columns[field] = i + 1;
        else
            cases_add(&unknown, lines->place, lines->words.items[i]);
    }
    bool has_ends = file->columns[FIELD_FROM] && file->columns[FIELD_TO];
    bool has_rate = file->columns[FIELD_RATE] || file->section != SECTION_DEMANDS;
    if (file->section == SECTION_NODES ? !file->columns[FIELD_LABEL] : !has_ends || !has_rate)
        return report_error(file->import->diagnostics, CODE_BAD_TOPOLOGY, lines->place,
                            "the section's columns should be named here, as in: %s", usual_headers[file->section]);
    cases_warn(file->import->diagnostics, &unknown, "columns that REPETITA does not have are not used");
    return true;
}

static const char *field_text(const Repetita *file, RepetitaColumn field)
{
    return file->columns[field] ? file->lines.words.items[file->columns[field] - 1] : NULL;
}

/* The file states no unit, so one that the user gives comes before the format's. */
static bool read_measure(const Repetita *file, RepetitaColumn field, BareUnit measure, const char *usual, double *value)
{
    const char *text = field_text(file, field);
    return !text || measure_text(file->import, measure, text, measure.unit ? NULL : usual, file->lines.place, value);
}

static bool read_node(const Repetita *file)
{
    Import *import = file->import;
    ListedNode node = {arena_format(import->arena, "%zu", import->nodes.count),
                       field_text(file, FIELD_LABEL),
                       coordinate(field_text(file, FIELD_X)),
                       coordinate(field_text(file, FIELD_Y)),
                       .on_globe = true,
                       .place = file->lines.place};
    if (node.x == 0 && node.y == 0) /* as it is written for a node with no known place */
        node.x = node.y = NAN;
    import->numbers_nodes = true;
    return add_listed_node(import, node);
}

static bool read_edge(const Repetita *file)
{
    Import *import = file->import;
    ListedLink link = blank_link(field_text(file, FIELD_FROM), field_text(file, FIELD_TO), file->lines.place);
    link.direction = LINK_ONE_WAY;
    if (!read_measure(file, FIELD_WEIGHT, (BareUnit){0}, NULL, &link.cost) ||
        !read_measure(file, FIELD_RATE, import->rate, "kbit/s", &link.rate) ||
        !read_measure(file, FIELD_DELAY, import->delay, "us", &link.delay))
        return false;
    if (link.rate == 0)
        link.rate = NAN;
    return add_listed_link(import, link);
}

/* In a network of another origin, the number can only be a node's name. */
static const char *node_name(const Repetita *file, RepetitaColumn field)
{
    const Network *network = file->import->network;
    const char *text = field_text(file, field);
    size_t position = 0;
    if (!network || !network->nodes[0].position || !word_is_count(text, &position))
        return text;
    if (position < LIMIT_NETWORK_NODES && file->names[position])
        return file->names[position];
    return arena_format(file->import->arena, "number %s", text);
}

static bool read_demand(const Repetita *file)
{
    Import *import = file->import;
    ListedDemand demand = {node_name(file, FIELD_FROM), node_name(file, FIELD_TO), .place = file->lines.place};
    size_t from = 0, to = 0;
    if (word_is_count(field_text(file, FIELD_FROM), &from) && word_is_count(field_text(file, FIELD_TO), &to) &&
        from < import->nodes.count && to < import->nodes.count) { /* the graph is in this very file */
        demand.from = import->nodes.items[from].label;
        demand.to = import->nodes.items[to].label;
    }
    return import->skip_demands || (read_measure(file, FIELD_RATE, import->demand, "kbit/s", &demand.value) &&
                                    add_listed_demand(import, demand));
}

/* Reads from the line that opens it up to the one that opens the next. */
static bool read_section(Repetita *file)
{
    static bool (*const readers[])(const Repetita *) = {read_node, read_edge, read_demand};
    Diagnostics *diagnostics = file->import->diagnostics;
    WordLines *lines = &file->lines;
    Place opened = lines->place;
    size_t stated = SIZE_MAX, rows = 0, next = 0;
    file->section = (Section)opened_section(lines, &stated);
    if (!read_header(file))
        return false;
    for (; word_lines_next(lines) && opened_section(lines, &next) < 0; rows++) {
        if (lines->words.count != file->width)
            return report_error(diagnostics, CODE_BAD_TOPOLOGY, lines->place,
                                "this line has %zu words, but its section has %zu columns", lines->words.count,
                                file->width);
        if (!readers[file->section](file))
            return false;
    }
    if (stated != SIZE_MAX && rows < stated && !lines->words.count)
        return report_error(diagnostics, CODE_BAD_TOPOLOGY, opened,
                            "%zu lines are announced here, but %zu follow; is the file cut short?", stated, rows);
    if (stated != SIZE_MAX && rows != stated)
        report_warning(diagnostics, CODE_DOUBTFUL_NETWORK, opened,
                       "%zu lines are announced here, but %zu follow; all are read", stated, rows);
    return true;
}

bool read_repetita(Import *import, const char *text)
{
    Repetita *file = ARENA_NEW(import->arena, Repetita, 1);
    file->import = import;
    file->lines = (WordLines){import->arena, text, {import->path}};
    import->lists_nodes = true;
    for (size_t i = 0; import->network && i < import->network->node_count; i++) {
        const Node *node = &import->network->nodes[i];
        if (node->position && node->position <= LIMIT_NETWORK_NODES)
            file->names[node->position - 1] = node->name;
    }
    word_lines_next(&file->lines);
    while (file->lines.words.count)
        if (!read_section(file))
            return false;
    return true;
}
