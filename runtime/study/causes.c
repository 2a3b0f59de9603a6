#include "study/causes.h"

#include "graph/timeline.h"
#include "study/replication.h"
#include "study/warnings.h"

#include <math.h>

/* It takes two batches to see that they are alike. */
enum { LEAST_IDLE_BATCHES = 2 };

/* How many sources of a merged percentile are marked. */
static size_t count_marked(const MergedPercentile *merged, const bool *marks)
{
    size_t count = 0;
    for (size_t i = 0; i < merged->sources.count; i++)
        count += marks[merged->sources.items[i]];
    return count;
}

Causes causes_of_chance(const Plan *plan, const Run *run, Arena *arena)
{
    SCRATCH_ARENA(scratch);
    const bool *is_random = run_random_stars(run, &scratch);
    Causes causes = {ARENA_NEW(arena, bool, plan->readings),
                     .is_changing = graph_changes_within(&plan->model->graph, plan_seconds(plan, plan->warmup),
                                                         plan_seconds(plan, plan->model->stop))};
    size_t count = 0;
    for (const MetricGroup *group = run_metric_groups(run, &count); count--; group++)
        memset(causes.is_random + group->first, is_random[group->star->index], group->count);
    for (size_t i = 0, first = plan->readings - plan->merged_count; i < plan->merged_count; i++)
        causes.is_random[first + i] = count_marked(&plan->merged[i], causes.is_random) > 0;
    return causes;
}

/* ---- Finding what has stopped ---- */

static size_t active_batches_of(const Batches *batches, const MetricGroup *group)
{
    size_t most = 0;
    for (size_t i = 0; i < group->count; i++) {
        size_t active = batches_until_constant(batches, group->first + i);
        most = active > most ? active : most;
    }
    return most;
}

static void mark_stopped(Causes *causes, const Plan *plan, size_t first, size_t count, Arena *arena)
{
    if (!causes->has_stopped)
        causes->has_stopped = ARENA_NEW(arena, bool, plan->readings);
    memset(causes->has_stopped + first, true, count);
}

/* A block has stopped if nothing can reach it any more, and its last batches are alike. Where all its batches are, it
 * may never have been in use, unless the whole model is at rest: then that happened in the warm-up. */
void causes_find_stop(Causes *causes, const Batches *batches, const Run *run, const Diagnostics *messages, Arena *arena)
{
    const Plan *plan = batches->plan;
    SCRATCH_ARENA(scratch);
    const bool *is_live = run_live_stars(run, &scratch);
    causes->is_whole_model = run_events(run) > 0 && !memchr(is_live, true, plan->model->graph.stars.count);
    size_t count = 0;
    for (const MetricGroup *group = run_metric_groups(run, &count); count--; group++) {
        size_t active = is_live[group->star->index] ? batches->count : active_batches_of(batches, group);
        if (active + LEAST_IDLE_BATCHES > batches->count || (!active && !causes->is_whole_model))
            continue;
        mark_stopped(causes, plan, group->first, group->count, arena);
        if (!causes->last_active || active > causes->active_batches) {
            causes->last_active = group->star;
            causes->active_batches = active;
        }
    }
    for (size_t i = 0, first = plan->readings - plan->merged_count; causes->has_stopped && i < plan->merged_count; i++)
        causes->has_stopped[first + i] =
            count_marked(&plan->merged[i], causes->has_stopped) == plan->merged[i].sources.count;
    causes->is_deadlock = has_warning(messages, CODE_DEADLOCK);
    if (causes->is_deadlock)
        mark_stopped(causes, plan, 0, plan->readings, arena);
}

/* ---- Estimating ---- */

static bool has_spread(const Results *results, size_t slot)
{
    return results->too_short[slot] || results->ci95[slot] > 0;
}

/* A mean over jobs takes in no idle time, so one that has an interval keeps it, unless jobs are stuck and left out. */
static bool is_spoilt(const Causes *causes, const Batches *batches, const Results *results, size_t reading)
{
    if (!causes->has_stopped || !causes->has_stopped[reading] || isnan(results->values[reading]))
        return false;
    if (results->too_short[reading])
        return true;
    if (batches_end_with_weight(batches, reading))
        return batches->plan->kinds[reading] == READING_LEVEL || results->values[reading] != 0;
    return causes->is_deadlock && has_spread(results, reading);
}

