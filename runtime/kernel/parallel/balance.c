#include "kernel/parallel/balance.h"

#include <math.h>
#include <stdbool.h>

/* More loads than this are small enough to be moved in any order, and trying every pair would take too long. */
enum { FEW_LOADS = 64 };

/* A region that moves leaves its cache behind, so it must save this share of the time. */
static const double worth_moving = 0.015;

typedef struct {
    double load;
    size_t index;
} NumberedLoad;

static int heaviest_first(const void *a, const void *b)
{
    const NumberedLoad *first = a, *second = b;
    return first->load != second->load ? (first->load < second->load ? 1 : -1)
                                       : (first->index > second->index) - (first->index < second->index);
}

double share_out(const Sharing *sharing, Arena *arena)
{
    size_t count = sharing->count;
    unsigned threads = sharing->threads;
    NumberedLoad *shares = ARENA_NEW(arena, NumberedLoad, count);
    double *sums = ARENA_NEW(arena, double, threads), most = 0;
    for (size_t i = 0; i < count; i++)
        shares[i] = (NumberedLoad){sharing->loads[i], i};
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

typedef struct {
    const Sharing *sharing;
    const double *costs;
    double *sums; /* of each thread's loads */
} ThreadLoads;

static double finish_with(const ThreadLoads *totals, unsigned thread, double more)
{
    return (totals->sums[thread] + more) * totals->costs[thread];
}

/* The thread that finishes last, or with a `sign` of -1 first. */
static unsigned extreme_thread(const ThreadLoads *totals, double sign)
{
    unsigned found = 0;
    for (unsigned thread = 1; thread < totals->sharing->threads; thread++)
        if (sign * finish_with(totals, thread, 0) > sign * finish_with(totals, found, 0))
            found = thread;
    return found;
}

static void move_load(ThreadLoads *totals, size_t load, unsigned to)
{
    const Sharing *sharing = totals->sharing;
    totals->sums[sharing->thread_of[load]] -= sharing->loads[load];
    totals->sums[to] += sharing->loads[load];
    sharing->thread_of[load] = to;
}

/* One load goes from the last thread to the first, and perhaps one comes back. False if no such trade pays. */
static bool trade(ThreadLoads *totals)
{
    const Sharing *sharing = totals->sharing;
    unsigned late = extreme_thread(totals, 1), early = extreme_thread(totals, -1);
    size_t none = sharing->count, best_given = none, best_taken = none;
    double best = finish_with(totals, late, 0), price = worth_moving * best;
    for (size_t given = 0; given < none; given++) {
        for (size_t taken = 0; sharing->thread_of[given] == late && taken <= none; taken++) {
            double moved = sharing->loads[given] - (taken < none ? sharing->loads[taken] : 0);
            double finish = fmax(finish_with(totals, late, -moved), finish_with(totals, early, moved)) +
                            (taken < none ? 2 * price : price);
            if (finish < best && (taken == none || sharing->thread_of[taken] == early)) {
                best = finish;
                best_given = given;
                best_taken = taken;
            }
        }
    }
    if (best_given < none)
        move_load(totals, best_given, early);
    if (best_taken < none)
        move_load(totals, best_taken, late);
    return best_given < none;
}

static void sweep(ThreadLoads *totals)
{
    const Sharing *sharing = totals->sharing;
    unsigned early = extreme_thread(totals, -1);
    for (size_t i = 0; i < sharing->count; i++) {
        double finish = finish_with(totals, sharing->thread_of[i], 0);
        if (finish_with(totals, early, sharing->loads[i]) < (1 - worth_moving) * finish) {
            move_load(totals, i, early);
            early = extreme_thread(totals, -1);
        }
    }
}

void even_out(const Sharing *sharing, const double *costs, Arena *arena)
{
    ThreadLoads totals = {sharing, costs, ARENA_NEW(arena, double, sharing->threads)};
    for (size_t i = 0; i < sharing->count; i++)
        totals.sums[sharing->thread_of[i]] += sharing->loads[i];
    if (sharing->count > FEW_LOADS)
        sweep(&totals);
    else
        for (size_t trades = 0; trades < sharing->count && trade(&totals); trades++)
            continue;
}
