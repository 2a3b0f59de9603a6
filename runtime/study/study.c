#include "study/study.h"

#include "study/percentiles.h"
#include "study/pool.h"
#include "study/precision.h"
#include "study/settling.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    StudyOptions options;
    Diagnostics *diagnostics;
    Arena arena;
    Arena scratch; /* for one round of estimates */
    Results *results;
    Plan plan;
    Pool pool;
    uint64_t round_start;  /* the replication that is job 0 */
    bool *wants_histogram; /* by slot, or NULL */
    /* Replication 0 is made early, because the catalog is read from it. */
    Run *first;
    Diagnostics first_messages;
} Study;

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
    results->unstable = ARENA_NEW(arena, bool, plan->slots);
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
    study->wants_histogram = ARENA_NEW(&study->arena, bool, plan->slots);
    for (Selection selection = {plan->catalog, globs, {&study->arena}}; selection_next(&selection);)
        study->wants_histogram[selection.metric.slot] = true;
    /* Where a glob takes in a mean and its percentiles, the first of them stands for their histogram. */
    bool *is_taken = ARENA_NEW(&study->arena, bool, plan->histograms.count), found = false;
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

/* From the pool, if `run` is NULL. */
static void keep_histograms(Study *study, const Run *run)
{
    Results *results = study->results;
    for (size_t i = 0; study->wants_histogram && i < study->plan.from_histograms.count; i++) {
        const HistogramReading *use = &study->plan.from_histograms.items[i];
        if (!study->wants_histogram[use->reading])
            continue;
        const OrrHistogram *from =
            run ? run_histogram(run, use->reading) : pool_histogram(&study->pool, use->histogram);
        MetricHistogram histogram = {use->reading, histogram_buckets(from, &results->arena)};
        PUSH(&results->arena, results->histograms, histogram);
    }
}

