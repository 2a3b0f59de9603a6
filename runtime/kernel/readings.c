/* The measurements of run.h: the stars settle, and then the run's table of metrics is read or reset. */
#include "kernel/guard.h"
#include "kernel/run_state.h"
#include "kernel/tick_watch.h"

typedef struct {
    Run *run;
    double *values, *weights;
    const bool *skipped;
} Readout;

static void settle(const Run *run)
{
    for (const Star *star = run->stars; star < stars_end(run); star++)
        if (star->block->star->settle)
            star->block->star->settle(star->state);
}

static void reset(void *context)
{
    Run *run = context;
    settle(run);
    metric_table_reset(&run->metrics, run->time);
    for (const Star *star = run->stars; star < stars_end(run); star++)
        if (star->block->star->reset)
            star->block->star->reset(star->state);
}

bool run_reset_statistics(Run *run)
{
    return run_guard(run, reset, run);
}

static void read_all(void *context)
{
    const Readout *readout = context;
    settle(readout->run);
    tick_watch_review(readout->run);
    metric_table_read(&readout->run->metrics, readout->run->time, readout->values);
}

bool run_read(Run *run, double *values)
{
    return run_guard(run, read_all, &(Readout){run, values});
}

void run_peek(const Run *run, double *values)
{
    metric_table_read(&run->metrics, run->time, values);
}

static void read_batch(void *context)
{
    const Readout *readout = context;
    settle(readout->run);
    metric_table_read_batch(&readout->run->metrics, readout->run->time, readout->values, readout->weights,
                            readout->skipped);
}

bool run_read_batch(Run *run, double *values, double *weights, const bool *skipped)
{
    return run_guard(run, read_batch, &(Readout){run, values, weights, skipped});
}

static void read_window(void *context)
{
    const Readout *readout = context;
    settle(readout->run);
    metric_table_read_window(&readout->run->metrics, readout->run->time, readout->values, readout->weights,
                             readout->skipped);
}

bool run_read_window(Run *run, double *values, double *weights, const bool *skipped)
{
    return run_guard(run, read_window, &(Readout){run, values, weights, skipped});
}

static void read_instant(void *context)
{
    const Readout *readout = context;
    settle(readout->run);
    metric_table_read_instant(&readout->run->metrics, readout->values);
}

bool run_read_instant(Run *run, double *values)
{
    return run_guard(run, read_instant, &(Readout){run, values});
}

const MetricGroup *run_metric_groups(const Run *run, size_t *count)
{
    *count = run->metrics.groups.count - run->metrics.merged_count;
    return run->metrics.groups.items;
}

size_t run_reading_count(const Run *run)
{
    return run->metrics.reading_count;
}

void run_add_merged(Run *run, const MergedPercentile *percentiles, size_t count)
{
    for (size_t i = 0; i < count; i++)
        metric_table_add_merged(&run->metrics, &percentiles[i]);
}

bool run_remark(const Run *run, size_t reading, Remark *remark)
{
    const OrrAnswer *answer = metric_table_field(&run->metrics, reading, ORR_TYPE_ANSWER);
    const OrrGauge *gauge = answer ? NULL : metric_table_field(&run->metrics, reading, ORR_TYPE_GAUGE);
    if (answer || gauge)
        *remark = answer ? remark_on_answer(answer) : remark_on_gauge(gauge);
    return answer || gauge;
}

const OrrHistogram *run_histogram(const Run *run, size_t reading)
{
    return metric_table_field(&run->metrics, reading, ORR_TYPE_HISTOGRAM);
}
