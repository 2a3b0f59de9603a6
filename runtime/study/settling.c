#include "study/settling.h"

#include "graph/timeline.h"
#include "math/time_series.h"
#include "study/replication.h"

#include <float.h>
#include <math.h>

enum {
    PILOT_BATCHES = 200, /* MSER-5 on 1,000 equal stretches */
    MOST_GUIDES = 4096,
    MOST_QUEUES_NAMED = 5,
    LEAST_BACKLOG = 20,
};

/* The metrics by which the warm-up is judged: the watched ones, or an even sample of the means. */
typedef struct {
    VECTOR(size_t) slots;
    double *values; /* by guide, then by batch */
} Guides;

/* What a fused galaxy derives, its twin reads. */
static bool is_mean(const Plan *plan, const Metric *metric)
{
    if (metric->slot >= plan->readings)
        return metric->block && metric->block->is_fused;
    return plan->kinds[metric->slot] <= READING_SHARE && !metric_is_variable(metric);
}

static Guides choose_guides(const Plan *plan, Arena *arena)
{
    Guides guides = {0};
    for (Selection selection = {plan->catalog, plan->options->watch, {arena}}; selection_next(&selection);) {
        if (selection.globs.count || is_mean(plan, &selection.metric))
            PUSH(arena, guides.slots, selection.metric.slot);
    }
    if (guides.slots.count > MOST_GUIDES) {
        for (size_t i = 0; i < MOST_GUIDES; i++)
            guides.slots.items[i] = guides.slots.items[i * guides.slots.count / MOST_GUIDES];
        guides.slots.count = MOST_GUIDES;
    }
    guides.values = ARENA_NEW(arena, double, guides.slots.count *PILOT_BATCHES);
    return guides;
}

/* In batches; NaN for a metric that says nothing, being constant or hardly ever defined. */
static double truncation_of(const double *values)
{
    double defined[PILOT_BATCHES];
    size_t places[PILOT_BATCHES], count = 0;
    bool varies = false;
    for (size_t i = 0; i < PILOT_BATCHES; i++) {
        if (!isfinite(values[i]))
            continue;
        places[count] = i;
        defined[count++] = values[i];
        varies |= fabs(values[i] - defined[0]) > 1e-9 * fabs(values[i]);
    }
    if (!varies || count < PILOT_BATCHES / 10)
        return NAN;
    return fmin((double)places[series_truncation(defined, count)], PILOT_BATCHES / 2.0);
}

/* The pilot looks at the model only until it first changes, lest it take a change for the end of the warm-up. */
static OrrTime end_of_pilot(const Model *model)
{
    OrrTime change = graph_ticks(&model->graph, graph_next_change(&model->graph, DBL_MIN));
    return change < model->stop ? change : model->stop;
}

static void choose_warmup(Plan *plan, Guides guides, Arena *scratch, Diagnostics *diagnostics)
{
    double *truncations = ARENA_NEW(scratch, double, guides.slots.count + 1);
    size_t count = 0;
    for (size_t i = 0; i < guides.slots.count; i++) {
        double truncation = truncation_of(&guides.values[i * PILOT_BATCHES]);
        if (!isnan(truncation))
            truncations[count++] = truncation;
    }
    sort(truncations, count, sizeof *truncations, compare_numbers);
    /* Among many metrics some ask for a long warm-up by chance, so the top twentieth is ignored unless watched. */
    size_t ignored = plan->options->watch.count ? 0 : count / 20;
    size_t batches = count ? (size_t)truncations[count - 1 - ignored] : 0;
    plan->warmup = batches ? end_of_part(0, end_of_pilot(plan->model), batches - 1, PILOT_BATCHES) : 0;
    if (batches >= PILOT_BATCHES / 2 - 2)
        report_warning(diagnostics, CODE_RUN_TOO_SHORT, (Place){OPTION("warmup") " auto"},
                       "the model had not settled by half of %s",
                       end_of_pilot(plan->model) < plan->model->stop
                           ? "the time to its first change, which is the longest warm-up; make that change later"
                           : "the run, which is the longest warm-up; raise " OPTION("stop"));
}

typedef struct {
    Scheduler *scheduler;
    Plan *plan;
    Arena *arena;
    Diagnostics *diagnostics;
    bool *has_failed;
    Run *run;
    Guides guides;
    double *values, *weights; /* of the latest batch */
    size_t batch;
} Pilot;

static bool read_pilot_batch(Pilot *self)
{
    if (!run_read_batch(self->run, self->values, self->weights, self->plan->skipped))
        return false;
    catalog_derive(self->plan->catalog, self->values);
    for (size_t i = 0; i < self->guides.slots.count; i++)
        self->guides.values[i * PILOT_BATCHES + self->batch] = self->values[self->guides.slots.items[i]];
    self->batch++;
    self->scheduler->progress->done += PROGRESS_OF_A_RUN / PILOT_BATCHES;
    return true;
}

