/* An ordinary study gives the warm-up and all other metrics. Then a pilot places the thresholds, and independent trials
 * are added until the estimate is precise enough. */
#include "study/rare.h"

#include "study/inputs.h"
#include "study/level_choice.h"
#include "study/precision.h"
#include "study/rare_estimate.h"
#include "study/rare_verdict.h"
#include "study/splitting_job.h"
#include "study/thresholds.h"
#include "study/work.h"

#include <math.h>

enum { USUAL_MOST_TRIALS = 1000, ENOUGH_TO_FORECAST = 32, MOST_SKEWED_ROUNDS = 4 };
static const double usual_precision = 0.1;

typedef struct {
    Scheduler *scheduler;
    const Model *model;
    StudyOptions options, ordinary;
    Arena *results_arena, *arena, *scratch;
    Diagnostics *diagnostics, *ordinary_messages;
    Results *results, **answer;
    bool has_failed;

    RareEvent event;
    const char *next_level; /* to try if this one is poor, or NULL */
    SplittingPlan plan;
    ThresholdPilot pilot;
    SplittingTrial pilot_trial;
    PilotSurvey survey;

    Work round;
    uint64_t round_start, inputs, events;
    uint64_t first_number; /* of the trials on this level */
    YieldPool pool;
    uint64_t skewed_rounds; /* in a row */
    RareFinding finding;
} RareStudy;

/* ---- The caller's stopping rule, which is asked about the rare metric and about the others in turn ---- */

/* How many replications it wants, if there have been so many and only the rare metric, or only the rest, is in doubt.
 */
static uint64_t wanted_by_caller(const RareStudy *self, const Results *results, uint64_t done, bool is_about_rare)
{
    SCRATCH_ARENA(scratch);
    size_t slots = catalog_slot_count(results->catalog), slot = self->event.metric.slot;
    Results view = *results;
    view.replications = done;
    view.values = arena_copy(&scratch, results->values, slots, sizeof(double));
    view.ci95 = ARENA_NEW(&scratch, double, slots);
    view.trials = ARENA_NEW(&scratch, double, slots);
    view.unevenness = NULL;
    if (!is_about_rare) {
        memcpy(view.ci95, results->ci95, slots * sizeof(double));
        memcpy(view.trials, results->trials, slots * sizeof(double));
    }
    view.values[slot] = self->finding.estimate.value;
    view.ci95[slot] = is_about_rare ? self->finding.estimate.ci95 : 0;
    view.trials[slot] = 0;
    return self->options.enough(self->options.enough_context, &view);
}

static uint64_t enough_of_the_others(void *context, const Results *results)
{
    return wanted_by_caller(context, results, results->replications, false);
}

/* ---- Trials, in rounds until there are enough ---- */

static uint64_t number_of(const RareStudy *self, size_t job)
{
    return self->first_number + self->pilot.trials + self->round_start + job;
}

static void begin_trial(void *context, Job *job)
{
    const RareStudy *self = context;
    splitting_job_begin(job, &self->plan, number_of(self, job->index));
}

static void write_trial_order(void *context, size_t index, Text *order)
{
    const RareStudy *self = context;
    splitting_order_write(&self->plan, self->inputs, number_of(self, index), order);
}

static bool collect_trial(void *context, Job *job)
{
    RareStudy *self = context;
    if (!job->outcome.count)
        return false;
    Yield yield = yield_unpack(&job->outcome, self->event.sources.count, &job->arena);
    yield_pool_add(&self->pool, &yield);
    self->events += yield.events;
    if (yield.is_given_up)
        self->finding.ending = RARE_SWAMPED;
    return !yield.is_given_up;
}

static double precision_of(const RareStudy *self)
{
    return self->options.precision > 0 ? self->options.precision : self->options.enough ? INFINITY : usual_precision;
}

/* One large score may just have come early, so a skewed estimate gets a few more rounds: fewer if there is another
 * level to try. */
static bool is_hopeless(const RareStudy *self, uint64_t most)
{
    if (self->finding.estimate.is_skewed)
        return self->skewed_rounds >= (self->next_level ? MOST_SKEWED_ROUNDS / 2 : MOST_SKEWED_ROUNDS);
    const YieldPool *pool = &self->pool;
    bool stays_sparse = pool->scores.count * most < LEAST_SCORES * pool->trials;
    return pool->trials >= ENOUGH_TO_FORECAST && (stays_sparse || self->finding.trials_needed > 4 * (double)most);
}

