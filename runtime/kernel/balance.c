#include "kernel/balance.h"

#include <math.h>
#include <stdbool.h>

/* With more loads than this, some are small enough to be moved alone, and trying every pair would take too long. */
enum { MOST_LOADS_TO_SWAP = 64 };

/* A region that moves leaves its cache behind, so it must save this share of the time. */
static const double worth_moving = 0.015;

typedef struct {
    double load;
    size_t index;
} Share;

static int heaviest_first(const void *a, const void *b)
{
    const Share *first = a, *second = b;
    return first->load != second->load ? (first->load < second->load ? 1 : -1)
                                       : (first->index > second->index) - (first->index < second->index);
}

double share_out(const Sharing *sharing, Arena *arena)
{
    size_t count = sharing->count;
    unsigned threads = sharing->threads;
    Share *shares = ARENA_NEW(arena, Share, count);
    double *sums = ARENA_NEW(arena, double, threads), most = 0;
    for (size_t i = 0; i < count; i++)
        shares[i] = (Share){sharing->loads[i], i};
    sort(shares, count, sizeof *shares, heaviest_first);
    for (size_t i = 0; i < count; i++) {
        unsigned least = 0;
        for (unsigned thread = 1; thread < threads; thread++)
            least = sums[thread] < sums[least] ? thread : least;
        sharing->thread_of[shares[i].index] = least;
        most = fmax(most, sums[least] += shares[i].load);
    }
    return most;
}

/* One load goes from the latest thread to the earliest, and perhaps one comes back. */
typedef struct {
    unsigned latest, earliest;
    size_t given, taken; /* `count` for none */
    double finish;       /* of the later of the two, afterwards */
} Trade;

static Trade best_trade(const Sharing *sharing, const double *costs, const double *sums)
{
    size_t none = sharing->count;
    Trade best = {.given = none};
    for (unsigned thread = 1; thread < sharing->threads; thread++) {
        double finish = sums[thread] * costs[thread];
        best.latest = finish > sums[best.latest] * costs[best.latest] ? thread : best.latest;
        best.earliest = finish < sums[best.earliest] * costs[best.earliest] ? thread : best.earliest;
    }
    bool may_swap = none <= MOST_LOADS_TO_SWAP;
    double before = sums[best.latest] * costs[best.latest], least_gain = may_swap ? worth_moving * before : 0;
    if (before - sums[best.earliest] * costs[best.earliest] <= 2 * worth_moving * before)
        return best;
    best.finish = before;
    for (size_t given = 0; given < none; given++) {
        for (size_t taken = may_swap ? 0 : none; sharing->thread_of[given] == best.latest && taken <= none; taken++) {
            if (taken < none && sharing->thread_of[taken] != best.earliest)
                continue;
            double moved = sharing->loads[given] - (taken < none ? sharing->loads[taken] : 0);
            double finish = fmax((sums[best.latest] - moved) * costs[best.latest],
                                 (sums[best.earliest] + moved) * costs[best.earliest]) +
                            (taken < none ? 2 : 1) * least_gain;
            if (finish < best.finish)
                best = (Trade){best.latest, best.earliest, given, taken, finish};
        }
    }
    return best;
}

static void move_load(const Sharing *sharing, double *sums, size_t load, unsigned to)
{
    sums[sharing->thread_of[load]] -= sharing->loads[load];
    sums[to] += sharing->loads[load];
    sharing->thread_of[load] = to;
}

void even_out(const Sharing *sharing, const double *costs, Arena *arena)
{
    double *sums = ARENA_NEW(arena, double, sharing->threads);
    for (size_t i = 0; i < sharing->count; i++)
        sums[sharing->thread_of[i]] += sharing->loads[i];
    for (size_t trades = 0; trades < sharing->count; trades++) {
        Trade trade = best_trade(sharing, costs, sums);
        if (trade.given == sharing->count)
            return;
        move_load(sharing, sums, trade.given, trade.earliest);
        if (trade.taken < sharing->count)
            move_load(sharing, sums, trade.taken, trade.latest);
    }
}
