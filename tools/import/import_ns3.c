/* The link lists of ns-3's datacentre simulations: a line that counts the nodes, switches and links, the numbers of the
 * switches, and then "from to rate delay error_rate" for each duplex link. SimAI's first line reads "nodes
 * gpus_per_server nvswitches switches links gpu_type". */
#include "import/import.h"
#include "import/word_lines.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    size_t nodes, switches, links;
} Ns3Counts;

static bool read_counts(WordLines *lines, Ns3Counts *counts)
{
    if (!word_lines_next(lines) || (lines->words.count != 3 && lines->words.count != 6))
        return false;
    bool is_simai = lines->words.count == 6;
    size_t numbers[5];
    for (size_t i = 0; i < lines->words.count - is_simai; i++)
        if (!word_is_count(lines->words.items[i], &numbers[i]))
            return false;
    *counts = is_simai ? (Ns3Counts){numbers[0], numbers[2] + numbers[3], numbers[4]}
                       : (Ns3Counts){numbers[0], numbers[1], numbers[2]};
    return true;
}

static bool holds_only_counts(const WordLines *lines)
{
    size_t number = 0;
    for (size_t i = 0; i < lines->words.count; i++)
        if (!word_is_count(lines->words.items[i], &number))
            return false;
    return true;
}

static bool is_link(const WordLines *lines)
{
    size_t number = 0;
    return (lines->words.count == 4 || lines->words.count == 5) && word_is_count(lines->words.items[0], &number) &&
           word_is_count(lines->words.items[1], &number) && !holds_only_counts(lines);
}

bool looks_like_ns3(const char *text)
{
    SCRATCH_ARENA(arena);
    WordLines lines = {&arena, text};
    Ns3Counts counts;
    if (!read_counts(&lines, &counts))
        return false;
    for (size_t words = 0; words < LIMIT_WORDS_IN_A_LINE && word_lines_next(&lines) && holds_only_counts(&lines);)
        words += lines.words.count;
    return is_link(&lines);
}

static ListedNode *find_node(const Import *import, const WordLines *lines, size_t word)
{
    size_t number = 0;
    if (word_is_count(lines->words.items[word], &number) && number < import->nodes.count)
        return &import->nodes.items[number];
    report_error(import->diagnostics, CODE_UNKNOWN_NODE, lines->place,
                 "there is no node %s, as the first line counts %zu nodes, from 0", lines->words.items[word],
                 import->nodes.count);
    return NULL;
}

/* Leaves `lines` at the first link. */
static bool read_switches(Import *import, WordLines *lines, size_t stated)
{
    Place counted = lines->place;
    size_t listed = 0;
    while (word_lines_next(lines) && holds_only_counts(lines))
        for (size_t i = 0; i < lines->words.count; i++, listed++) {
            ListedNode *node = find_node(import, lines, i);
            if (!node)
                return false;
            node->is_switch = true;
        }
    return listed == stated || report_error(import->diagnostics, CODE_BAD_TOPOLOGY, counted,
                                            "%zu switches are announced here, but %zu are listed", stated, listed);
}

static bool read_link(Import *import, const WordLines *lines, Cases *lossy)
{
    if (!is_link(lines))
        return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, lines->place,
                            "a link should read: from to rate delay error_rate, as in 0 1 100Gbps 0.001ms 0");
    const char *const *word = lines->words.items;
    const ListedNode *from = find_node(import, lines, 0), *to = from ? find_node(import, lines, 1) : NULL;
    if (!to)
        return false;
    ListedLink link = blank_link(from->id, to->id, lines->place);
    link.direction = LINK_DUPLEX;
    const char *bare_rate = import->rate.unit ? NULL : "bit/s"; /* as ns-3 takes it */
    if (!measure_text(import, import->rate, word[2], bare_rate, link.place, &link.rate) ||
        !measure_text(import, import->delay, word[3], NULL, link.place, &link.delay))
        return false;
    if (link.rate == 0)
        link.rate = NAN;
    if (lines->words.count == 5 && coordinate(word[4]) != 0)
        cases_add(lossy, link.place, arena_format(import->arena, "%s:%s", link.from, link.to));
    return add_listed_link(import, link);
}

/* In ns-3 a host never forwards; here every node does. */
static void warn_of_forwarding_hosts(const Import *import)
{
    const char **neighbours = ARENA_NEW(import->arena, const char *, import->nodes.count);
    bool *is_counted = ARENA_NEW(import->arena, bool, import->nodes.count);
    Cases hosts = {0};
    for (size_t i = 0; i < 2 * import->links.count; i++) {
        const ListedLink *link = &import->links.items[i / 2];
        const char *id = i % 2 ? link->to : link->from, *other = i % 2 ? link->from : link->to;
        size_t node = strtoul(id, NULL, 10);
        if (neighbours[node] && neighbours[node] != other && !import->nodes.items[node].is_switch &&
            !is_counted[node]) {
            cases_add(&hosts, link->place, id);
            is_counted[node] = true;
        }
        neighbours[node] = other;
    }
    cases_warn(import->diagnostics, &hosts, "hosts with several neighbours also forward, which they do not in ns-3");
}

bool read_ns3(Import *import, const char *text)
{
    WordLines lines = {import->arena, text, {import->path}};
    Ns3Counts counts = {0};
    Cases lossy = {0};
    read_counts(&lines, &counts);
    Place counted = lines.place;
    import->lists_nodes = true;
    for (size_t i = 0; i < counts.nodes; i++)
        if (!add_listed_node(import,
                             (ListedNode){arena_format(import->arena, "%zu", i), NULL, NAN, NAN, .place = counted}))
            return false;
    if (!read_switches(import, &lines, counts.switches))
        return false;
    for (; import->links.count < counts.links; word_lines_next(&lines)) {
        if (!lines.words.count)
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, counted,
                                "%zu links are announced here, but %zu follow; is the file cut short?", counts.links,
                                import->links.count);
        if (!read_link(import, &lines, &lossy))
            return false;
    }
    if (lines.words.count)
        report_warning(import->diagnostics, CODE_SKIPPED_INPUT, lines.place,
                       "the file is skipped from here on, as ns-3 skips it: its first line counts %zu links",
                       counts.links);
    warn_of_forwarding_hosts(import);
    cases_warn(import->diagnostics, &lossy, "error rates are not used, so these links lose no packets by error");
    return true;
}