static uint64_t trials_wanted(RareStudy *self)
{
    const RareEstimate *estimate = &self->finding.estimate;
    uint64_t done = self->pool.trials;
    uint64_t most = self->options.most_replications ? self->options.most_replications : USUAL_MOST_TRIALS;
    double excess = estimate->ci95 == 0 ? 0 : estimate->ci95 / fabs(estimate->value) / precision_of(self);
    self->finding.trials_needed = excess > 1 ? (double)done * excess * excess : 0;
    self->skewed_rounds = estimate->is_skewed ? self->skewed_rounds + 1 : 0;
    uint64_t wanted = excess <= 1 ? done : replications_to_narrow(done, excess);
    if (estimate->is_sparse || estimate->is_skewed) {
        wanted = 2 * done;
    } else if (self->options.enough) {
        uint64_t for_caller = wanted_by_caller(self, self->results, done, true);
        wanted = for_caller > wanted ? for_caller : wanted;
    }
    return is_hopeless(self, most) ? done : wanted < most ? wanted : most;
}

static void end_round(void *context);

static void schedule_round(RareStudy *self, uint64_t wanted)
{
    self->round_start = self->pool.trials;
    self->round = (Work){(size_t)(wanted - self->round_start),
                         self,
                         begin_trial,
                         write_trial_order,
                         collect_trial,
                         self->diagnostics,
                         self->options.jobs,
                         .runs_in_a_job = 1};
    self->scheduler->progress->planned += self->round.count * PROGRESS_OF_A_RUN;
    work_schedule(self->scheduler, &self->round);
    schedule(self->scheduler, end_round, self);
}

static void end_round(void *context)
{
    RareStudy *self = context;
    RareFinding *finding = &self->finding;
    if ((self->has_failed = self->round.has_failed))
        return;
    finding->estimate = yield_pool_estimate(&self->pool, self->results->values);
    finding->trials = self->pool.trials;
    if (finding->ending == RARE_SWAMPED)
        return;
    if (self->pool.trials < self->round_start + self->round.count) {
        finding->ending = RARE_INTERRUPTED;
        return;
    }
    uint64_t wanted = trials_wanted(self);
    if (wanted > self->pool.trials)
        schedule_round(self, wanted);
}

/* ---- The pilot ---- */

static void after_pilot_trial(void *context);

static void schedule_pilot_trial(RareStudy *self)
{
    arena_free(self->scratch);
    self->pilot_trial = (SplittingTrial){self->scheduler, &self->plan,       self->first_number + self->pilot.trials,
                                         self->scratch,   self->diagnostics, &self->survey};
    self->scheduler->progress->planned += PROGRESS_OF_A_RUN;
    splitting_schedule(&self->pilot_trial);
    schedule(self->scheduler, after_pilot_trial, self);
}

static void begin_trials(RareStudy *self)
{
    uint64_t most = self->options.most_replications;
    self->finding.ending = RARE_ESTIMATED;
    self->pool = yield_pool_create(&self->plan, self->arena);
    if (self->scheduler->remote_workers)
        self->inputs = inputs_hash(self->model, self->scratch);
    schedule_round(self, most && most < FIRST_REPLICATIONS ? most : FIRST_REPLICATIONS);
}

static void after_pilot_trial(void *context)
{
    RareStudy *self = context;
    const SplittingTrial *trial = &self->pilot_trial;
    self->scheduler->progress->done += PROGRESS_OF_A_RUN;
    self->events += trial->yield.events;
    if (!trial->has_ended) {
        self->has_failed = !self->scheduler->progress->is_cancelled;
        return;
    }
    PilotState state = threshold_pilot_learn(&self->pilot, &trial->yield, &self->survey);
    self->finding.highest = self->pilot.highest;
    if (state == PILOT_GOES_ON)
        schedule_pilot_trial(self);
    else if (state == PILOT_READY)
        begin_trials(self);
    else
        self->finding.ending = state == PILOT_STUCK      ? RARE_UNSEEN
                               : state == PILOT_TOO_RARE ? RARE_BEYOND
                                                         : RARE_SWAMPED;
}

/* ---- From start to end ---- */

static void split_on_level(RareStudy *self)
{
    const Results *results = self->results;
    const Model *model = self->model;
    self->first_number += self->pilot.trials + self->pool.trials + 1;
    self->pool = (YieldPool){0};
    self->skewed_rounds = 0;
    self->plan =
        (SplittingPlan){&self->event, model->auto_warmup ? graph_ticks(&model->graph, results->warmup) : model->warmup};
    self->finding = (RareFinding){&self->plan, &self->options, RARE_INTERRUPTED, precision_of(self)};
    self->pilot =
        threshold_pilot_create(&self->plan, (double)results->events / (double)results->replications, self->arena);
    if (!results->partial)
        schedule_pilot_trial(self);
}

