#include "kernel/parallel/review.h"

#include "kernel/parallel/migration.h"
#include "kernel/run_state.h"
#include "kernel/ties.h"

enum { FIRST_REVIEW = 400000, EARLY_REVIEW = 10000, SAMPLED_EVENTS = 200000, REVIEW_GROWTH = 4 };

/* Unasked, a partition must pay. Threads that the user asks for are refused only if they would crawl. */
static const double worthwhile = 1.05, worth_a_thread = 1.3, bearable = 0.02;

static void stay_whole(Run *run, const char *reason)
{
    if (run->options.threads > 1)
        report_warning(&run->region->diagnostics, CODE_ONE_THREAD, (Place){0}, "the run uses one thread: %s", reason);
    run->sample_from = run->review_at = UINT64_MAX;
}

static bool has_a_wire_to_cut(const Run *run)
{
    for (const Star *star = run->stars; star < stars_end(run); star++)
        for (size_t i = 0; i < star->wire_count; i++)
            if (star->wires[i].least_delay > 0 && star->wires[i].connection)
                return true;
    return false;
}

static void schedule_review(Run *run, uint64_t at)
{
    run->review_at = at;
    run->sample_from = at > SAMPLED_EVENTS ? at - SAMPLED_EVENTS : 0;
    run->sampled_since = run->region->now;
    run->events_at_review = run->region->events;
}

void schedule_first_review(Run *run)
{
    if (run->options.trace || run->options.log)
        stay_whole(run, "a trace or a log is written in order of time");
    else if (run->is_restorable)
        stay_whole(run, "it is saved and restored as a whole");
    else if (!has_a_wire_to_cut(run))
        stay_whole(run, "no wire has a known least delay, such as a link's, at which the model could be cut");
    else
        schedule_review(run, (run->options.threads > 1 ? EARLY_REVIEW : FIRST_REVIEW) + 20 * run->graph->stars.count);
}

static Partition best_partition(const Run *run, unsigned threads, Arena *arena)
{
    size_t count = run->graph->stars.count, samples = 1;
    double *loads = ARENA_NEW(arena, double, count);
    VECTOR(PartitionEdge) edges = {0};
    for (size_t i = 0; i < count; i++)
        samples += run->stars[i].samples;
    double events_per_tick =
        (double)(run->region->events - run->events_at_review) / (double)(run->region->now - run->sampled_since + 1);
    for (size_t i = 0; i < count; i++) {
        Star *star = &run->stars[i];
        loads[i] = events_per_tick * (double)star->samples / (double)samples;
        for (const Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++)
            if (wire->connection)
                PUSH(arena, edges, (PartitionEdge){i, wire->receiver_index, wire->least_delay});
        /* A twin's stars count as one sender, whose order of sending only one region can tell. */
        if (i && outermost_twin(star->block) == outermost_twin(star[-1].block))
            PUSH(arena, edges, (PartitionEdge){i - 1, i, 0});
    }
    for (size_t i = 0; i < run->ties.count; i++)
        PUSH(arena, edges, (PartitionEdge){run->ties.items[i].from, run->ties.items[i].to, 0});
    return choose_partition(&(PartitionProblem){count, loads, edges.items, edges.count, threads}, arena);
}

/* The partition is made for the threads that were asked for, so that its parallelism says what so many cores would
 * give. */
void review_run(Run *run)
{
    unsigned asked = run->options.threads, cores = available_cores(), threads = asked ? asked : cores;
    RUN_SCRATCH_ARENA(scratch, run);
    Partition partition = best_partition(run, threads, &scratch);
    if (!asked && threads > 1 && partition.speed_up < worth_a_thread)
        partition = best_partition(run, threads = 1, &scratch);
    for (size_t i = 0; i < run->graph->stars.count; i++)
        run->stars[i].samples = 0;
    bool is_last_chance = run->review_at >= FIRST_REVIEW;
    if (partition.region_count == 1)
        stay_whole(run,
                   run->ties.count
                       ? "wires with no known least delay, and what its stars read or share, hold them all together"
                       : "wires with no known least delay hold all its stars together");
    else if (partition.speed_up >= (asked > 1 ? bearable : worthwhile))
        apply_partition(run, &partition, threads < cores ? threads : cores);
    else if (asked > 1 && is_last_chance)
        stay_whole(run, "too little happens within the delay of any wire at which the model could be cut");
    else
        schedule_review(run, REVIEW_GROWTH * run->region->events);
}
