#include "stats/metric_table.h"

#include "base/invariant.h"

void metric_table_add(MetricTable *table, MetricGroup group)
{
    ASSERT(group.count > 0 && !table->batch_starts && !table->window_starts);
    for (size_t i = 0; i < group.count; i++)
        metric_prepare(&group.metrics[i], group.record, table->arena);
    group.first = table->reading_count;
    PUSH(table->arena, table->groups, group);
    table->reading_count += group.count;
}

static const MetricGroup *groups_end(const MetricTable *table)
{
    return table->groups.items + table->groups.count;
}

void metric_table_add_merged(MetricTable *table, const MergedPercentile *percentile)
{
    MergedRecord *record = ARENA_NEW(table->arena, MergedRecord, 1);
    record->percentile = percentile;
    record->parts = ARENA_NEW(table->arena, const void *, percentile->sources.count);
    for (size_t i = 0; i < percentile->sources.count; i++)
        record->parts[i] = metric_table_field(table, percentile->sources.items[i], percentile->metric.field.type);
    metric_table_add(table, (MetricGroup){.metrics = &percentile->metric, .count = 1, .record = record});
    table->merged_count++;
}

static void refresh_merged(const MetricTable *table)
{
    for (size_t i = table->groups.count - table->merged_count; i < table->groups.count; i++)
        merged_refresh(table->groups.items[i].record);
}

static MeasuredTime measured_until(const MetricTable *table, OrrTime now)
{
    ASSERT(now >= table->measuring_since);
    return (MeasuredTime){table->measuring_since, now, table->ticks_per_second};
}

void metric_table_reset(MetricTable *table, OrrTime now)
{
    for (const MetricGroup *group = table->groups.items; group < groups_end(table); group++)
        for (size_t i = 0; i < group->count; i++)
            metric_reset(&group->metrics[i], group->record, now);
    for (size_t i = 0; table->batch_starts && i < table->reading_count; i++)
        batch_start_clear(&table->batch_starts[i]);
    for (size_t i = 0; table->window_starts && i < table->reading_count; i++)
        batch_start_clear(&table->window_starts[i]);
    table->measuring_since = now;
}

void metric_table_read(const MetricTable *table, OrrTime now, double *values)
{
    refresh_merged(table);
    for (const MetricGroup *group = table->groups.items; group < groups_end(table); group++)
        for (size_t i = 0; i < group->count; i++)
            values[group->first + i] = metric_value(&group->metrics[i], group->record, measured_until(table, now));
}

static void read_since(MetricTable *table, BatchStart **starts, OrrTime now, double *values, double *weights,
                       const bool *skipped)
{
    refresh_merged(table);
    if (!*starts)
        *starts = ARENA_NEW(table->arena, BatchStart, table->reading_count);
    for (const MetricGroup *group = table->groups.items; group < groups_end(table); group++) {
        for (size_t i = 0, reading = group->first; i < group->count; i++, reading++) {
            BatchValue batch = metric_end_batch(&group->metrics[i], group->record, measured_until(table, now),
                                                &(*starts)[reading], skipped && skipped[reading] ? NULL : table->arena);
            values[reading] = batch.value;
            weights[reading] = batch.weight;
        }
    }
}

void metric_table_read_batch(MetricTable *table, OrrTime now, double *values, double *weights, const bool *skipped)
{
    read_since(table, &table->batch_starts, now, values, weights, skipped);
}

void metric_table_read_window(MetricTable *table, OrrTime now, double *values, double *weights, const bool *skipped)
{
    read_since(table, &table->window_starts, now, values, weights, skipped);
}

void metric_table_read_instant(const MetricTable *table, double *values)
{
    for (const MetricGroup *group = table->groups.items; group < groups_end(table); group++)
        for (size_t i = 0; i < group->count; i++)
            values[group->first + i] = metric_instant(&group->metrics[i], group->record);
}

const MetricGroup *metric_table_group(const MetricTable *table, size_t reading)
{
    if (reading >= table->reading_count)
        return NULL;
    const MetricGroup *group = table->groups.items;
    for (size_t span = table->groups.count; span > 1; span -= span / 2)
        if (group[span / 2].first <= reading)
            group += span / 2;
    return group;
}

const void *metric_table_field(const MetricTable *table, size_t reading, OrrType type)
{
    const MetricGroup *group = metric_table_group(table, reading);
    if (!group)
        return NULL;
    OrrField field = group->metrics[reading - group->first].field;
    return field.type == type ? (char *)group->record + field.offset : NULL;
}
