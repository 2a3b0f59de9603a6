/* Places nodes so that their distances resemble their numbers of hops, after Zheng, Pawar and Goodman, "Graph drawing
 * by stochastic gradient descent". */
#include "placement.h"

#include <math.h>
#include <stdint.h>

/* Among more nodes, each is held only to its neighbours and to some landmarks. */
enum { ROUNDS = 30, MOST_PAIRED = 1000, LANDMARKS = 100 };

/* The last round moves neighbours by this share of their error. */
static const double last_step = 0.1;

typedef struct {
    uint32_t a, b, hops; /* 0 hops if no way joins them */
} Pair;

typedef VECTOR(Pair) Pairs;

static void count_hops(const Neighbours *neighbours, size_t count, size_t start, uint32_t *hops, size_t *queue)
{
    for (size_t i = 0; i < count; i++)
        hops[i] = 0;
    queue[0] = start;
    for (size_t taken = 0, queued = 1; taken < queued; taken++) {
        const Neighbours *around = &neighbours[queue[taken]];
        for (size_t i = 0; i < around->count; i++) {
            size_t next = around->items[i];
            if (next != start && hops[next] == 0) {
                hops[next] = hops[queue[taken]] + 1;
                queue[queued++] = next;
            }
        }
    }
}

/* Shuffled, once: a new order for each round would gain little. */
static void add_pair(Arena *arena, Pairs *pairs, Pair pair, uint64_t *state)
{
    PUSH(arena, *pairs, pair);
    size_t other = (size_t)(next_share(state) * (double)pairs->count);
    pairs->items[pairs->count - 1] = pairs->items[other];
    pairs->items[other] = pair;
}

/* Gives the most hops. */
static double list_pairs(const Placement *placement, Pairs *pairs, uint64_t *state, Arena *arena)
{
    const Neighbours *neighbours = placement_neighbours(placement, arena);
    size_t count = placement->count, *queue = ARENA_NEW(arena, size_t, count);
    uint32_t *hops = ARENA_NEW(arena, uint32_t, count), most = 1;
    bool are_all = count <= MOST_PAIRED;
    for (size_t a = 1; a < count; a += are_all ? 1 : count / LANDMARKS) {
        count_hops(neighbours, count, a, hops, queue);
        for (size_t b = 0; b < (are_all ? a : count); b++) {
            if (b != a)
                add_pair(arena, pairs, (Pair){(uint32_t)a, (uint32_t)b, hops[b]}, state);
            most = hops[b] > most ? hops[b] : most;
        }
    }
    for (const Span *span = placement->spans; !are_all && span < placement->spans + placement->span_count; span++)
        add_pair(arena, pairs, (Pair){(uint32_t)span->from, (uint32_t)span->to, 1}, state);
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
    Pairs pairs = {0};
    double widest = list_pairs(placement, &pairs, &state, &scratch) + 1;
    Spot *spots = placement->spots;
    for (size_t i = 0; i < placement->count; i++) {
        spots[i].x = next_share(&state);
        spots[i].y = next_share(&state);
    }
    for (int round = 0; round < ROUNDS; round++) {
        double step = widest * widest * pow(last_step / (widest * widest), round / (ROUNDS - 1.0));
        for (const Pair *pair = pairs.items; pair && pair < pairs.items + pairs.count; pair++)
            relax(&spots[pair->a], &spots[pair->b], pair->hops ? pair->hops : widest, step);
    }
}