static void keep_gauges(Study *study, Arena *scratch)
{
    Results *results = study->results;
    Notebook notebook = {&results->arena, scratch};
    for (size_t i = 0; i < study->plan.readings; i++) {
        Remark remark;
        if (study->plan.kinds[i] != READING_GAUGE || !run_remark(study->first, i, &remark))
            continue;
        results->ci95[i] = remark.ci95;
        results->unstable[i] = remark.accuracy == ORR_UNSTABLE;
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

static void end_first(Study *study, Diagnostics *diagnostics)
{
    if (study->first)
        run_destroy(study->first);
    study->first = NULL;
    diagnostics_merge(diagnostics, &study->first_messages);
    diagnostics_free(&study->first_messages);
}

/* Replication 0 alone is cut into batches, has its notes kept and writes files. */
static bool run_first(Study *study, Sample *sample, Batches *batches, Arena *scratch)
{
    const Plan *plan = &study->plan;
    if (plan->model->graph.method == ORR_SIMULATION)
        *batches = batches_create(plan, true, scratch);
    if (!replication_run(plan, study->first, sample, batches, scratch))
        return false;
    keep_gauges(study, scratch);
    if (batches->plan && !study->options.instants.count)
        warn_of_growing_queues(batches, scratch, &study->first_messages);
    return sample->summary.interrupted || run_commit_files(study->first);
}

static bool run_once(Study *study)
{
    const Plan *plan = &study->plan;
    Results *results = study->results;
    size_t points = plan->times.count;
    Sample sample = {.values = results->values, .weights = ARENA_NEW(&study->scratch, double, plan->readings)};
    sample.series = ARENA_NEW(&study->scratch, double, results->series.count *points);
    Batches batches = {0};
    progress_plan(study->options.progress, 1);
    if (!run_first(study, &sample, &batches, &study->scratch))
        return false;
    keep_histograms(study, study->first);
    for (size_t i = 0; batches.count && i < plan->from_histograms.count; i++) {
        const HistogramReading *use = &plan->from_histograms.items[i];
        if (plan->is_quantile[use->reading])
            percentiles_prepare(&batches, use, run_histogram(study->first, use->reading), results);
    }
    end_first(study, study->diagnostics);
    keep_summary(study, sample.summary, 1);
    for (size_t i = 0; i < results->series.count; i++)
        memcpy(results->series.items[i].values, &sample.series[i * points], points * sizeof(double));
    for (size_t i = 0; i < plan->readings; i++)
        if (plan->kinds[i] == READING_SHARE)
            results->trials[i] = sample.weights[i];
    catalog_derive(plan->catalog, results->values);
    if (batches.count)
        batches_estimate(&batches, results, &study->scratch);
    return true;
}

static void run_replication(void *context, Job *job)
{
    Study *study = context;
    const Plan *plan = &study->plan;
    uint64_t number = study->round_start + job->index;
    Sample sample = {.values = ARENA_NEW(&job->arena, double, plan->readings),
                     .weights = ARENA_NEW(&job->arena, double, plan->readings),
                     .series = ARENA_NEW(&job->arena, double, plan->series_slots.count * plan->times.count)};
    if (number == 0) {
        if (run_first(study, &sample, &(Batches){0}, &job->arena))
            sample_pack(plan, &sample, study->first, &job->outcome);
        end_first(study, &job->diagnostics);
        return;
    }
    /* Later replications would only repeat the first one's warnings with other numbers. */
    SCRATCH_DIAGNOSTICS(messages);
    Run *run = replication_create(plan->model, &study->options, number, &messages);
    if (run && replication_run(plan, run, &sample, NULL, &job->arena))
        sample_pack(plan, &sample, run, &job->outcome);
    if (run)
        run_destroy(run);
    for (size_t i = 0; i < messages.list.count; i++)
        if (messages.list.items[i].is_error)
            report_error(&job->diagnostics, messages.list.items[i].code, messages.list.items[i].place,
                         "%s (in replication %lu)", messages.list.items[i].text, (unsigned long)number + 1);
}

/* A replication that was cut short counts only if there is no other. */
static bool collect_replication(void *context, Job *job)
{
    Study *study = context;
    bool interrupted = packed_summary(&job->outcome).interrupted;
    if (!interrupted || !study->pool.count)
        pool_add(&study->pool, &job->outcome);
    return !interrupted;
}

static void agree_on_results(Study *study)
{
    Results *results = study->results;
    Workers workers = study->options.workers;
    size_t slots = study->plan.slots;
    workers_agree(workers, results->values, slots * sizeof *results->values);
    workers_agree(workers, results->ci95, slots * sizeof *results->ci95);
    workers_agree(workers, results->trials, slots * sizeof *results->trials);
    workers_agree(workers, results->too_short, slots * sizeof *results->too_short);
    workers_agree(workers, results->unstable, slots * sizeof *results->unstable);
    workers_agree(workers, &results->replications, sizeof results->replications);
    workers_agree(workers, &results->partial, sizeof results->partial);
}

static bool replicate_up_to(Study *study, uint64_t wanted)
{
    const StudyOptions *options = &study->options;
    study->round_start = study->results->replications;
    Work work = {wanted - study->round_start, study, run_replication, collect_replication};
    progress_plan(options->progress, work.count);
    bool succeeded = work_share(&work, options->workers, study->diagnostics);
    if (!succeeded)
        return false;
    if (workers_lead(options->workers)) {
        study->results->partial = study->pool.count < wanted;
        keep_summary(study, study->pool.summary, study->pool.count);
        pool_estimate(&study->pool, study->results, &study->scratch);
    }
    agree_on_results(study);
    return true;
}

static uint64_t replications_wanted(Study *study)
{
    const StudyOptions *options = &study->options;
    uint64_t wanted = 0, most = most_replications(options);
    if (options->precision > 0)
        wanted = replications_for_precision(options, study->results, &study->scratch, study->diagnostics);
    if (options->enough) {
        uint64_t for_caller = options->enough(options->enough_context, study->results);
        wanted = for_caller > wanted ? for_caller : wanted;
    }
    return wanted < most ? wanted : most;
}

static bool replicate(Study *study)
{
    study->pool = pool_create(&study->plan, &study->arena);
    for (uint64_t wanted = study->options.replications; wanted > study->results->replications;) {
        if (!replicate_up_to(study, wanted))
            return false;
        wanted = study->results->partial ? 0 : replications_wanted(study);
        study->options.replications = wanted;
        arena_free(&study->scratch);
    }
    keep_histograms(study, NULL);
    return true;
}

static StudyOptions settled_options(const Model *model, StudyOptions options)
{
    if (model->graph.method != ORR_SIMULATION)
        return (StudyOptions){options.run, options.workers, options.progress, .show = options.show};
    if ((options.precision > 0 || options.enough) && options.replications < FIRST_REPLICATIONS) {
        uint64_t most = most_replications(&options);
        options.replications = most < FIRST_REPLICATIONS ? most : FIRST_REPLICATIONS;
    }
    if (options.replications > 1 && !options.run.threads && workers_count(options.workers) > 1)
        options.run.threads = 1;
    return options;
}

static bool prepare(Study *study)
{
    const Model *model = study->results->model;
    const StudyOptions *options = &study->options;
    Diagnostics *diagnostics = study->diagnostics;
    study->first = replication_create(model, options, 0, &study->first_messages);
    const Catalog *catalog = NULL;
    if (study->first)
        catalog = study->results->catalog = catalog_create(model, study->first, diagnostics);
    if (!catalog || !globs_select_metrics(catalog, options->show, OPTION("show"), &study->arena, diagnostics) ||
        !globs_select_metrics(catalog, options->watch, OPTION("watch"), &study->arena, diagnostics) ||
        !globs_select_metrics(catalog, options->histograms, OPTION("histogram"), &study->arena, diagnostics))
        return false;
    study->plan = (Plan){model, options, catalog};
    plan_readings(&study->plan, study->first, &study->arena);
    if (!choose_histograms(study))
        return false;
    if (model->graph.method == ORR_SIMULATION) {
        study->plan.warmup = model->warmup;
        if (model->auto_warmup && !find_warmup(&study->plan, &study->scratch, diagnostics))
            return false;
    }
    if (!plan_series(&study->plan, &study->arena, diagnostics))
        return false;
    lay_out_results(study);
    return true;
}

static bool conduct(Study *study)
{
    Workers workers = study->options.workers;
    if (!workers_all(workers, prepare(study), study->diagnostics))
        return false;
    if (!workers_lead(workers))
        end_first(study, NULL);
    if (study->options.replications > 1)
        return replicate(study);
    if (!workers_all(workers, !workers_lead(workers) || run_once(study), study->diagnostics))
        return false;
    agree_on_results(study);
    return true;
}

typedef struct {
    Study *study;
    bool succeeded;
} Attempt;

static void attempt(void *context)
{
    Attempt *attempt = context;
    attempt->succeeded = conduct(attempt->study);
}

static bool conduct_guarded(Study *study)
{
    Attempt own = {study};
    return guard(attempt, &own) ? workers_out_of_memory(study->options.workers, study->diagnostics) : own.succeeded;
}

Results *study_run(const Model *model, const StudyOptions *options, Diagnostics *diagnostics)
{
    Results *results = calloc(1, sizeof *results);
    if (!results) {
        workers_out_of_memory(options->workers, diagnostics);
        return NULL;
    }
    results->model = model;
    Study study = {settled_options(model, *options), diagnostics, .results = results};
    bool succeeded = conduct_guarded(&study);
    end_first(&study, diagnostics);
    arena_free(&study.scratch);
    arena_free(&study.arena);
    if (succeeded)
        return results;
    results_free(results);
    return NULL;
}

Catalog *study_catalog(const Model *model, Diagnostics *diagnostics)
{
    Run *run = replication_create(model, &(StudyOptions){.run.threads = 1}, 0, diagnostics);
    if (!run)
        return NULL;
    Catalog *catalog = catalog_create(model, run, diagnostics);
    run_destroy(run);
    return catalog;
}