/* Prepares the batches for another estimate. False if none of them changes. */
static bool revise_batches(const Causes *causes, Batches *batches, Results *results, Arena *scratch, bool **is_withheld)
{
    const Plan *plan = batches->plan;
    bool has_changed = false;
    for (size_t i = 0; i < plan->readings; i++) {
        if (plan->kinds[i] > READING_SHAPE)
            continue;
        if (!causes->is_random[i] && has_spread(results, i)) {
            results->has_stopped |= results->too_short[i] && causes->has_stopped && causes->has_stopped[i];
            batches_flatten(batches, i);
            has_changed = true;
            continue;
        }
        bool has_stopped = is_spoilt(causes, batches, results, i);
        if (causes->is_random[i] &&
            (has_stopped || (batches->consecutive && causes->is_changing && !isnan(results->values[i])))) {
            *is_withheld = *is_withheld ? *is_withheld : ARENA_NEW(scratch, bool, plan->slots);
            (*is_withheld)[i] = has_changed = true;
            results->has_stopped |= has_stopped;
            batches_clear(batches, i);
        }
    }
    return has_changed;
}

static void withhold(const Plan *plan, const bool *is_withheld, const bool *had_interval, Results *results)
{
    results->stopped = ARENA_NEW(&results->arena, bool, plan->slots);
    for (size_t slot = 0; slot < plan->slots; slot++) {
        bool is_derived_from_one = slot >= plan->readings && had_interval[slot] && isnan(results->ci95[slot]);
        if (!is_withheld[slot] && !is_derived_from_one)
            continue;
        results->ci95[slot] = NAN;
        results->too_short[slot] = results->stopped[slot] = true;
    }
}

/* A quantile that chance has no part in is still known only as well as its bucket. */
static void allow_for_buckets(const Causes *causes, const Batches *batches, Results *results)
{
    for (size_t i = 0; i < batches->plan->from_histograms.count; i++) {
        size_t reading = batches->plan->from_histograms.items[i].reading;
        if (!causes->is_random[reading] && batches->slacks[i] > 1e-9 * results->values[reading])
            results->ci95[reading] = batches->slacks[i];
    }
}

void causes_estimate(const Causes *causes, Batches *batches, Results *results, Arena *scratch)
{
    const Plan *plan = batches->plan;
    batches_estimate(batches, results, scratch);
    bool *is_withheld = NULL;
    if (!revise_batches(causes, batches, results, scratch, &is_withheld))
        return;
    bool *had_interval = ARENA_NEW(scratch, bool, plan->slots);
    if (!results->unevenness)
        results->unevenness = ARENA_NEW(&results->arena, float, plan->slots);
    for (size_t slot = 0; slot < plan->slots; slot++) {
        had_interval[slot] = results->too_short[slot] || !isnan(results->ci95[slot]);
        results->unevenness[slot] = (float)results->ci95[slot];
        if (slot >= plan->readings) {
            results->ci95[slot] = NAN;
            results->too_short[slot] = false;
        }
    }
    batches_estimate(batches, results, scratch);
    allow_for_buckets(causes, batches, results);
    if (is_withheld)
        withhold(plan, is_withheld, had_interval, results);
}

/* ---- Telling of it ---- */

static QuantityText end_of_batches(const Batches *batches, size_t count)
{
    const Plan *plan = batches->plan;
    OrrTime end = count ? end_of_part(plan->warmup, plan->model->stop, count - 1, batches->capacity) : plan->warmup;
    return time_text(plan->model, plan_seconds(plan, end), 4);
}

void causes_warn_of_stop(const Causes *causes, const Batches *batches, const Results *results, Diagnostics *diagnostics)
{
    if (causes->is_changing && results->stopped)
        report_warning(diagnostics, CODE_NOT_STEADY, (Place){0},
                       "the model changes while it is measured, so its averages mix several states and one run gives "
                       "no intervals; " OPTION("replications") " gives them, and " OPTION("every") " shows each state");
    if (!results->has_stopped || causes->is_deadlock) /* which has a warning of its own, with its time */
        return;
    const Block *block = causes->last_active;
    while (block->parent->parent)
        block = block->parent;
    SCRATCH_ARENA(scratch);
    size_t active = causes->active_batches;
    const char *when = active ? arena_format(&scratch, "between %s and %s", end_of_batches(batches, active - 1).text,
                                             end_of_batches(batches, active).text)
                              : arena_format(&scratch, "by %s", end_of_batches(batches, 0).text);
    report_warning(diagnostics, CODE_ACTIVITY_STOPPED, causes->is_whole_model ? (Place){0} : block->place,
                   "%s came to a stop %s, in a run of %s, so averages over time take in the standstill and describe "
                   "no steady state; if it is meant to end, shorten " OPTION("stop") " and use " OPTION("replications"),
                   causes->is_whole_model ? "the model" : block->path, when,
                   time_text(results->model, results->reached, 6).text);
}
