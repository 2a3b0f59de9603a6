/* How stars add metrics to the run's table. */
#include "kernel/run_state.h"

#include <orrery/gathering.h>

static void add_group(void *star, const OrrMetrics *metrics, MetricGroup group)
{
    Run *run = run_of(star);
    if (run->has_started)
        orr_fail(star, NULL, "metrics can be added only in setup");
    if (!metrics->count)
        return;
    group.star = block_of(star);
    group.metrics =
        descriptor_items(run->metrics.arena, metrics->items, metrics->count, metrics->item_size, sizeof(OrrMetric));
    group.count = metrics->count;
    for (size_t i = 0; i < group.count; i++) {
        const char *fault = metric_fault(&group.metrics[i]);
        if (fault)
            orr_fail(star, NULL, "its metric '%s' %s", group.metrics[i].name, fault);
    }
    if (run->graph->percentiles.count)
        add_with_percentiles(star, group);
    else
        metric_table_add(&run->metrics, group);
}

void orr_add_metrics(void *star, const OrrMetrics *metrics, void *record, const char *label)
{
    add_group(star, metrics, (MetricGroup){.label = label, .record = record});
}

void orr_share_metrics(void *star, const OrrMetrics *metrics, void *record, const char *owner)
{
    add_group(star, metrics, (MetricGroup){.owner = owner, .record = record});
}

void orr_share_labelled_metrics(void *star, const OrrMetrics *metrics, void *record, const char *owner,
                                const char *label)
{
    add_group(star, metrics, (MetricGroup){.owner = owner, .label = label, .record = record});
}
