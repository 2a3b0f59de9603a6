#include "estimate.h"

#include "base/units.h"
#include "grid.h"
#include "study/each.h"

#include <math.h>

MetricValue estimate_in(const Results *results, const Metric *metric)
{
    size_t slot = metric->slot;
    return (MetricValue){results->values[slot],
                         results->ci95[slot],
                         metric->info->unit,
                         results->notes[slot],
                         results->too_short[slot],
                         results_unseen(results, slot),
                         results->model->graph.time_unit,
                         results_each(results, slot)};
}

Bound bound_of(const MetricValue *estimate)
{
    return !(estimate->unseen > 0) ? BOUND_NONE : estimate->value == 0 ? BOUND_UPPER : BOUND_LOWER;
}

const char *bound_name(Bound bound)
{
    return bound == BOUND_UPPER ? "upper95" : "lower95";
}

double bound_value(const MetricValue *estimate)
{
    return fabs(estimate->value - estimate->unseen);
}

const char *readable_bound(Arena *arena, const MetricValue *estimate)
{
    if (!bound_of(estimate))
        return NULL;
    if (bound_of(estimate) == BOUND_UPPER)
        return arena_format(arena, "<%s", readable_roughly(arena, estimate->unseen, "%"));
    int digits = 1 + (int)ceil(-log10(estimate->unseen)); /* the nines, and two more */
    return arena_format(arena, ">%s", quantity_text(bound_value(estimate), "%", digits).text);
}

const char *readable_estimate(Arena *arena, const MetricValue *estimate)
{
    return readable_value(arena, estimate->value, shown_unit(estimate->unit, estimate->time_unit));
}

const char *readable_error(Arena *arena, const MetricValue *estimate)
{
    if (bound_of(estimate))
        return readable_bound(arena, estimate);
    return estimate->too_short
               ? "± ?"
               : readable_interval(arena, estimate->ci95, shown_unit(estimate->unit, estimate->time_unit));
}

const char *note_or_bound(Arena *arena, const MetricValue *estimate)
{
    if (estimate->note || !bound_of(estimate))
        return estimate->note;
    return arena_format(arena, "%s=%s", bound_name(bound_of(estimate)), number_text(bound_value(estimate)).text);
}
