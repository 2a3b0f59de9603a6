#include "kernel/cut.h"

#include "kernel/balance.h"

#include <math.h>
#include <string.h>

/* Costs in events, fitted to backbone networks; only their rough size matters. */
static const double barrier_cost = 60, region_cost = 2, burstiness = 4;
/* Even on one thread, regions save time: their tournaments are small, and their stars stay in the cache. */
static const double saving_per_halving = 0.07, most_saving = 0.3;

static size_t root_of(size_t *parents, size_t star)
{
    while (parents[star] != star)
        star = parents[star] = parents[parents[star]];
    return star;
}

static int fastest_first(const void *a, const void *b)
{
    OrrTime first = ((const Tie *)a)->least_delay, second = ((const Tie *)b)->least_delay;
    return (first > second) - (first < second);
}

/* A window takes as long as its busiest thread, which chance makes busier than its share, plus fixed costs. */
static double expected_speed_up(const CutProblem *problem, const Cut *cut, Arena *arena)
{
    double *loads = ARENA_NEW(arena, double, cut->region_count), events = 0;
    for (size_t star = 0; star < problem->star_count; star++) {
        double load = problem->loads[star] * (double)cut->lookahead;
        loads[cut->region_of[star]] += load;
        events += load;
    }
    unsigned threads = problem->threads < cut->region_count ? problem->threads : (unsigned)cut->region_count;
    Sharing sharing = {loads, cut->region_count, threads, ARENA_NEW(arena, unsigned, cut->region_count)};
    double busiest = share_out(&sharing, arena), saving = 0;
    for (size_t i = 0; i < cut->region_count; i++)
        saving += loads[i] > 0 ? saving_per_halving * loads[i] / events * log2(events / loads[i]) : 0;
    double meeting = threads > 1 ? burstiness * sqrt(busiest) + barrier_cost : 0;
    double visits = region_cost * (double)cut->region_count / threads;
    return events / (busiest * (1 - fmin(saving, most_saving)) + meeting + visits);
}

static Cut cut_as_joined(const CutProblem *problem, size_t *parents, OrrTime lookahead, Arena *arena)
{
    Cut cut = {ARENA_NEW(arena, size_t, problem->star_count), 0, lookahead};
    for (size_t star = 0; star < problem->star_count; star++)
        if (root_of(parents, star) == star)
            cut.region_of[star] = cut.region_count++;
    for (size_t star = 0; star < problem->star_count; star++)
        cut.region_of[star] = cut.region_of[root_of(parents, star)];
    cut.speed_up = cut.region_count > 1 ? expected_speed_up(problem, &cut, arena) : 0;
    return cut;
}

/* Joining stars along ever slower wires trades regions for lookahead; each step worth a tenth more is tried. */
Cut choose_cut(const CutProblem *problem, Arena *arena)
{
    size_t *parents = ARENA_NEW(arena, size_t, problem->star_count);
    for (size_t star = 0; star < problem->star_count; star++)
        parents[star] = star;
    sort(problem->ties, problem->tie_count, sizeof(Tie), fastest_first);
    Cut best = {ARENA_NEW(arena, size_t, problem->star_count), 1};
    double tried = 0;
    for (size_t i = 0; i <= problem->tie_count; i++) {
        const Tie *tie = i < problem->tie_count ? &problem->ties[i] : &(Tie){.least_delay = ORR_NEVER};
        if (i < problem->tie_count && root_of(parents, tie->from) == root_of(parents, tie->to))
            continue;
        if ((double)tie->least_delay > 1.1 * tried) {
            SCRATCH_ARENA(scratch);
            Cut cut = cut_as_joined(problem, parents, tie->least_delay, &scratch);
            if (cut.speed_up > best.speed_up) {
                cut.region_of = memcpy(best.region_of, cut.region_of, problem->star_count * sizeof(size_t));
                best = cut;
            }
            tried = (double)tie->least_delay;
        }
        if (i < problem->tie_count)
            parents[root_of(parents, tie->from)] = root_of(parents, tie->to);
    }
    return best;
}
