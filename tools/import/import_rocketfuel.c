/* Rocketfuel's maps. weights.intra and latencies.intra have a line "from to number" for each direction of each link,
 * and only their names tell them apart. A .cch file has a line for each router, with its neighbours. */
#include "base/file.h"
#include "import/import.h"
#include "import/word_lines.h"

#include <math.h>

enum { SAMPLED_LINES = 20 };

/* "1 @Sydney,+Australia + bb (2) &1 -> <2> <3> {-4} =name r0" */
static bool is_router(const WordLines *lines)
{
    size_t number = 0;
    return lines->words.count >= 3 && word_is_count(lines->words.items[0], &number) && lines->words.items[1][0] == '@';
}

/* A name may hold commas, but one at its end parts the cells of a table. */
static bool is_numbered_pair(const WordLines *lines)
{
    const char *const *word = lines->words.items;
    return lines->words.count == 3 && !strchr(",;|", word[0][strlen(word[0]) - 1]) &&
           !strchr(",;|", word[1][strlen(word[1]) - 1]) && !isnan(coordinate(word[2]));
}

bool looks_like_rocketfuel(const char *text)
{
    SCRATCH_ARENA(arena);
    WordLines lines = {&arena, text};
    size_t sampled = 0, pairs = 0;
    for (; sampled < SAMPLED_LINES && word_lines_next(&lines); sampled++) {
        if (is_router(&lines))
            return true;
        pairs += is_numbered_pair(&lines);
    }
    return 2 * pairs > sampled && !has_link_header(arena_substring(&arena, text, (size_t)(lines.rest - text)));
}

/* ---- Routers ---- */

static bool read_routers(Import *import, WordLines *lines)
{
    Cases external = {0};
    do {
        const char *const *word = lines->words.items;
        if (word[0][0] == '-') {
            cases_add(&external, lines->place, word[0]);
            continue;
        }
        if (!is_router(lines))
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, lines->place,
                                "a router should read: number @place ... -> <neighbour> ...");
        for (size_t i = 2; i < lines->words.count; i++) {
            if (starts_with(word[i], "{-"))
                cases_add(&external, lines->place,
                          arena_substring(import->arena, word[i] + 1, strcspn(word[i], "}") - 1));
            if (word[i][0] != '<')
                continue;
            const char *neighbour = arena_substring(import->arena, word[i] + 1, strcspn(word[i] + 1, ">"));
            if (!add_listed_link(import, blank_link(word[0], neighbour, lines->place)))
                return false;
        }
    } while (word_lines_next(lines));
    cases_warn(import->diagnostics, &external, "mentions of routers in other networks are left out");
    return true;
}

/* ---- Weights and latencies ---- */

static bool read_pairs(Import *import, WordLines *lines, bool are_latencies)
{
    do {
        const char *const *word = lines->words.items;
        if (lines->words.count != 3)
            return report_error(import->diagnostics, CODE_BAD_TOPOLOGY, lines->place, "a link should read: from to %s",
                                are_latencies ? "latency" : "weight");
        ListedLink link = blank_link(word[0], word[1], lines->place);
        bool read = are_latencies ? measure_text(import, import->delay, word[2], import->delay.unit ? NULL : "ms",
                                                 link.place, &link.delay)
                                  : measure_text(import, (BareUnit){0}, word[2], NULL, link.place, &link.cost);
        if (!read || !add_listed_link(import, link))
            return false;
    } while (word_lines_next(lines));
    return true;
}

static const char *ends_key(Arena *arena, const ListedLink *link)
{
    return arena_format(arena, "%s %s", link->from, link->to);
}

/* Gives each link what the other file of the pair says of it. */
static bool read_companion(Import *import, const char *path, bool has_latencies)
{
    Import other = {import->arena, import->diagnostics, path, .delay = import->delay};
    WordLines lines = {import->arena, table_text(import->arena, path, (Place){0}, import->diagnostics), {path}};
    if (!lines.rest || (word_lines_next(&lines) && !read_pairs(&other, &lines, has_latencies)))
        return false;
    Map own = {0}, theirs = {0};
    Cases foreign = {0};
    for (size_t i = 0; i < other.links.count; i++)
        map_put(import->arena, &theirs, ends_key(import->arena, &other.links.items[i]), &other.links.items[i]);
    for (size_t i = 0; i < import->links.count; i++) {
        ListedLink *link = &import->links.items[i];
        const char *key = ends_key(import->arena, link);
        const ListedLink *twin = map_get(&theirs, key);
        map_put(import->arena, &own, key, link);
        if (twin && has_latencies)
            link->delay = twin->delay;
        else if (twin)
            link->cost = twin->cost;
    }
    for (size_t i = 0; i < other.links.count; i++) {
        const char *key = ends_key(import->arena, &other.links.items[i]);
        if (!map_get(&own, key))
            cases_add(&foreign, other.links.items[i].place, key);
    }
    report_warning(import->diagnostics, CODE_ASSUMED, (Place){import->path},
                   "the links take their %s from %s, which lies beside this file",
                   has_latencies ? "delays" : "routing costs", path);
    cases_warn(import->diagnostics, &foreign,
               arena_format(import->arena, "links that %s lacks are left out", import->path));
    return true;
}

/* The path with `old` replaced in its last part; NULL if there is no such file. */
static const char *companion_of(const Import *import, const char *name, const char *old, const char *new)
{
    const char *at = strstr(name, old);
    if (!at)
        return NULL;
    const char *path =
        arena_format(import->arena, "%.*s%s%s", (int)(at - import->path), import->path, new, at + strlen(old));
    return file_exists(path) ? path : NULL;
}

bool read_rocketfuel(Import *import, const char *text)
{
    WordLines lines = {import->arena, text, {import->path}};
    word_lines_next(&lines);
    if (is_router(&lines) || (lines.words.count > 3 && lines.words.items[0][0] == '-'))
        return read_routers(import, &lines);
    const char *slash = strrchr(import->path, '/'), *name = slash ? slash + 1 : import->path;
    bool says_weights = strcasestr(name, "weight") || strcasestr(name, "cost");
    bool says_latencies = strcasestr(name, "latenc") || strcasestr(name, "delay");
    bool are_latencies = says_weights == says_latencies ? import->delay.unit != NULL : says_latencies;
    if (says_weights == says_latencies && !are_latencies)
        report_warning(import->diagnostics, CODE_ASSUMED, lines.place,
                       "with no header, the numbers are taken for routing costs; if they are delays, give " OPTION(
                           "delay-unit") ", and if they are rates, add the header: from to rate");
    if (are_latencies && !import->delay.unit)
        report_warning(import->diagnostics, CODE_ASSUMED, lines.place,
                       "the numbers are taken for delays in ms, as Rocketfuel's are; give " OPTION(
                           "delay-unit") " for another unit");
    if (!read_pairs(import, &lines, are_latencies))
        return false;
    const char *companion = are_latencies ? companion_of(import, name, "latencies", "weights")
                                          : companion_of(import, name, "weights", "latencies");
    return !companion || read_companion(import, companion, !are_latencies);
}
