#include "network/pairing.h"

#include <math.h>

static uint64_t link_key(const Arc *arc)
{
    return arc->from < arc->to ? (uint64_t)arc->from << 32 | arc->to : (uint64_t)arc->to << 32 | arc->from;
}

/* By link, then by direction; then by rate, so that a sum does not depend on the order of the file. */
static int compare_arcs(const void *first, const void *second)
{
    const Arc *a = &((const ListedArc *)first)->arc, *b = &((const ListedArc *)second)->arc;
    if (link_key(a) != link_key(b))
        return link_key(a) < link_key(b) ? -1 : 1;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    if (isnan(a->rate) || isnan(b->rate))
        return !isnan(a->rate) - !isnan(b->rate);
    return (a->rate > b->rate) - (a->rate < b->rate);
}

/* The lines between two nodes. */
typedef struct {
    const ListedArc *lines;
    size_t count;
    bool by_direction; /* those of no stated direction come equally often each way, and so describe one each */
} LinksOfPair;

static LinksOfPair bundle_at(const ListedArc *first, const ListedArc *end)
{
    LinksOfPair bundle = {first};
    size_t unstated = 0, forward = 0;
    for (const ListedArc *line = first; line < end && link_key(&line->arc) == link_key(&first->arc); line++) {
        bundle.count++;
        unstated += line->direction == LINK_UNSTATED;
        forward += line->direction == LINK_UNSTATED && line->arc.from < line->arc.to;
    }
    bundle.by_direction = unstated && 2 * forward == unstated;
    return bundle;
}

/* Merges the lines that carry from one node to the other into `arc`, and counts them. */
static size_t merge(Arena *arena, LinksOfPair bundle, uint32_t from, uint32_t to, Arc *arc)
{
    size_t count = 0;
    for (const ListedArc *line = bundle.lines; line < bundle.lines + bundle.count; line++) {
        bool is_one_way = line->direction == LINK_UNSTATED ? bundle.by_direction : line->direction == LINK_ONE_WAY;
        if (is_one_way && line->arc.from != from)
            continue;
        if (count++ == 0) {
            *arc = line->arc;
            continue;
        }
        if (count == 2)
            PUSH(arena, arc->members, arc->rate);
        PUSH(arena, arc->members, line->arc.rate);
        arc->rate += line->arc.rate;
        arc->buffer += line->arc.buffer;
        arc->delay = fmin(arc->delay, line->arc.delay);
        arc->cost = fmin(arc->cost, line->arc.cost);
    }
    for (size_t i = 0; count > 1 && isnan(arc->rate) && i < count; i++)
        arc->members.items[i] = 1; /* their rates are still to be chosen */
    arc->from = from;
    arc->to = to;
    return count;
}

/* Many tools write every graph as directed. That shows where no link has a way back and some node could only send or
 * only receive, which no network of TCP can mean. */
static bool arrows_are_decor(const Network *network, const ListedArc *listed, size_t count)
{
    enum { SENDS = 1, RECEIVES = 2 };
    int *roles = ARENA_NEW(network->arena, int, network->node_count);
    for (size_t i = 0; i < count; i++) {
        const Arc *arc = &listed[i].arc;
        if (listed[i].direction != LINK_ONE_WAY ||
            (i && listed[i - 1].arc.from == arc->to && listed[i - 1].arc.to == arc->from))
            return false;
        roles[arc->from] |= SENDS;
        roles[arc->to] |= RECEIVES;
    }
    for (size_t i = 0; i < network->node_count; i++)
        if (roles[i] != (SENDS | RECEIVES))
            return true;
    return false;
}

typedef struct {
    Cases parallel, by_direction, one_way, widened;
} Findings;

static void add_pair(Network *network, LinksOfPair bundle, bool all_duplex, Findings *findings)
{
    const Arc *first = &bundle.lines->arc;
    uint32_t low = (uint32_t)(link_key(first) >> 32), high = (uint32_t)link_key(first);
    Arc *pair = &network->arcs[network->arc_count];
    network->arc_count += 2;
    size_t there = merge(network->arena, bundle, low, high, &pair[0]),
           back = merge(network->arena, bundle, high, low, &pair[1]);
    if (bundle.by_direction)
        cases_add(&findings->by_direction, first->place, pair_label(network, low, high));
    if (there > 1 || back > 1)
        cases_add(&findings->parallel, first->place, pair_label(network, low, high));
    if (there && back)
        return;
    cases_add(all_duplex ? &findings->widened : &findings->one_way, first->place,
              pair_label(network, first->from, first->to));
    if (all_duplex) {
        pair[there > 0] = pair[!there];
        pair[0].from = pair[1].to = low;
        pair[0].to = pair[1].from = high;
    } else {
        pair[0] = pair[!there];
        pair[1] = absent_reverse(pair[0]);
    }
}

void pair_arcs(Network *network, ListedArc *listed, size_t count, bool all_duplex)
{
    Findings findings = {0};
    sort(listed, count, sizeof *listed, compare_arcs);
    bool is_assumed = !all_duplex && arrows_are_decor(network, listed, count);
    network->arcs = ARENA_NEW(network->arena, Arc, 2 * count);
    for (size_t first = 0; first < count;) {
        LinksOfPair bundle = bundle_at(&listed[first], listed + count);
        add_pair(network, bundle, all_duplex || is_assumed, &findings);
        first += bundle.count;
    }
    cases_warn(network->diagnostics, &findings.parallel,
               "parallel links are merged, with the summed rate and the least delay");
    cases_warn(network->diagnostics, &findings.by_direction,
               "links listed in both directions are one link, each line giving its own direction");
    cases_warn(network->diagnostics, &findings.one_way,
               "links are one-way, as the graph is directed, unless you give " OPTION("duplex"));
    if (is_assumed)
        cases_warn(network->diagnostics, &findings.widened,
                   "the graph is directed, but no link has a way back and some nodes could only send or only receive, "
                   "so its one-way links are assumed to be duplex");
}
