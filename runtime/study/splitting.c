/* The retrials are walked depth first, so there is one run and one snapshot for each threshold. */
#include "study/splitting.h"

#include "study/level_reader.h"
#include "study/replication.h"

#include <math.h>

/* In instants. They are fixed, since no result may depend on the machine. */
enum { WORK_OF_A_COPY = 8, WORK_OF_A_ROOT = 500, WORK_BETWEEN_PAUSES = 4096 };
enum { MOST_RISES = 1 << 14 };

/* A threshold that the current run has reached. */
typedef struct {
    Snapshot snapshot;
    OrrTime time;
    double level;
    uint64_t retrials; /* that have yet to end; with none, the current run is the one that was saved */
    double weight;     /* of a run that has come just so far */
} Split;

typedef struct {
    SplittingTrial *trial;
    const SplittingPlan *plan;
    LevelReader *reader;
    Split *splits; /* by depth; the first stands for the root, and has only a weight */
    Tap *taps;     /* by source */
    MetricSums *counted;

    uint64_t root;
    Arena *root_arena;
    Diagnostics *messages;
    Run *run;
    uint64_t slice, retrials_begun, events_counted, work_before_slice;
    OrrTime slice_end;
    double score; /* of this slice */

    size_t depth;
    OrrTime now;
    double level;

    double peak, stay_score, level_sum, instants_below;
    uint64_t rises_seen, rise_stride;
} RetrialWalk;

static OrrTime stop_of(const RetrialWalk *self)
{
    return self->plan->event->model->stop;
}

/* ---- Counting ---- */

static MetricSums sums_now(const Tap *tap)
{
    MetricSums sums = tap_sums(tap);
    return (MetricSums){sums.amount, isnan(sums.weight) ? 0 : sums.weight};
}

static void count_from_here(RetrialWalk *self)
{
    for (size_t i = 0; i < self->plan->event->sources.count; i++)
        self->counted[i] = sums_now(&self->taps[i]);
    self->events_counted = run_events(self->run);
}

/* Adds what has happened since the last call, at the current run's weight. */
static void count(RetrialWalk *self)
{
    const RareEvent *event = self->plan->event;
    Yield *yield = &self->trial->yield;
    double weight = self->splits[self->depth].weight, score = 0;
    for (size_t i = 0; i < event->sources.count; i++) {
        MetricSums sums = sums_now(&self->taps[i]);
        MetricSums added = {sums.amount - self->counted[i].amount, sums.weight - self->counted[i].weight};
        self->counted[i] = sums;
        yield->sums[i].amount += weight * added.amount;
        yield->sums[i].weight += weight * added.weight;
        if (event->cases[i] != CASES_NONE)
            score += weight * fabs(event->cases[i] == CASES_IN_REST ? added.weight - added.amount : added.amount);
    }
    self->score += score;
    if (self->depth == self->plan->thresholds.count)
        self->stay_score += score;
    yield->events += run_events(self->run) - self->events_counted;
    self->events_counted = run_events(self->run);
}

/* ---- The survey ---- */

static bool is_surveying_top(const RetrialWalk *self)
{
    return self->trial->survey && self->depth == self->plan->thresholds.count;
}

static void note_rise(RetrialWalk *self)
{
    Samples *rises = &self->trial->survey->rises;
    self->peak = fmax(self->peak, self->level);
    if (!self->depth || self->level < self->plan->thresholds.items[self->depth - 1].level ||
        self->rises_seen++ % self->rise_stride)
        return;
    PUSH(self->trial->arena, *rises, self->level);
    if (rises->count < MOST_RISES)
        return;
    rises->count /= 2;
    self->rise_stride *= 2;
    for (size_t i = 0; i < rises->count; i++)
        rises->items[i] = rises->items[2 * i];
}

static void begin_stay(RetrialWalk *self)
{
    if (!is_surveying_top(self))
        return;
    self->peak = -INFINITY;
    self->stay_score = 0;
    note_rise(self);
}

static void end_stay(RetrialWalk *self)
{
    if (!is_surveying_top(self))
        return;
    PilotSurvey *survey = self->trial->survey;
    PUSH(self->trial->arena, survey->peaks, self->peak);
    survey->hits += self->stay_score > 0;
    survey->top_score += self->stay_score;
}

