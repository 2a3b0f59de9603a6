/* The input as a capture with a filter, or as a log with classes; and then as a profile. */
#include "logs/time_bins.h"
#include "targets.h"

#include <math.h>

static bool read_log(const FuzzInput *input, ArrivalLog *log)
{
    LogRequest request = {.time = {.option = "time"},
                          .wants_sizes = true,
                          .wants_priorities = true,
                          .wants_clock = true,
                          .if_unordered = "",
                          .if_unused = "",
                          .filter = {"udp or tcp port 80"}};
    if (is_capture("input"))
        return log_from_capture(log, input->arena, "input", &request, input->diagnostics);
    Table table;
    if (!table_read(&table, input->arena, "input", NULL, (Place){0}, input->diagnostics))
        return false;
    request.class_column = table.column_count > 2 ? "3" : NULL;
    return log_from_table(log, input->arena, &table, &request);
}

static void count_in_bins(const FuzzInput *input, const ArrivalLog *log, double period)
{
    TimeBins bins;
    if (!bins_create(&bins, input->arena, log, SECONDS_IN_DAY / 4.0, period, (Place){0}, input->diagnostics))
        return;
    const double *counts = bins_count(&bins, input->arena, log, ALL_CLASSES);
    const double *rates = bins_rates(&bins, input->arena, counts);
    double sum = 0;
    for (size_t i = 0; i < bins.count; i++) {
        promise(rates[i] >= 0);
        sum += counts[i];
    }
    promise(sum == (double)log->arrivals.count);
}

bool fuzz_arrivals(const FuzzInput *input)
{
    ArrivalLog log;
    if (!read_log(input, &log))
        return false;
    for (size_t i = 0; i < log.arrivals.count; i++)
        promise(isfinite(log.arrivals.times[i]) && log.arrivals.times[i] >= (i ? log.arrivals.times[i - 1] : 0));
    count_in_bins(input, &log, 0);
    count_in_bins(input, &log, SECONDS_IN_WEEK);
    return true;
}
