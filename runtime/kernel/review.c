/* Cutting a run into regions as it goes. Every run starts whole, so that the cut can follow measured loads. */
#include "base/host.h"
#include "kernel/crew.h"
#include "kernel/cut.h"
#include "stats/histogram.h"

enum { FIRST_REVIEW = 400000, EARLY_REVIEW = 10000, SAMPLED_EVENTS = 200000, REVIEW_GROWTH = 4 };

/* Unasked, a cut must pay. Threads that the user asks for are refused only if they would crawl. */
static const double worthwhile = 1.05, worth_a_thread = 1.3, bearable = 0.02;

static void stay_whole(Run *run, const char *reason)
{
    if (run->options.threads > 1)
        report_warning(&run->region->diagnostics, CODE_ONE_THREAD, (Place){0}, "the run uses one thread: %s", reason);
    run->sample_from = run->review_at = UINT64_MAX;
}

static bool has_a_wire_to_cut(const Run *run)
{
    for (const Star *star = run->stars; star < run->stars + run->graph->stars.count; star++)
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
    else if (!has_a_wire_to_cut(run))
        stay_whole(run, "no wire has a known least delay, such as a link's, at which the model could be cut");
    else
        schedule_review(run, (run->options.threads > 1 ? EARLY_REVIEW : FIRST_REVIEW) + 20 * run->graph->stars.count);
}

static Cut best_cut(const Run *run, unsigned threads, Arena *arena)
{
    size_t count = run->graph->stars.count, samples = 1;
    double *loads = ARENA_NEW(arena, double, count);
    VECTOR(Tie) ties = {0};
    for (size_t i = 0; i < count; i++)
        samples += run->stars[i].samples;
    double events_per_tick =
        (double)(run->region->events - run->events_at_review) / (double)(run->region->now - run->sampled_since + 1);
    for (size_t i = 0; i < count; i++) {
        Star *star = &run->stars[i];
        loads[i] = events_per_tick * (double)star->samples / (double)samples;
        for (const Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++)
            if (wire->connection)
                PUSH(arena, ties, (Tie){i, wire->receiver_index, wire->least_delay});
        /* A twin's stars count as one sender, whose order of sending only one region can tell. */
        if (i && outermost_twin(star->block) == outermost_twin(star[-1].block))
            PUSH(arena, ties, (Tie){i - 1, i, 0});
    }
    return choose_cut(&(CutProblem){count, loads, ties.items, ties.count, threads}, arena);
}

/* ---- Moving the stars into their regions ---- */

static void move_star(Star *star, Region *region)
{
    ((Header *)star->state - 1)->region = region;
    for (size_t i = 0; i < star->modules.count; i++)
        star->modules.items[i]->region = region;
    for (size_t i = 0; i < star->block->star->timers.count; i++) {
        star->alarms[i].region = region;
        agenda_move(&region->timers, &star->alarms[i].agenda);
    }
}

static void move_wire(Crew *crew, Wire *wire, const Cut *cut)
{
    size_t from = cut->region_of[wire->sender->block->index],
           to = wire->connection ? cut->region_of[wire->receiver_index] : from;
    Region *receiver = crew->regions[to];
    wire->region = crew->regions[from];
    wire->tournament = &receiver->wires;
    if (from != to) {
        Wire *far = arena_alloc_aligned(&receiver->arena, 1, sizeof *far, CACHE_LINE);
        *far = *wire;
        far->region = receiver;
        receiver->horizon = earlier(wire->least_delay, receiver->horizon);
        wire->far = far;
        PUSH(&crew->run->region->arena, crew->crossings, (Crossing){wire, from, to});
    }
    agenda_move(&receiver->wires, &wire->far->lane);
}

static void move_if_histogram(const Run *run, const MetricGroup *group, OrrField field)
{
    if (field.type == ORR_TYPE_HISTOGRAM)
        histogram_move((OrrHistogram *)((char *)group->record + field.offset),
                       &region_of(&run->stars[group->star->index])->arena);
}

static void move_histograms(const Run *run)
{
    for (size_t i = 0; i < run->groups.count; i++) {
        const MetricGroup *group = &run->groups.items[i];
        for (size_t k = 0; k < group->count; k++) {
            move_if_histogram(run, group, group->metrics[k].field);
            move_if_histogram(run, group, group->metrics[k].over);
        }
    }
}

static void apply(Run *run, const Cut *cut, unsigned threads)
{
    sidings_close(run->region);
    crew_create(run, cut->region_count, cut->lookahead, threads);
    for (size_t i = 0; i < run->graph->stars.count; i++) {
        Star *star = &run->stars[i];
        move_star(star, run->crew->regions[cut->region_of[i]]);
        for (size_t k = 0; k < star->wire_count; k++)
            move_wire(run->crew, &star->wires[k], cut);
    }
    move_histograms(run);
}

/* The cut is made for the threads that were asked for, so that its parallelism says what so many cores would give. */
void review_run(Run *run)
{
    unsigned asked = run->options.threads, cores = available_cores(), threads = asked ? asked : cores;
    SCRATCH_ARENA(scratch);
    Cut cut = best_cut(run, threads, &scratch);
    if (!asked && threads > 1 && cut.speed_up < worth_a_thread)
        cut = best_cut(run, threads = 1, &scratch);
    for (size_t i = 0; i < run->graph->stars.count; i++)
        run->stars[i].samples = 0;
    bool is_last_chance = run->review_at >= FIRST_REVIEW;
    if (cut.region_count == 1)
        stay_whole(run, "wires with no known least delay hold all its stars together");
    else if (cut.speed_up >= (asked > 1 ? bearable : worthwhile))
        apply(run, &cut, threads < cores ? threads : cores);
    else if (asked > 1 && is_last_chance)
        stay_whole(run, "too little happens within the delay of any wire at which the model could be cut");
    else
        schedule_review(run, REVIEW_GROWTH * run->region->events);
}
