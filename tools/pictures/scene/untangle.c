/* Tidies a small network's layout by trial moves, after Davidson and Harel, "Drawing graphs nicely using simulated
 * annealing": springs alone leave links that cross, or that graze other nodes. */
#include "placement.h"

#include <math.h>
#include <string.h>

enum { SWEEPS = 1500, MOST_ATTEMPTS = 4 };

/* Costs, with lengths in units of the mean link. */
static const double crossing_cost = 2.5, least_clearance = 0.42, grazing_cost = 25, least_gap = 0.9, crowding_cost = 12;

double distance_to_span(const Placement *placement, Spot spot, Span span)
{
    return distance_to_segment(spot, placement->spots[span.from], placement->spots[span.to]);
}

static double shortfall(double distance, double least)
{
    return distance < least ? (least - distance) * (least - distance) : 0;
}

static bool touches(Span span, size_t node)
{
    return span.from == node || span.to == node;
}

static double span_cost(const Placement *placement, Span span)
{
    Spot a = placement->spots[span.from], b = placement->spots[span.to];
    double stretch = distance_between(a, b) - 1, cost = stretch * stretch;
    for (size_t i = 0; i < placement->span_count; i++) {
        Spot c = placement->spots[placement->spans[i].from], d = placement->spots[placement->spans[i].to];
        if (segments_cross(a, b, c, d))
            cost += crossing_cost;
    }
    for (size_t node = 0; node < placement->count; node++)
        if (!touches(span, node))
            cost +=
                grazing_cost * shortfall(distance_to_span(placement, placement->spots[node], span), least_clearance);
    return cost;
}

/* The part of the whole cost that depends on where this node is. */
static double node_cost(const Placement *placement, size_t node)
{
    Spot spot = placement->spots[node];
    double cost = 0;
    for (size_t i = 0; i < placement->span_count; i++) {
        Span span = placement->spans[i];
        cost += touches(span, node)
                    ? span_cost(placement, span)
                    : grazing_cost * shortfall(distance_to_span(placement, spot, span), least_clearance);
    }
    for (size_t i = 0; i < placement->count; i++) {
        double distance = distance_between(spot, placement->spots[i]);
        if (i != node)
            cost += crowding_cost * shortfall(distance, least_gap) + 0.3 / (distance + 0.1);
    }
    return cost;
}

/* One span for each pair of neighbours, with a mean length of 1. */
static Placement normalised(const Placement *placement, Arena *arena)
{
    Span *spans = ARENA_NEW(arena, Span, placement->span_count);
    size_t count = 0;
    double length = 0;
    for (size_t i = 0; i < placement->span_count; i++) {
        Span span = placement->spans[i];
        bool is_new = span.from != span.to;
        for (size_t k = 0; is_new && k < count; k++)
            is_new = !touches(spans[k], span.from) || !touches(spans[k], span.to);
        if (is_new) {
            spans[count++] = span;
            length += distance_between(placement->spots[span.from], placement->spots[span.to]);
        }
    }
    double scale = length > 0 ? (double)count / length : 1;
    for (size_t i = 0; i < placement->count; i++)
        placement->spots[i] = (Spot){placement->spots[i].x * scale, placement->spots[i].y * scale};
    return (Placement){placement->spots, placement->count, spans, count};
}

/* Gives the cost that is left. */
static double anneal(const Placement *work, int sweeps, uint64_t state)
{
    for (int sweep = 0; sweep < sweeps; sweep++) {
        double heat = pow(0.001, (double)sweep / sweeps), reach = 2.5 * sqrt(heat);
        for (size_t node = 0; node < work->count; node++) {
            Spot before = work->spots[node];
            double cost = node_cost(work, node);
            work->spots[node].x += reach * (2 * next_share(&state) - 1);
            work->spots[node].y += reach * (2 * next_share(&state) - 1);
            if (node_cost(work, node) - cost > -1.5 * heat * log(next_share(&state)))
                work->spots[node] = before;
        }
    }
    double cost = 0;
    for (size_t node = 0; node < work->count; node++)
        cost += node_cost(work, node);
    return cost;
}

void placement_untangle(Placement *placement, Arena *arena)
{
    Placement start = normalised(placement, arena), work = start;
    start.spots = arena_copy(arena, start.spots, start.count, sizeof(Spot));
    /* A sweep takes time in the square of the links, and a dense network gains little from it. */
    double sweeps = 4e6 / (double)(work.span_count * work.span_count + 1), least = INFINITY;
    for (int attempt = 1; attempt <= MOST_ATTEMPTS && (attempt == 1 || attempt * SWEEPS <= sweeps); attempt++) {
        work.spots = arena_copy(arena, start.spots, start.count, sizeof(Spot));
        double cost = anneal(&work, (int)fmin(SWEEPS, sweeps), (uint64_t)attempt);
        if (cost < least)
            memcpy(placement->spots, work.spots, work.count * sizeof(Spot));
        least = fmin(least, cost);
    }
}
