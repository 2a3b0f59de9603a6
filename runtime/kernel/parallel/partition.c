#include "kernel/parallel/partition.h"

#include "kernel/parallel/balance.h"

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
    OrrTime first = ((const PartitionEdge *)a)->least_delay, second = ((const PartitionEdge *)b)->least_delay;
    return (first > second) - (first < second);
}

/* A window takes as long as its busiest thread, which chance makes busier than its share, plus fixed costs. */
static double expected_speed_up(const PartitionProblem *problem, const Partition *partition, Arena *arena)
{
    double *loads = ARENA_NEW(arena, double, partition->region_count), events = 0;
    for (size_t star = 0; star < problem->star_count; star++) {
        double load = problem->loads[star] * (double)partition->lookahead;
        loads[partition->region_of[star]] += load;
        events += load;
    }
    unsigned threads =
        problem->threads < partition->region_count ? problem->threads : (unsigned)partition->region_count;
    Sharing sharing = {loads, partition->region_count, threads, ARENA_NEW(arena, unsigned, partition->region_count)};
    double busiest = share_out(&sharing, arena), saving = 0;
    for (size_t i = 0; i < partition->region_count; i++)
        saving += loads[i] > 0 ? saving_per_halving * loads[i] / events * log2(events / loads[i]) : 0;
    double meeting = threads > 1 ? burstiness * sqrt(busiest) + barrier_cost : 0;
    double visits = region_cost * (double)partition->region_count / threads;
    return events / (busiest * (1 - fmin(saving, most_saving)) + meeting + visits);
}

static Partition partition_as_joined(const PartitionProblem *problem, size_t *parents, OrrTime lookahead, Arena *arena)
{
    Partition partition = {ARENA_NEW(arena, size_t, problem->star_count), 0, lookahead};
    for (size_t star = 0; star < problem->star_count; star++)
        if (root_of(parents, star) == star)
            partition.region_of[star] = partition.region_count++;
    for (size_t star = 0; star < problem->star_count; star++)
        partition.region_of[star] = partition.region_of[root_of(parents, star)];
    partition.speed_up = partition.region_count > 1 ? expected_speed_up(problem, &partition, arena) : 0;
    return partition;
}

/* Joining stars along ever slower wires trades regions for lookahead; each step worth a tenth more is tried. */
Partition choose_partition(const PartitionProblem *problem, Arena *arena)
{
    size_t *parents = ARENA_NEW(arena, size_t, problem->star_count);
    for (size_t star = 0; star < problem->star_count; star++)
        parents[star] = star;
    sort(problem->edges, problem->edge_count, sizeof(PartitionEdge), fastest_first);
    Partition best = {ARENA_NEW(arena, size_t, problem->star_count), 1};
    double tried = 0;
    for (size_t i = 0; i <= problem->edge_count; i++) {
        const PartitionEdge *edge =
            i < problem->edge_count ? &problem->edges[i] : &(PartitionEdge){.least_delay = ORR_NEVER};
        if (i < problem->edge_count && root_of(parents, edge->from) == root_of(parents, edge->to))
            continue;
        if ((double)edge->least_delay > 1.1 * tried) {
            SCRATCH_ARENA(scratch);
            scratch.allocator = arena->allocator;
            Partition partition = partition_as_joined(problem, parents, edge->least_delay, &scratch);
            if (partition.speed_up > best.speed_up) {
                partition.region_of = memcpy(best.region_of, partition.region_of, problem->star_count * sizeof(size_t));
                best = partition;
            }
            tried = (double)edge->least_delay;
        }
        if (i < problem->edge_count)
            parents[root_of(parents, edge->from)] = root_of(parents, edge->to);
    }
    return best;
}
