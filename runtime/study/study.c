#include "study/study.h"

#include "study/each.h"
#include "study/percentiles.h"
#include "study/pool.h"
#include "study/precision.h"
#include "study/replication_job.h"
#include "study/settling.h"
#include "study/trials.h"
#include "study/warnings.h"
#include "study/work.h"

struct Study {
    Scheduler *scheduler;
    StudyOptions options;
    Diagnostics *diagnostics;
    Results *results, **answer;
    bool has_failed, has_ended;
    Arena *arena;   /* until it ends */
    Arena *scratch; /* for one round of estimates */
    Plan plan;
    Diagnostics *pilot_messages; /* mostly those of the real runs, with other numbers */
    bool *wants_histogram;       /* by slot, or NULL */

    /* Replication 0 is made early, because the catalog is read from it. It may run on another thread. */
    Diagnostics *first_messages;
    Arena *first_arena, *first_run_arena; /* what it measures outlasts the run */
    Replication first;
    Batches first_batches;
    Job *first_job;
    Arena *causes_arena;
    Causes causes;

    Pool pool;
    Work round;
    uint64_t round_start; /* the replication that is its job 0 */
    Text order_start;
};

static void lay_out_results(Study *study)
{
    const Plan *plan = &study->plan;
    Results *results = study->results;
    Arena *arena = &results->arena;
    results->warmup = plan_seconds(plan, plan->warmup);
    results->values = undefined_values(arena, plan->slots);
    results->ci95 = undefined_values(arena, plan->slots);
    results->notes = ARENA_NEW(arena, const char *, plan->slots);
    results->too_short = ARENA_NEW(arena, bool, plan->slots);
    results->accuracies = ARENA_NEW(arena, uint8_t, plan->slots);
    results->trials = ARENA_NEW(arena, double, plan->slots);
    size_t count = plan->times.count;
    double *times = ARENA_NEW(arena, double, count);
    for (size_t i = 0; i < count; i++)
        times[i] = plan_seconds(plan, plan->times.items[i]);
    results->times = (OrrList){times, count};
    for (size_t i = 0; i < plan->series_slots.count; i++) {
        Series series = {plan->series_slots.items[i], undefined_values(arena, count), undefined_values(arena, count)};
        PUSH(arena, results->series, series);
    }
}

static bool choose_histograms(Study *study)
{
    const Plan *plan = &study->plan;
    Strings globs = study->options.histograms;
    if (!globs.count)
        return true;
    for (size_t i = 0; i < globs.count; i++)
        PUSH(&study->results->arena, study->results->histogram_globs,
             arena_string(&study->results->arena, globs.items[i]));
    study->wants_histogram = ARENA_NEW(study->arena, bool, plan->slots);
    for (Selection selection = {plan->catalog, globs, {study->arena}}; selection_next(&selection);)
        study->wants_histogram[selection.metric.slot] = true;
    /* Where a glob takes in a mean and its percentiles, the first of them stands for their histogram. */
    bool *is_taken = ARENA_NEW(study->arena, bool, plan->histograms.count), found = false;
    for (size_t i = 0; i < plan->from_histograms.count; i++) {
        const HistogramReading *use = &plan->from_histograms.items[i];
        study->wants_histogram[use->reading] &= !is_taken[use->histogram];
        is_taken[use->histogram] |= study->wants_histogram[use->reading];
        found |= is_taken[use->histogram];
    }
    return found || report_error(study->diagnostics, CODE_BAD_OPTION, (Place){OPTION("histogram")},
                                 "'%s' keeps no histogram; metrics with percentiles do, such as a Sink's latency",
                                 globs.items[0]);
}

/* From the pool, or from the first replication: as that ended, or else as its latest batch did. */
static const OrrHistogram *whole_histogram(const Study *study, const HistogramReading *use)
{
    if (study->pool.count)
        return pool_histogram(&study->pool, use->histogram);
    const Replication *first = &study->first;
    return first->has_succeeded ? run_histogram(first->run, use->reading) : &first->earlier[use->histogram];
}

static void keep_histograms(Study *study)
{
    Results *results = study->results;
    for (size_t i = 0; study->wants_histogram && i < study->plan.from_histograms.count; i++) {
        const HistogramReading *use = &study->plan.from_histograms.items[i];
        if (!study->wants_histogram[use->reading])
            continue;
        MetricHistogram histogram = {use->reading, histogram_buckets(whole_histogram(study, use), &results->arena)};
        PUSH(&results->arena, results->histograms, histogram);
    }
}