static void survey_instant(RetrialWalk *self, double earlier_level)
{
    if (self->level > earlier_level && is_surveying_top(self))
        note_rise(self);
    if (!self->depth && self->level > -INFINITY) {
        self->level_sum += self->level;
        self->instants_below++;
    }
}

/* ---- Up and down the thresholds ---- */

/* From some states nearly every run climbs on, and splitting them all would never end. Any factor is fair that is
 * chosen before the runs go on. */
static uint64_t choose_factor(const RetrialWalk *self)
{
    PilotSurvey *survey = self->trial->survey;
    bool is_curbed = self->trial->yield.work - self->work_before_slice > self->plan->most_slice_work;
    uint64_t factor = is_curbed ? 1 : self->plan->thresholds.items[self->depth].factor;
    if (survey) {
        survey->entries[self->depth]++;
        survey->begun[self->depth] += (double)factor;
        survey->was_curbed |= is_curbed;
    }
    return factor;
}

static void climb(RetrialWalk *self)
{
    count(self);
    uint64_t factor = choose_factor(self);
    Split *split = &self->splits[++self->depth];
    split->weight = split[-1].weight / (double)factor;
    split->retrials = factor - 1;
    split->time = self->now;
    split->level = self->level;
    if (split->retrials) {
        run_save(self->run, &split->snapshot);
        run_diverge(self->run, self->retrials_begun++);
        self->trial->yield.work += WORK_OF_A_COPY;
    }
    begin_stay(self);
}

/* The run that was saved comes last, with the streams that it had. */
static void fall(RetrialWalk *self)
{
    count(self);
    end_stay(self);
    Split *split = &self->splits[self->depth];
    if (!split->retrials) {
        self->depth--;
        return;
    }
    run_restore(self->run, &split->snapshot);
    if (--split->retrials)
        run_diverge(self->run, self->retrials_begun++);
    self->trial->yield.work += WORK_OF_A_COPY;
    self->now = split->time;
    self->level = split->level;
    count_from_here(self);
    begin_stay(self);
}

static void follow_level(RetrialWalk *self)
{
    const Threshold *thresholds = self->plan->thresholds.items;
    for (;;) {
        bool goes_on = self->now < stop_of(self);
        if (self->depth && !(goes_on && self->level >= thresholds[self->depth - 1].floor))
            fall(self);
        else if (goes_on && self->depth < self->plan->thresholds.count && self->level >= thresholds[self->depth].level)
            climb(self);
        else
            return;
    }
}

/* ---- One root ---- */

static void begin_slice(RetrialWalk *self)
{
    while (self->slice_end <= self->now && self->slice < self->plan->slices)
        self->slice_end =
            end_of_part(self->plan->warmup, stop_of(self), (size_t)self->slice++, (size_t)self->plan->slices);
    self->score = 0;
    self->work_before_slice = self->trial->yield.work;
    begin_stay(self);
}

static void end_slice(RetrialWalk *self)
{
    count(self);
    end_stay(self);
    if (self->score > 0)
        PUSH(self->trial->arena, self->trial->yield.scores, self->score);
    begin_slice(self);
}

static void begin_walk(void *context)
{
    RetrialWalk *self = context;
    self->now = self->slice_end = run_time(self->run);
    self->slice = 0;
    self->level = level_reader_value(self->reader);
    for (size_t i = 0; i < self->plan->event->sources.count; i++)
        self->trial->yield.sums[i].weight += isnan(tap_sums(&self->taps[i]).weight) ? 1 : 0;
    count_from_here(self);
    begin_slice(self);
    follow_level(self);
}

static void walk(void *context)
{
    RetrialWalk *self = context;
    Yield *yield = &self->trial->yield;
    for (uint64_t pause = yield->work + WORK_BETWEEN_PAUSES; yield->work < pause && self->now < stop_of(self);
         yield->work++) {
        double earlier_level = self->level;
        self->now = run_step(self->run, self->depth ? stop_of(self) : self->slice_end);
        self->level = level_reader_value(self->reader);
        if (self->trial->survey)
            survey_instant(self, earlier_level);
        follow_level(self);
        if (!self->depth && self->now >= self->slice_end)
            end_slice(self);
    }
}