static bool choose_levels(RareStudy *self)
{
    const char *own = own_level(&self->event);
    self->next_level = wider_level(&self->event, self->results->values);
    if (own)
        return rare_event_set_level(&self->event, own);
    return report_error(self->diagnostics, CODE_BAD_OPTION, (Place){OPTION("rare")},
                        "no one level plainly leads to %s; give " OPTION("level") " a formula of levels that rises as "
                                                                                  "a case comes near",
                        self->event.path);
}

static void begin_splitting(void *context)
{
    RareStudy *self = context;
    self->has_failed = !self->results || !rare_event_find_cases(&self->event, self->results->values) ||
                       (!self->options.level && !choose_levels(self));
    if (!self->has_failed)
        split_on_level(self);
}

static void try_next_level(void *context)
{
    RareStudy *self = context;
    const RareFinding *finding = &self->finding;
    bool was_poor =
        finding->ending == RARE_SWAMPED || (finding->ending == RARE_ESTIMATED && finding->estimate.is_skewed);
    if (self->has_failed || !was_poor || !self->next_level)
        return;
    self->has_failed = !rare_event_set_level(&self->event, self->next_level);
    self->next_level = NULL;
    if (!self->has_failed)
        split_on_level(self);
}

static void schedule_ordinary_study(RareStudy *self)
{
    arena_free(self->results_arena);
    self->ordinary_messages = diagnostics_in(self->results_arena);
    study_schedule(self->scheduler, self->model, &self->ordinary, self->results_arena, self->ordinary_messages,
                   &self->results);
}

/* Goals on other metrics get the replications that they would without splitting. */
static void settle_the_others(void *context)
{
    RareStudy *self = context;
    if (self->has_failed || !self->options.enough || !self->ordinary.watch.count ||
        self->finding.ending == RARE_INTERRUPTED)
        return;
    self->ordinary.enough = enough_of_the_others;
    self->ordinary.enough_context = self;
    schedule_ordinary_study(self);
}

static void conclude(void *context)
{
    RareStudy *self = context;
    diagnostics_merge(self->diagnostics, self->ordinary_messages);
    if (!self->has_failed && self->results) {
        self->results->events += self->events;
        rare_verdict_enter(&self->finding, self->results, self->diagnostics);
        *self->answer = self->results;
    }
    arena_free(self->arena);
}

/* The precision is the rare metric's, and that of any others that are watched. */
static StudyOptions ordinary_options(const StudyOptions *options, Arena *arena)
{
    StudyOptions ordinary = *options;
    ordinary.enough = NULL;
    ordinary.watch = (Strings){0};
    for (size_t i = 0; i < options->watch.count; i++)
        if (!same(options->watch.items[i], options->rare))
            PUSH(arena, ordinary.watch, options->watch.items[i]);
    if (!ordinary.watch.count)
        ordinary.precision = 0;
    return ordinary;
}

static void prepare(void *context)
{
    RareStudy *self = context;
    const StudyOptions *options = &self->options;
    if (!rare_event_open(&self->event, self->model, options->rare, self->arena, self->diagnostics) ||
        (options->level && !rare_event_set_level(&self->event, options->level)) ||
        !rare_event_try_restoring(&self->event))
        return;
    schedule_ordinary_study(self);
    schedule(self->scheduler, begin_splitting, self);
    schedule(self->scheduler, try_next_level, self);
    schedule(self->scheduler, settle_the_others, self);
    schedule(self->scheduler, conclude, self);
}

const Study *rare_study_schedule(Scheduler *scheduler, const Model *model, const StudyOptions *options, Arena *arena,
                                 Diagnostics *diagnostics, Results **results)
{
    if (!options->rare || model->graph.method != ORR_SIMULATION)
        return study_schedule(scheduler, model, options, arena, diagnostics, results);
    *results = NULL;
    RareStudy *self = ARENA_NEW(arena, RareStudy, 1);
    *self = (RareStudy){scheduler,          model,
                        *options,           ordinary_options(options, arena),
                        arena_child(arena), .diagnostics = diagnostics,
                        .answer = results};
    self->arena = arena_child(arena);
    self->scratch = arena_child(self->arena);
    schedule(scheduler, prepare, self);
    return NULL;
}
