/* Draws the map, from the sources on, and finds which of its ways can really be taken. */
#include "map.h"

/* Many steps, since a visit also takes memory. */
enum { STEPS_FOR_AN_EDGE = 40 };

void *map_alloc(Audit *audit, size_t size)
{
    enum { PAGE_SIZE_IN_WORDS = 1024 };
    size_t words = (size + sizeof(uint64_t) - 1) / sizeof(uint64_t);
    if (audit->words_left < words) {
        STAR_PUSH(audit->star, audit->pages, orr_alloc(audit->star, PAGE_SIZE_IN_WORDS, sizeof(uint64_t)));
        audit->words_left = PAGE_SIZE_IN_WORDS;
    }
    audit->words_left -= words;
    return audit->pages.items[audit->pages.count - 1] + audit->words_left;
}

void map_discard(Audit *audit)
{
    for (size_t i = 0; i < audit->pages.count; i++)
        orr_resize(audit->star, audit->pages.items[i], 0, 0);
    for (size_t i = 0; i < audit->site_count; i++)
        audit->sites[i].visits = NULL;
    audit->visits.count = 0;
}

static bool same_traits(Traits a, Traits b)
{
    return a.job_class == b.job_class && a.priority == b.priority && a.forks == b.forks && a.blocks == b.blocks &&
           a.is_request == b.is_request && a.is_value == b.is_value;
}

Visit *map_visit(Audit *audit, Site *site, const char *input, Traits traits)
{
    for (Visit *visit = site->visits; visit; visit = visit->next, audit->steps++)
        if (same_traits(visit->traits, traits) && visit_is_at(visit, input))
            return visit;
    Visit *visit = map_alloc(audit, sizeof *visit);
    *visit = (Visit){site, input, traits, .next = site->visits};
    site->visits = visit;
    STAR_PUSH(audit->star, audit->visits, visit);
    return visit;
}

void map_add_wires(Audit *audit, Visit *from, Way way, WireRange wires, Traits traits)
{
    Way *added = map_alloc(audit, sizeof *added);
    *added = way;
    added->from = from;
    *(from->ways ? &from->last_way->next : &from->ways) = added;
    from->last_way = added;
    for (size_t i = wires.end; i-- > wires.first; audit->steps += STEPS_FOR_AN_EDGE) {
        OrrConnection wire = orr_connection(from->site->block, i);
        Visit *to = map_visit(audit, site_of(audit, wire.to), wire.input, traits);
        WayEdge *edge = map_alloc(audit, sizeof *edge);
        *edge = (WayEdge){added, to, wire.slot, added->edges, to->entries};
        added->edges = to->entries = edge;
    }
}

static bool leaves_by(OrrConnection wire, const char *output, size_t slot)
{
    return (slot == ALL_SLOTS || wire.slot == slot) && strcmp(wire.output, output) == 0;
}

WireRange find_wires(const OrrBlock *star, size_t from, const char *output, size_t slot)
{
    size_t count = orr_connection_count(star);
    WireRange wires = {from};
    while (wires.first < count && !leaves_by(orr_connection(star, wires.first), output, slot))
        wires.first++;
    for (wires.end = wires.first; wires.end < count && leaves_by(orr_connection(star, wires.end), output, slot);)
        wires.end++;
    return wires;
}

void map_add_way(Audit *audit, Visit *from, Way way, size_t slot, Traits traits)
{
    WireRange wires = way.output ? find_wires(from->site->block, 0, way.output, slot) : (WireRange){0};
    audit->steps += (int64_t)wires.first;
    map_add_wires(audit, from, way, wires, traits);
}

static bool is_reached(const Site *site, const char *input)
{
    for (const Visit *visit = site->visits; visit; visit = visit->next)
        if (visit->is_possible && visit_is_at(visit, input))
            return true;
    return false;
}

static bool can_be_taken(Audit *audit, const Way *way)
{
    Site *site = way->from->site;
    return (!way->needs || is_reached(site, way->needs)) && (!way->unless || !is_reached(site, way->unless)) &&
           (way->places == 0 || site_crowd(audit, site) > way->places) &&
           (way->quota == 0 || site_crowd(audit, site) < way->quota);
}

/* Whether that is news. */
static bool pass_along(const Way *way)
{
    bool is_certain = way->from->is_certain && way->choice == BY_CHANCE && way->kind != WAY_OBSCURE, is_news = false;
    for (const WayEdge *edge = way->edges; edge; edge = edge->next) {
        is_news |= !edge->to->is_possible || (is_certain && !edge->to->is_certain);
        edge->to->is_possible = true;
        edge->to->is_certain |= is_certain;
    }
    return is_news;
}

/* Visits are in the order in which they were found, so a few rounds do. The last has no news, and settles `unless`. */
static void open_ways(Audit *audit)
{
    for (bool has_news = true; has_news && !audit_is_exhausted(audit);) {
        has_news = false;
        for (size_t i = 0; i < audit->visits.count; i++) {
            const Visit *visit = audit->visits.items[i];
            for (Way *way = visit->ways; visit->is_possible && way; way = way->next, audit->steps++) {
                way->is_open = can_be_taken(audit, way);
                has_news |= way->is_open && pass_along(way);
            }
        }
    }
}

void map_draw(Audit *audit)
{
    for (size_t i = 0; i < audit->site_count; i++)
        ways_add_origin(audit, &audit->sites[i]);
    for (size_t i = 0; i < audit->visits.count && !audit_is_exhausted(audit); i++)
        if (!visit_is_at(audit->visits.items[i], ""))
            ways_add(audit, audit->visits.items[i]);
    for (size_t i = 0; i < audit->site_count; i++)
        if (audit->sites[i].askers.count > 0)
            bound_web_requests(audit, &audit->sites[i]);
    open_ways(audit);
}