static void advance_pilot(void *context)
{
    Pilot *self = context;
    SliceEnd end = run_slice(self->scheduler, self->run,
                             end_of_part(0, end_of_pilot(self->plan->model), self->batch, PILOT_BATCHES));
    *self->has_failed = end == SLICE_FAILED || (end == SLICE_REACHED && !read_pilot_batch(self));
    if (!*self->has_failed && end != SLICE_INTERRUPTED && self->batch < PILOT_BATCHES) {
        schedule(self->scheduler, advance_pilot, self);
        return;
    }
    if (self->batch == PILOT_BATCHES)
        choose_warmup(self->plan, self->guides, self->arena, self->diagnostics);
    arena_free(self->arena);
}

/* The pilot has random streams of its own, so the choice of warm-up does not favour any outcome of the real runs. */
void pilot_schedule(Scheduler *scheduler, Plan *plan, Arena *scratch, Diagnostics *diagnostics, bool *has_failed)
{
    Pilot *self = ARENA_NEW(scratch, Pilot, 1);
    Arena *arena = arena_child(scratch);
    *self = (Pilot){
        scheduler,
        plan,
        arena,
        diagnostics,
        has_failed,
        replication_create(plan->model, plan->options, MOST_REPLICATIONS, scheduler->progress, arena, diagnostics),
        choose_guides(plan, arena),
        ARENA_NEW(arena, double, plan->slots),
        ARENA_NEW(arena, double, plan->readings)};
    scheduler->progress->planned += PROGRESS_OF_A_RUN;
    *has_failed = !self->run;
    if (!self->run)
        return;
    run_add_merged(self->run, plan->merged, plan->merged_count);
    schedule(scheduler, advance_pilot, self);
}

static bool lies_within(const char *owner, const Strings *named)
{
    for (size_t i = 0; i < named->count; i++) {
        size_t length = strlen(named->items[i]);
        if (starts_with(owner, named->items[i]) && (!owner[length] || owner[length] == '.'))
            return true;
    }
    return false;
}

/* A star may also add up a level's area itself, and report its rate; it then gives the level's value at each instant.
 */
static bool is_level(const Plan *plan, const Metric *metric)
{
    return metric->slot < plan->readings && (plan->kinds[metric->slot] == READING_LEVEL ||
                                             (metric->info->statistic == ORR_RATE && metric->info->instant));
}

static bool keeps_growing(const Batches *batches, const Metric *metric, double *means)
{
    if (!*metric->owner || !is_level(batches->plan, metric) || metric_is_variable(metric))
        return false;
    batches_means(batches, metric->slot, means);
    return means[batches->count - 1] - means[0] >= LEAST_BACKLOG && series_keeps_growing(means, batches->count);
}

/* Passes over a detail if a later metric of its owner, which is none, grows too: a twin and its galaxy agree on those.
 */
static bool has_better_witness(const Batches *batches, size_t index)
{
    const Catalog *catalog = batches->plan->catalog;
    Metric metric = catalog_metric(catalog, index);
    for (size_t i = index + 1; metric.info->detail && i < catalog_count(catalog); i++) {
        Metric later = catalog_metric(catalog, i);
        double means[MOST_BATCHES];
        if (!same(later.owner, metric.owner))
            break;
        if (!later.info->detail && keeps_growing(batches, &later, means))
            return true;
    }
    return false;
}

void warn_of_growing_queues(const Batches *batches, Arena *scratch, Diagnostics *diagnostics)
{
    if (batches->count < FEWEST_BATCHES)
        return;
    const Catalog *catalog = batches->plan->catalog;
    Strings named = {0};
    /* An owner comes before the blocks inside it. */
    for (size_t i = 0; i < catalog_count(catalog) && named.count < MOST_QUEUES_NAMED; i++) {
        Metric metric = catalog_metric(catalog, i);
        double means[MOST_BATCHES];
        if (!keeps_growing(batches, &metric, means) || lies_within(metric.owner, &named) ||
            has_better_witness(batches, i))
            continue;
        PUSH(scratch, named, metric.owner);
        report_warning(diagnostics, CODE_NEVER_SETTLES, metric.block ? metric.block->place : (Place){0},
                       "%s never settles: its %s grew all through the run, from %.0f to %.0f, so its averages depend "
                       "on the run's length; lower its load, or give it a finite buffer",
                       metric.owner, metric.name, means[0], means[batches->count - 1]);
    }
}