/* A star may fail in a state that no ordinary run reaches. */
static void pass_on_errors(const RetrialWalk *self)
{
    for (size_t i = 0; i < self->messages->list.count; i++) {
        Diagnostic message = self->messages->list.items[i];
        if (!message.is_error)
            continue;
        if (message.code != CODE_OUT_OF_MEMORY)
            message.text = arena_format(self->trial->arena, "%s (in a run for " OPTION("rare") ")", message.text);
        diagnostics_add(self->trial->diagnostics, message);
    }
}

static void end_trial(RetrialWalk *self)
{
    SplittingTrial *trial = self->trial;
    if (trial->survey)
        trial->survey->mean_level = self->level_sum / self->instants_below;
    trial->has_ended = true;
    arena_free(self->root_arena);
}

static void begin_root(void *context);

static void advance(void *context)
{
    RetrialWalk *self = context;
    Scheduler *scheduler = self->trial->scheduler;
    Yield *yield = &self->trial->yield;
    if (scheduler->progress->is_cancelled)
        return;
    if (!run_explore(self->run, walk, self)) {
        pass_on_errors(self);
        return;
    }
    yield->is_given_up = yield->work > self->plan->most_work;
    bool has_stopped = self->now >= stop_of(self);
    if (yield->is_given_up || (has_stopped && ++self->root == self->plan->roots))
        end_trial(self);
    else
        schedule(scheduler, has_stopped ? begin_root : advance, self);
}

static void warm_up(void *context)
{
    RetrialWalk *self = context;
    Scheduler *scheduler = self->trial->scheduler;
    OrrTime warmup = self->plan->warmup;
    if (scheduler->progress->is_cancelled)
        return;
    SliceEnd end = run_slice(scheduler, self->run, warmup);
    if (end == SLICE_PAUSED || end == SLICE_INTERRUPTED) {
        schedule(scheduler, warm_up, self);
    } else if (end == SLICE_FAILED || !run_reset_statistics(self->run) || !run_explore(self->run, begin_walk, self)) {
        pass_on_errors(self);
    } else {
        self->trial->yield.work += WORK_OF_A_ROOT + run_events(self->run) / 2;
        schedule(scheduler, advance, self);
    }
}

/* Its replication's number lies beyond those of ordinary runs. */
static void begin_root(void *context)
{
    RetrialWalk *self = context;
    const RareEvent *event = self->plan->event;
    arena_free(self->root_arena);
    self->messages = diagnostics_in(self->root_arena);
    self->run = run_create_restorable(
        &event->model->graph, event->model->seed, (self->trial->number + 1) << 32 | self->root,
        &self->trial->scheduler->progress->is_cancelled, arena_child(self->root_arena), self->messages);
    if (!self->run) {
        pass_on_errors(self);
        return;
    }
    level_reader_attach(self->reader, self->run);
    for (size_t i = 0; i < event->sources.count; i++)
        self->taps[i] = run_tap(self->run, event->sources.items[i]);
    schedule(self->trial->scheduler, warm_up, self);
}

void splitting_schedule(SplittingTrial *trial)
{
    const SplittingPlan *plan = trial->plan;
    Arena *arena = trial->arena;
    size_t sources = plan->event->sources.count, depths = plan->thresholds.count + 1;
    RetrialWalk *self = ARENA_NEW(arena, RetrialWalk, 1);
    *self = (RetrialWalk){trial,
                          plan,
                          level_reader_create(plan->event, arena),
                          ARENA_NEW(arena, Split, depths),
                          ARENA_NEW(arena, Tap, sources),
                          ARENA_NEW(arena, MetricSums, sources),
                          .root_arena = arena_child(arena),
                          .rise_stride = 1};
    self->splits[0].weight = 1;
    for (size_t i = 1; i < depths; i++)
        self->splits[i].snapshot.arena = arena;
    trial->yield = (Yield){.sums = ARENA_NEW(arena, MetricSums, sources)};
    if (trial->survey)
        *trial->survey = (PilotSurvey){ARENA_NEW(arena, double, depths), ARENA_NEW(arena, double, depths)};
    schedule(trial->scheduler, begin_root, self);
}
