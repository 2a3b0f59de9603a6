#include "graph/timeline.h"

#include "base/text.h"

#include <float.h>
#include <math.h>

const Timeline *setting_timeline(const Graph *graph, const Setting *setting)
{
    return setting && setting->timeline ? graph->timelines.items[setting->timeline - 1] : NULL;
}

size_t steps_until(const Timeline *timeline, double time)
{
    size_t low = 0;
    for (size_t high = timeline->steps.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (timeline->steps.items[middle].time <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t steps_until_tick(const Graph *graph, const Timeline *timeline, OrrTime time)
{
    const TimedValue *steps = timeline->steps.items;
    size_t taken = steps_until(timeline, (double)time / graph->ticks_per_second);
    while (taken > 0 && graph_ticks(graph, steps[taken - 1].time) > time)
        taken--;
    while (taken < timeline->steps.count && graph_ticks(graph, steps[taken].time) <= time)
        taken++;
    return taken;
}

double graph_next_change(const Graph *graph, double time)
{
    double next = INFINITY;
    for (size_t i = 0; i < graph->timelines.count; i++) {
        const Timeline *timeline = graph->timelines.items[i];
        size_t step = steps_until(timeline, nextafter(time, -INFINITY));
        if (step < timeline->steps.count)
            next = fmin(next, timeline->steps.items[step].time);
    }
    return next;
}

static double longest_convergence(const Graph *graph)
{
    double longest = 0;
    for (size_t i = 0; i < graph->stars.count; i++) {
        const Setting *setting = block_setting(graph->stars.items[i], "convergence");
        if (setting && setting->value.kind == VALUE_NUMBER && isfinite(setting->value.number))
            longest = fmax(longest, setting->value.number);
    }
    return longest;
}

bool graph_changes_within(const Graph *graph, double from, double to)
{
    if (!graph->timelines.count)
        return false;
    double convergence = longest_convergence(graph);
    return graph_next_change(graph, from > 0 || convergence > 0 ? from - convergence : DBL_MIN) < to;
}

static const char *what_can_change(const OrrRegistry *registry, Arena *arena)
{
    Text text = {arena};
    for (size_t i = 0; i < registry->stars.count; i++) {
        const OrrStarClass *star = registry->stars.items[i];
        if (star->changeable)
            text_format(&text, "%s%s (%s)", text.count ? ", " : "", star->implements ? star->implements : star->name,
                        star->changeable);
    }
    return text_string(&text);
}

/* One change may reach many blocks, and each in several ways. */
static bool is_refused(const Diagnostics *diagnostics, Place place)
{
    for (size_t i = 0; diagnostics && i < diagnostics->list.count; i++) {
        const Diagnostic *message = &diagnostics->list.items[i];
        if (message->code == CODE_CANNOT_CHANGE && message->place.line == place.line &&
            same(message->place.file, place.file))
            return true;
    }
    return false;
}

bool refuse_timeline(const Graph *graph, const Timeline *timeline, const char *reason, Diagnostics *diagnostics)
{
    const TimedValue *first = timeline->steps.items;
    if (is_refused(diagnostics, first->place))
        return false;
    SCRATCH_ARENA(scratch);
    return report_error(diagnostics, CODE_CANNOT_CHANGE, first->place,
                        "'%s' cannot change during a run, as %s. These can, and so can what only sets them: %s",
                        first->cause, reason, what_can_change(graph->registry, &scratch));
}