static void keep_gauges(Study *study, Arena *scratch)
{
    Results *results = study->results;
    Notebook notebook = {&results->arena, scratch};
    for (size_t i = 0; i < study->plan.readings; i++) {
        Remark remark;
        if (study->plan.kinds[i] != READING_GAUGE || !run_remark(study->first.run, i, &remark))
            continue;
        results->ci95[i] = remark.ci95;
        results->accuracies[i] = (uint8_t)remark.accuracy;
        results->notes[i] = remark_note(&notebook, &remark);
    }
}

static void keep_summary(Study *study, RunSummary summary, uint64_t replications)
{
    Results *results = study->results;
    results->replications = replications;
    results->events = summary.events;
    results->spread = summary.spread;
    results->fingerprint = summary.fingerprint;
    results->reached = plan_seconds(&study->plan, summary.reached);
    results->partial |= summary.interrupted;
    if (summary.reached <= study->plan.warmup && summary.interrupted)
        results->warmup = 0;
}

/* ---- Replication 0, which alone is cut into batches, has its notes kept and writes files ---- */

static void schedule_first(Study *study, Scheduler *scheduler)
{
    const Plan *plan = &study->plan;
    study->first.scheduler = scheduler;
    if (plan->model->graph.method == ORR_SIMULATION) {
        study->first_batches = batches_create(plan, true, study->first_arena);
        study->first.batches = &study->first_batches;
    }
    replication_schedule(&study->first);
}

static bool wind_up_first(Study *study)
{
    const Replication *first = &study->first;
    if (!first->has_succeeded)
        return false;
    keep_gauges(study, first->arena);
    if (first->batches) {
        warn_of_growing_queues(first->batches, first->arena, study->first_messages);
        study->causes = causes_of_chance(&study->plan, first->run, study->causes_arena);
    }
    return first->sample.summary.interrupted || run_commit_files(first->run);
}

static void end_first_run(Study *study, Diagnostics *diagnostics)
{
    arena_free(study->first_run_arena);
    study->first.run = NULL;
    diagnostics_merge(diagnostics, study->first_messages);
    diagnostics_free(study->first_messages);
}

/* ---- One run ---- */

static void prepare_percentiles(Study *study)
{
    const Plan *plan = &study->plan;
    for (size_t i = 0; i < plan->from_histograms.count; i++) {
        const HistogramReading *use = &plan->from_histograms.items[i];
        if (plan->is_quantile[use->reading])
            percentiles_prepare(&study->first_batches, use, whole_histogram(study, use), study->results);
    }
}

static void keep_first_sample(Study *study)
{
    const RunSample *sample = &study->first.sample;
    Results *results = study->results;
    keep_summary(study, sample->summary, 1);
    for (size_t i = 0, points = study->plan.times.count; i < results->series.count; i++)
        memcpy(results->series.items[i].values, &sample->series[i * points], points * sizeof(double));
    catalog_derive(study->plan.catalog, results->values);
    each_add(results, &study->plan, results->values);
}

static void estimate_from_batches(Study *study)
{
    causes_estimate(&study->causes, &study->first_batches, study->results, study->scratch);
    count_trials(&study->plan, study->first.sample.weights, study->causes.is_random, study->results, study->scratch);
}

static void estimate_from_one_run(void *context)
{
    Study *study = context;
    Batches *batches = &study->first_batches;
    if ((study->has_failed = !wind_up_first(study)))
        return;
    keep_histograms(study);
    if (batches->count && !study->first.sample.summary.interrupted)
        causes_find_stop(&study->causes, batches, study->first.run, study->first_messages, study->causes_arena);
    if (batches->count)
        prepare_percentiles(study);
    end_first_run(study, study->diagnostics);
    keep_first_sample(study);
    if (!batches->count)
        return;
    estimate_from_batches(study);
    causes_warn_of_stop(&study->causes, batches, study->results, study->diagnostics);
}

static void schedule_one_run(Study *study)
{
    study->scheduler->progress->planned += PROGRESS_OF_A_RUN;
    study->first.sample.values = study->results->values;
    schedule_first(study, study->scheduler);
    schedule(study->scheduler, estimate_from_one_run, study);
}

/* ---- Replications, in rounds until there are enough ---- */

static void conclude_first_job(void *context)
{
    Study *study = context;
    if (wind_up_first(study))
        sample_pack(&study->plan, &study->first.sample, study->first.run, &study->first_job->outcome);
    end_first_run(study, &study->first_job->diagnostics);
    arena_free(study->first_arena);
}

