#include "study/rare_verdict.h"

#include "study/level_choice.h"
#include "study/thresholds.h"

#include <inttypes.h>
#include <math.h>

static const Place place = {OPTION("rare")};

static void set_value(Results *results, size_t slot, double value, double ci95, const char *note)
{
    results->values[slot] = value;
    results->ci95[slot] = ci95;
    results->notes[slot] = note;
    results->too_short[slot] = false;
    results->trials[slot] = 0;
    if (results->unevenness)
        results->unevenness[slot] = 0;
}

/* They would tell of a run that saw no case. */
static void leave_out_dependants(const RareEvent *event, Results *results)
{
    SCRATCH_ARENA(scratch);
    size_t count = catalog_slot_count(results->catalog);
    double *before = arena_copy(&scratch, results->values, count, sizeof *before);
    double *after = arena_copy(&scratch, results->values, count, sizeof *after);
    for (size_t i = 0; i < event->sources.count; i++)
        if (event->cases[i] != CASES_NONE)
            after[event->sources.items[i]] = NAN;
    catalog_derive(results->catalog, before);
    catalog_derive(results->catalog, after);
    const char *note = arena_format(&results->arena, "left out: it rests on the rare cases of %s", event->path);
    for (size_t slot = run_reading_count(event->run); slot < count; slot++)
        if (slot != event->metric.slot && before[slot] != after[slot] && !isnan(before[slot]))
            set_value(results, slot, NAN, NAN, note);
}

/* So that no goal near the value counts as met. */
static void withhold_interval(Results *results, size_t slot, double doubt)
{
    results->imprecise = true;
    results->ci95[slot] = NAN;
    if (!results->unevenness)
        results->unevenness = ARENA_NEW(&results->arena, float, catalog_slot_count(results->catalog));
    results->unevenness[slot] = (float)doubt;
}

static const char *better_level(const RareEvent *event, const Results *results)
{
    const char *wider = wider_level(event, results->values);
    return wider && !same(wider, event->level_text)
               ? arena_format(event->arena, OPTION("level") " '%s', which also counts what is on its way", wider)
               : "a " OPTION("level") " that also counts what makes a case likelier: queues upstream, a source's state";
}

static void warn_of_estimate(const RareFinding *finding, Results *results, Diagnostics *diagnostics)
{
    const RareEvent *event = finding->plan->event;
    const RareEstimate *estimate = &finding->estimate;
    if (estimate->is_skewed)
        report_warning(diagnostics, CODE_DOUBTFUL_ANSWER, place,
                       "splitting on %s is not helping: a few runs outweigh all the others, so %s has no interval and "
                       "may well be too low; try %s",
                       event->level_text, event->path, better_level(event, results));
    else if (estimate->is_sparse)
        report_warning(diagnostics, CODE_DOUBTFUL_ANSWER, place,
                       "%" PRIu64 " trials of splitting on %s saw too few cases for an interval on %s; raise " OPTION(
                           "max-replications") ", or try %s",
                       finding->trials, event->level_text, event->path, better_level(event, results));
    else if (finding->trials_needed > 0)
        report_warning(diagnostics, CODE_IMPRECISE, place,
                       "%s is known to %.3g%% after %" PRIu64 " trials of splitting, and %g%% would take about %.0f; "
                       "raise " OPTION("max-replications") ", or try %s",
                       event->path, 100 * estimate->ci95 / fabs(estimate->value), finding->trials,
                       100 * finding->precision, finding->trials_needed, better_level(event, results));
    else if (!finding->plan->thresholds.count && !finding->options->enough)
        report_warning(diagnostics, CODE_NO_EFFECT, place,
                       "splitting is not helping: ordinary runs see enough of %s, and " OPTION(
                           "precision") " with " OPTION("watch") " is faster",
                       event->path);
    results->imprecise |= finding->trials_needed > 0;
}

static void enter_estimate(const RareFinding *finding, Results *results, Diagnostics *diagnostics)
{
    const RareEvent *event = finding->plan->event;
    const RareEstimate *estimate = &finding->estimate;
    size_t thresholds = finding->plan->thresholds.count;
    bool is_doubtful = estimate->is_sparse || estimate->is_skewed;
    const char *method = thresholds ? arena_format(event->arena, "by splitting on %s at %zu threshold%s",
                                                   event->level_text, thresholds, thresholds > 1 ? "s" : "")
                                    : "too common to split for";
    leave_out_dependants(event, results);
    set_value(results, event->metric.slot, estimate->value, estimate->ci95,
              arena_format(&results->arena, "%s, in %" PRIu64 " trials%s", method, finding->trials,
                           is_doubtful ? "; no honest interval" : ""));
    if (is_doubtful)
        withhold_interval(results, event->metric.slot, estimate->value > 0 ? 100 * estimate->value : INFINITY);
    if (finding->ending == RARE_ESTIMATED)
        warn_of_estimate(finding, results, diagnostics);
}

/* A block's own level leads to its cases, so they are no likelier than the top threshold. A user's may lead elsewhere.
 */
static void enter_bound(const RareFinding *finding, Results *results, Diagnostics *diagnostics)
{
    const RareEvent *event = finding->plan->event;
    size_t slot = event->metric.slot;
    const char *finding_text = arena_format(&results->arena, "no case as %s rose to %g, whose chance is below %g",
                                            event->level_text, finding->highest, LEAST_CHANCE);
    if (finding->options->level) {
        results->imprecise = true;
        report_warning(diagnostics, CODE_DOUBTFUL_ANSWER, place,
                       "splitting saw %s; %s is that of ordinary runs. Try %s", finding_text, event->path,
                       better_level(event, results));
        return;
    }
    results->notes[slot] = finding_text;
    if (results->trials[slot] > 0)
        results->trials[slot] = 3 / LEAST_CHANCE;
}

void rare_verdict_enter(const RareFinding *finding, Results *results, Diagnostics *diagnostics)
{
    const RareEvent *event = finding->plan->event;
    results->partial |= finding->ending == RARE_INTERRUPTED;
    results->imprecise |= finding->ending == RARE_UNSEEN || finding->ending == RARE_SWAMPED;
    if (finding->ending == RARE_BEYOND)
        enter_bound(finding, results, diagnostics);
    else if (finding->ending == RARE_UNSEEN)
        report_warning(diagnostics, CODE_DOUBTFUL_ANSWER, place,
                       "splitting is not helping: %s rose no higher than %g, and there was no case; %s is that of "
                       "ordinary runs. If it can happen at all, try %s",
                       event->level_text, finding->highest, event->path, better_level(event, results));
    else if (finding->ending == RARE_SWAMPED)
        report_warning(diagnostics, CODE_DOUBTFUL_ANSWER, place,
                       "splitting on %s is not helping: from some states nearly every run climbs on, and they multiply "
                       "without bound; %s is that of ordinary runs. Try %s",
                       event->level_text, event->path, better_level(event, results));
    else if (finding->trials)
        enter_estimate(finding, results, diagnostics);
}
