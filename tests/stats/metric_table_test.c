/* Readings of a record that is filled in by hand, with ten ticks to the second. */
#include "stats/metric_table.h"
#include "support/support.h"

typedef struct {
    OrrCount jobs;
    OrrLevel length;
    OrrHistogram waits;
} Desk;

enum { JOBS, RATE, LENGTH, LONGEST, WAIT, MEDIAN, READINGS };

static const OrrMetric desk_metrics[READINGS] = {
    {"jobs", ORR_FIELD(Desk, jobs)},
    {"rate", ORR_FIELD(Desk, jobs), ORR_RATE},
    {"length", ORR_FIELD(Desk, length)},
    {"longest", ORR_FIELD(Desk, length), ORR_MAX},
    {"wait", ORR_FIELD(Desk, waits)},
    {"median", ORR_FIELD(Desk, waits), ORR_QUANTILE, .quantile = 0.5, .whole = true},
};

static MetricTable table_of(Desk *desks, size_t count)
{
    MetricTable table = {test_arena(), 10};
    for (size_t i = 0; i < count; i++)
        metric_table_add(&table, (MetricGroup){.metrics = desk_metrics, .count = READINGS, .record = &desks[i]});
    return table;
}

static void serve(Desk *desk, OrrTime now, double length, double wait, uint64_t jobs)
{
    orr_count(&desk->jobs, (double)jobs);
    orr_level_set(&desk->length, now, length);
    orr_observe_many(&desk->waits, wait, jobs);
}

TEST(a_reset_forgets_everything_but_the_value_of_a_level)
{
    Desk desk = {0};
    MetricTable table = table_of(&desk, 1);
    double values[READINGS];
    serve(&desk, 0, 9, 100, 7);
    serve(&desk, 5, 2, 100, 1);
    metric_table_reset(&table, 10);
    serve(&desk, 20, 5, 3, 6);
    metric_table_read(&table, 40, values);
    assert_memory_equal(values, ((double[]){6, 6 / 3.0, (2 * 10 + 5 * 20) / 30.0, 5, 3, 3}), sizeof values);
    metric_table_read_instant(&table, values);
    assert_true(values[LENGTH] == 5 && isnan(values[JOBS]) && isnan(values[LONGEST]));
}

TEST(a_batch_holds_only_what_came_since_the_one_before)
{
    Desk desk = {0};
    MetricTable table = table_of(&desk, 1);
    double values[READINGS], weights[READINGS];
    serve(&desk, 0, 8, 1, 50);
    metric_table_read_batch(&table, 10, values, weights, NULL);
    serve(&desk, 15, 4, 7, 4);
    metric_table_read_batch(&table, 30, values, weights, NULL);
    assert_memory_equal(values, ((double[]){4, 4 / 2.0, (8 * 5 + 4 * 15) / 20.0, 8, 7, 7}), sizeof values);
    assert_memory_equal(weights, ((double[]){1, 2, 20, 0, 4, 4}), sizeof weights);
}

TEST(a_skipped_quantile_keeps_its_weight)
{
    Desk desk = {0};
    MetricTable table = table_of(&desk, 1);
    double values[READINGS], weights[READINGS];
    serve(&desk, 0, 1, 2, 3);
    metric_table_read_batch(&table, 10, values, weights, (bool[READINGS]){[MEDIAN] = true});
    assert_true(isnan(values[MEDIAN]) && weights[MEDIAN] == 3 && values[WAIT] == 2);
}

TEST(readings_are_numbered_across_records)
{
    Desk desks[3] = {0};
    MetricTable table = table_of(desks, COUNT_OF(desks));
    for (size_t i = 0; i < COUNT_OF(desks); i++) {
        assert_ptr_equal(metric_table_field(&table, i * READINGS + MEDIAN, ORR_TYPE_HISTOGRAM), &desks[i].waits);
        assert_null(metric_table_field(&table, i * READINGS + JOBS, ORR_TYPE_HISTOGRAM));
    }
    assert_null(metric_table_field(&table, COUNT_OF(desks) * READINGS, ORR_TYPE_COUNT));
}