static void begin_replication(void *context, Job *job)
{
    Study *study = context;
    uint64_t number = study->round_start + job->index;
    if (number > 0) {
        replication_job_begin(job, &study->plan, number);
        return;
    }
    study->first_job = job;
    schedule_first(study, &job->scheduler);
    schedule(&job->scheduler, conclude_first_job, study);
}

static void write_replication_order(void *context, size_t index, Text *order)
{
    const Study *study = context;
    replication_order_write(&study->order_start, study->round_start + index, order);
}

/* A replication that was cut short counts only if there is no other. Later ones would mostly repeat the first one's
 * warnings with other numbers. */
static bool collect_replication(void *context, Job *job)
{
    Study *study = context;
    bool interrupted = packed_summary(&job->outcome).interrupted;
    if (study->pool.count)
        keep_news(&job->diagnostics, study->diagnostics);
    if (!interrupted || !study->pool.count) {
        pool_add(&study->pool, &job->outcome);
        each_add(study->results, &study->plan, packed_readings(&job->outcome));
    }
    return !interrupted;
}

static uint64_t replications_wanted(Study *study)
{
    const StudyOptions *options = &study->options;
    uint64_t wanted = 0, most = most_replications(options);
    if (options->precision > 0)
        wanted = replications_for_precision(options, study->results, study->scratch, study->diagnostics);
    if (options->enough) {
        uint64_t for_caller = options->enough(options->enough_context, study->results);
        wanted = for_caller > wanted ? for_caller : wanted;
    }
    return wanted < most ? wanted : most;
}

static void end_round(void *context);

static void schedule_round(Study *study, uint64_t wanted)
{
    study->round_start = study->pool.count;
    study->round = (Work){(size_t)(wanted - study->round_start),
                          study,
                          begin_replication,
                          write_replication_order,
                          collect_replication,
                          study->diagnostics,
                          study->options.jobs,
                          .runs_in_a_job = 1};
    study->scheduler->progress->planned += study->round.count * PROGRESS_OF_A_RUN;
    work_schedule(study->scheduler, &study->round);
    schedule(study->scheduler, end_round, study);
}

static void end_round(void *context)
{
    Study *study = context;
    if ((study->has_failed = study->round.has_failed))
        return;
    study->results->partial = study->pool.count < study->round_start + study->round.count;
    keep_summary(study, study->pool.summary, study->pool.count);
    pool_estimate(&study->pool, &study->causes, study->results, study->scratch);
    uint64_t wanted = study->results->partial ? 0 : replications_wanted(study);
    arena_free(study->scratch);
    if (wanted > study->pool.count)
        schedule_round(study, wanted);
    else
        keep_histograms(study);
}

static void schedule_replications(Study *study)
{
    study->pool = pool_create(&study->plan, study->arena);
    if (study->scheduler->remote_workers)
        study->order_start = replication_order_start(&study->plan, study->arena);
    schedule_round(study, study->options.replications);
}

/* ---- Results so far. They are estimated as the last ones are, in a copy of the study that has results and batches of
 * its own. ---- */

static void estimate_pool_so_far(Study *copy, const Results *original)
{
    Results *results = copy->results;
    memcpy(results->ci95, original->ci95, copy->plan.slots * sizeof *results->ci95); /* for those of gauges */
    results->notes = original->notes;
    results->accuracies = original->accuracies;
    copy->pool.batches = batches_copy(&copy->pool.batches, copy->scratch);
    keep_summary(copy, copy->pool.summary, copy->pool.count);
    pool_estimate(&copy->pool, &copy->causes, results, copy->scratch);
}

/* Among few batches correlation cannot show, so the first half of a run gives no intervals. */
static void estimate_first_so_far(Study *copy)
{
    Replication *first = &copy->first;
    Batches *batches = &copy->first_batches;
    first->has_succeeded = false;
    first->sample.summary = first->summary_so_far;
    memcpy(copy->results->values, first->values_so_far, copy->plan.readings * sizeof(double));
    keep_gauges(copy, copy->scratch);
    keep_first_sample(copy);
    if (batches->count < FEWEST_BATCHES || 2 * batches->count < batches->capacity)
        return;
    *batches = batches_copy(batches, copy->scratch);
    copy->causes = causes_of_chance(&copy->plan, first->run, copy->scratch);
    prepare_percentiles(copy);
    estimate_from_batches(copy);
}

static bool has_something_to_show(const Study *study)
{
    if (study->has_failed || study->has_ended)
        return false;
    return study->pool.count || (!study->round.has_threads && study->first.run && study->first.values_so_far);
}

