/* Places nodes so that their distances resemble their numbers of hops, after Zheng, Pawar and Goodman, "Graph drawing
 * by stochastic gradient descent". */
#include "placement.h"

#include <math.h>
#include <stdint.h>

enum { ROUNDS = 30 };

/* The last round moves neighbours by this share of their error. */
static const double last_step = 0.1;

typedef struct {
    uint16_t a, b, hops; /* 0 hops if no way joins them */
} Pair;

typedef VECTOR(size_t) Neighbours;

static void count_hops(const Neighbours *neighbours, size_t count, size_t start, uint16_t *hops, size_t *queue)
{
    for (size_t i = 0; i < count; i++)
        hops[i] = 0;
    queue[0] = start;
    for (size_t taken = 0, queued = 1; taken < queued; taken++) {
        const Neighbours *around = &neighbours[queue[taken]];
        for (size_t i = 0; i < around->count; i++) {
            size_t next = around->items[i];
            if (next != start && hops[next] == 0) {
                hops[next] = (uint16_t)(hops[queue[taken]] + 1);
                queue[queued++] = next;
            }
        }
    }
}

/* Shuffled, once: a new order for each round would gain little. Gives the most hops. */
static double list_pairs(const Placement *placement, Pair *pairs, uint64_t *state, Arena *arena)
{
    Neighbours *neighbours = ARENA_NEW(arena, Neighbours, placement->count);
    for (const Span *span = placement->spans; span < placement->spans + placement->span_count; span++) {
        PUSH(arena, neighbours[span->from], span->to);
        PUSH(arena, neighbours[span->to], span->from);
    }
    uint16_t *hops = ARENA_NEW(arena, uint16_t, placement->count), most = 1;
    size_t *queue = ARENA_NEW(arena, size_t, placement->count), listed = 0;
    for (size_t a = 1; a < placement->count; a++) {
        count_hops(neighbours, placement->count, a, hops, queue);
        for (size_t b = 0; b < a; b++, listed++) {
            size_t other = (size_t)(next_share(state) * (double)(listed + 1));
            pairs[listed] = pairs[other];
            pairs[other] = (Pair){(uint16_t)a, (uint16_t)b, hops[b]};
            most = hops[b] > most ? hops[b] : most;
        }
    }
    return most;
}

static void relax(Spot *a, Spot *b, double length, double step)
{
    double dx = a->x - b->x, dy = a->y - b->y, distance = sqrt(dx * dx + dy * dy) + 1e-9;
    double share = step < length * length ? step / (length * length) : 1;
    double pull = share * (distance - length) / (2 * distance);
    *a = (Spot){a->x - pull * dx, a->y - pull * dy};
    *b = (Spot){b->x + pull * dx, b->y + pull * dy};
}

void placement_by_springs(Placement *placement)
{
    SCRATCH_ARENA(scratch);
    uint64_t state = 1;
    size_t pair_count = placement->count * (placement->count - 1) / 2;
    Pair *pairs = ARENA_NEW(&scratch, Pair, pair_count);
    double widest = list_pairs(placement, pairs, &state, &scratch) + 1;
    Spot *spots = placement->spots;
    for (size_t i = 0; i < placement->count; i++) {
        spots[i].x = next_share(&state);
        spots[i].y = next_share(&state);
    }
    for (int round = 0; round < ROUNDS; round++) {
        double step = widest * widest * pow(last_step / (widest * widest), round / (ROUNDS - 1.0));
        for (const Pair *pair = pairs; pair < pairs + pair_count; pair++)
            relax(&spots[pair->a], &spots[pair->b], pair->hops ? pair->hops : widest, step);
    }
}
