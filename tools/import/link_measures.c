/* What stands in for a link's delay and cost: its length and its weight. */
#include "base/text.h"
#include "import/import.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <strings.h>

/* NaN unless it is a unit of length. */
static double metres_in(const char *unit, size_t length)
{
    static const struct {
        const char *names;
        double metres;
    } units[] = {
        {"km kms kilometre kilometres kilometer kilometers", 1e3},
        {"m metre metres meter meters", 1},
        {"mi mile miles", 1609.344},
        {"ft feet", 0.3048},
    };
    char lower[16] = {0};
    for (size_t i = 0; i < length && i + 1 < sizeof lower; i++)
        lower[i] = (char)tolower((unsigned char)unit[i]);
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (word_index(units[i].names, lower) >= 0)
            return units[i].metres;
    return NAN;
}

static const char *skip_punctuation(const char *text)
{
    return text + strspn(text, " _-./([");
}

static bool spells_length(const char *heading, double *metres)
{
    static const char *const fronts[] = {"link", "fibre", "fiber", "cable", "span", "route"};
    static const char *const names[] = {"length", "distance", "dist"};
    for (size_t i = 0; i < COUNT_OF(fronts); i++)
        if (strncasecmp(heading, fronts[i], strlen(fronts[i])) == 0)
            heading = skip_punctuation(heading + strlen(fronts[i]));
    bool is_named = false;
    for (size_t i = 0; i < COUNT_OF(names) && !is_named; i++)
        if ((is_named = strncasecmp(heading, names[i], strlen(names[i])) == 0))
            heading = skip_punctuation(heading + strlen(names[i]));
    if (is_named && strncasecmp(heading, "in", 2) == 0)
        heading = skip_punctuation(heading + 2);
    *metres = metres_in(heading, strcspn(heading, ")]"));
    return is_named ? !*heading || !isnan(*metres) : !isnan(*metres) && strlen(heading) > 1;
}

/* As written comes first, since in other headings "m" may be read as minutes. */
bool names_length(Arena *arena, const char *text, double *metres)
{
    Heading heading = heading_parse(arena, text);
    return spells_length(text, metres) ||
           (heading.unit && spells_length(arena_format(arena, "%s %s", heading.name, heading.unit), metres));
}

double length_with_unit(const char *text)
{
    char *end = NULL;
    double number = strtod(text, &end);
    const char *unit = end + strspn(end, " ");
    return end == text ? NAN : number * metres_in(unit, strlen(unit));
}

void set_link_length(ListedLink *link, double number, double metres)
{
    link->length_is_bare = isnan(metres);
    link->length = number >= 0 ? number * (isnan(metres) ? 1e3 : metres) : NAN;
}

void take_weights_as_costs(Import *import)
{
    Cases weighted = {0}, unweighted = {0}, unusable = {0};
    bool has_costs = false;
    for (size_t i = 0; i < import->links.count; i++) {
        const ListedLink *link = &import->links.items[i];
        const char *name = arena_format(import->arena, "%s:%s", link->from, link->to);
        cases_add(isnan(link->weight) ? &unweighted : &weighted, link->place, name);
        if (link->weight < 0 || isinf(link->weight))
            cases_add(&unusable, link->place, name);
        has_costs |= !isnan(link->cost);
    }
    if (!weighted.count)
        return;
    if (has_costs) {
        report_warning(import->diagnostics, CODE_SKIPPED_INPUT, weighted.place,
                       "the links have costs, so their weights are not used");
        return;
    }
    cases_warn(import->diagnostics, &unusable, "no weights are used, as some are no plain numbers from 0 up");
    if (unusable.count)
        return;
    for (ListedLink *link = import->links.items; link < import->links.items + import->links.count; link++)
        link->cost = isnan(link->weight) ? 1 : link->weight;
    report_warning(
        import->diagnostics, CODE_ASSUMED, weighted.place,
        "the links' weights are taken for routing costs; call them cost to say so, or rate, delay or length");
    cases_warn(import->diagnostics, &unweighted, "links with no weight cost 1");
}