const Results *study_so_far(const Study *study, Arena *arena)
{
    if (!has_something_to_show(study))
        return NULL;
    Study copy = *study;
    copy.scratch = arena;
    copy.results = ARENA_NEW(arena, Results, 1);
    *copy.results = (Results){.model = study->plan.model,
                              .catalog = study->plan.catalog,
                              .partial = true,
                              .histogram_globs = study->results->histogram_globs};
    arena_own(arena, arena_release, &copy.results->arena);
    lay_out_results(&copy);
    if (copy.pool.count)
        estimate_pool_so_far(&copy, study->results);
    else
        estimate_first_so_far(&copy);
    keep_histograms(&copy);
    return copy.results;
}

/* ---- From start to end ---- */

static void begin_runs(void *context)
{
    Study *study = context;
    if ((study->has_failed = study->has_failed || !plan_series(&study->plan, study->arena, study->diagnostics)))
        return;
    lay_out_results(study);
    if (study->options.replications > 1)
        schedule_replications(study);
    else
        schedule_one_run(study);
}

static void prepare(void *context)
{
    Study *study = context;
    const Model *model = study->results->model;
    Run *run = replication_create(model, &study->options, 0, study->scheduler->progress, study->first_run_arena,
                                  study->first_messages);
    study->first = (Replication){NULL, &study->plan, run, study->first_arena};
    study->has_failed =
        !run || !plan_create(&study->plan, model, &study->options, run, &study->results->arena, study->diagnostics) ||
        !choose_histograms(study);
    if (study->has_failed)
        return;
    study->results->catalog = study->plan.catalog;
    if (model->graph.method == ORR_SIMULATION && model->auto_warmup)
        pilot_schedule(study->scheduler, &study->plan, study->scratch, study->pilot_messages, &study->has_failed);
    schedule(study->scheduler, begin_runs, study);
}

static void conclude(void *context)
{
    Study *study = context;
    end_first_run(study, study->diagnostics);
    keep_news(study->pilot_messages, study->diagnostics);
    diagnostics_merge(study->diagnostics, study->pilot_messages);
    arena_free(study->arena);
    study->has_ended = true;
    *study->answer = study->has_failed ? NULL : study->results;
}

static StudyOptions settled_options(const Scheduler *scheduler, const Model *model, StudyOptions options)
{
    if (model->graph.method != ORR_SIMULATION)
        return (StudyOptions){options.run, options.jobs, .show = options.show};
    if ((options.precision > 0 || options.enough) && options.replications < FIRST_REPLICATIONS) {
        uint64_t most = most_replications(&options);
        options.replications = most < FIRST_REPLICATIONS ? most : FIRST_REPLICATIONS;
    }
    if (options.replications > 1 && !options.run.threads && scheduler_width(scheduler, options.jobs) > 1)
        options.run.threads = 1;
    return options;
}

const Study *study_schedule(Scheduler *scheduler, const Model *model, const StudyOptions *options, Arena *arena,
                            Diagnostics *diagnostics, Results **results)
{
    *results = NULL;
    Study *study = ARENA_NEW(arena, Study, 1);
    *study = (Study){scheduler, settled_options(scheduler, model, *options), diagnostics, ARENA_NEW(arena, Results, 1),
                     results};
    study->results->model = model;
    arena_own(arena, arena_release, &study->results->arena);
    study->arena = arena_child(arena);
    study->pilot_messages = diagnostics_in(study->arena); /* before the arena of the pilot, so it outlives that */
    study->scratch = arena_child(study->arena);
    study->causes_arena = arena_child(study->arena);
    study->first_messages = diagnostics_in(study->arena);
    study->first_arena = arena_child(study->arena);
    study->first_run_arena = arena_child(study->arena);
    schedule(scheduler, prepare, study);
    schedule(scheduler, conclude, study);
    return study;
}

Results *study_run(const Model *model, const StudyOptions *options, Arena *arena, Diagnostics *diagnostics)
{
    Scheduler *scheduler = ARENA_NEW(arena, Scheduler, 1);
    *scheduler = (Scheduler){arena, ARENA_NEW(arena, Progress, 1)};
    Results *results = NULL;
    study_schedule(scheduler, model, options, arena, diagnostics, &results);
    return scheduler_finish(scheduler, diagnostics) ? results : NULL;
}

const Catalog *study_catalog(const Model *model, Arena *arena, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    Run *run = replication_create(model, &(StudyOptions){.run.threads = 1}, 0, NULL, &scratch, diagnostics);
    return run ? catalog_create_in(arena, model, run, diagnostics) : NULL;
}
