#include "logs/time_bins.h"

#include "base/limits.h"

#include <math.h>

enum { FEW_ROWS = 2 };

/* In bins from the origin. A time written as a multiple of the bin must not fall short of it by rounding. */
static double position_of(const TimeBins *bins, double clock)
{
    return (clock - bins->origin) / bins->length * (1 + 1e-14);
}

static bool is_multiple(double whole, double part)
{
    return whole / part >= 0.5 && fabs(whole / part - round(whole / part)) < 1e-9 * whole / part;
}

static double round_down(double time, double step)
{
    return floor(time / step) * step;
}

static double find_origin(const TimeBins *bins, InstantKind kind, double earliest)
{
    if (kind == INSTANTS_ELAPSED)
        return fmin(0, round_down(earliest, bins->period > 0 ? bins->period : bins->length));
    double midnight = round_down(earliest, SECONDS_IN_DAY);
    if (bins->period == 0)
        return midnight + round_down(earliest - midnight, bins->length);
    return is_multiple(bins->period, SECONDS_IN_WEEK) ? round_down(earliest, SECONDS_IN_WEEK) : midnight;
}

/* The mean step between the different times at one end of the log; infinite if all are the same. */
static double gap_at_end(const OrrArrivals *arrivals, bool is_last)
{
    enum { STEPS = 20 };
    double end = arrivals->times[is_last ? arrivals->count - 1 : 0], reached = end, steps = 0;
    for (size_t i = 1; i < arrivals->count && steps < STEPS; i++) {
        double time = arrivals->times[is_last ? arrivals->count - 1 - i : i];
        steps += time != reached;
        reached = time;
    }
    return steps > 0 ? fabs(reached - end) / steps : INFINITY;
}

/* Whether the log's other days are as good as empty between these positions, as a shop's are before it opens. */
static bool is_quiet_daily(const TimeBins *bins, const ArrivalLog *log, double from, double to)
{
    const OrrArrivals *arrivals = &log->arrivals;
    double days = floor((arrivals->times[arrivals->count - 1] - arrivals->times[0]) / SECONDS_IN_DAY), rows = 0;
    if (log->kind == INSTANTS_ELAPSED || days == 0)
        return false;
    double start = bins->origin + from * bins->length, length = (to - from) * bins->length;
    for (size_t i = 0; i < arrivals->count; i++) {
        double since = log->clock[i] - start - round_down(log->clock[i] - start, SECONDS_IN_DAY);
        rows += since > 1e-6 && since < length - 1e-6;
    }
    return rows <= FEW_ROWS * days;
}

/* A log does not say when its recording began and ended. It is taken to cover its first and last bins whole, unless
 * more than a few rows are to be expected in what is left of them. Each row stands for the gap that follows it. */
static void cover(TimeBins *bins, const ArrivalLog *log, double first, double last)
{
    double first_gap = gap_at_end(&log->arrivals, false) / bins->length, from = floor(first);
    double last_gap = gap_at_end(&log->arrivals, true) / bins->length, to = floor(last) + 1;
    if (first - from > FEW_ROWS * first_gap && !is_quiet_daily(bins, log, from, first))
        from = fmin(first, from + 1 - first_gap);
    if (to - last > FEW_ROWS * last_gap && !is_quiet_daily(bins, log, last, to))
        to = last + last_gap;
    bins->from = from * bins->length;
    bins->to = to * bins->length;
    double count = (double)bins->count, rounds = floor(to / count) - floor(from / count);
    for (size_t i = 0; i < bins->count; i++) {
        double before_from = fmin(fmax(fmod(from, count) - (double)i, 0), 1);
        double before_to = fmin(fmax(fmod(to, count) - (double)i, 0), 1);
        bins->covered[i] = (rounds + before_to - before_from) * bins->length;
    }
}

static void warn_of_uncovered_bins(const TimeBins *bins, const ArrivalLog *log, Diagnostics *diagnostics)
{
    size_t uncovered = 0;
    for (size_t i = 0; i < bins->count; i++)
        uncovered += bins->covered[i] == 0;
    if (uncovered > 0)
        report_warning(diagnostics, CODE_ASSUMED, (Place){log->path},
                       "the log covers only %zu of the period's %zu bins; the others get a rate of 0",
                       bins->count - uncovered, bins->count);
}

/* Where chance cannot explain them, they are days off or holes in the log. */
static void warn_of_empty_periods(const TimeBins *bins, const ArrivalLog *log, Diagnostics *diagnostics)
{
    enum { ROWS_IN_A_BUSY_PERIOD = 10 };
    double latest = 0, busy = 0, empty = 0;
    for (size_t i = 0; i < log->arrivals.count; i++) {
        double period = floor(position_of(bins, log->clock[i]) / (double)bins->count);
        if (i > 0 && period <= latest)
            continue;
        empty += i > 0 ? period - latest - 1 : 0;
        busy++;
        latest = period;
    }
    if (empty > 0 && (double)log->arrivals.count >= ROWS_IN_A_BUSY_PERIOD * busy)
        report_warning(diagnostics, CODE_ASSUMED, (Place){log->path},
                       "%.0f of the log's %.0f periods have no row; they count as quiet, which lowers every rate%s",
                       empty, empty + busy,
                       bins->period == SECONDS_IN_DAY ? "; for days off, take a period of 7d" : "");
}

bool bins_create(TimeBins *bins, Arena *arena, const ArrivalLog *log, double length, double period, Place named_at,
                 Diagnostics *diagnostics)
{
    *bins = (TimeBins){length, period};
    if (period > 0 && !is_multiple(period, length))
        return report_error(diagnostics, CODE_PARAMETER_CONFLICT, named_at,
                            "a period of %s is no whole number of bins of %s", quantity_text(period, "s", 6).text,
                            quantity_text(length, "s", 6).text);
    double earliest = INFINITY, latest = -INFINITY;
    for (size_t i = 0; i < log->arrivals.count; i++) {
        earliest = fmin(earliest, log->clock[i]);
        latest = fmax(latest, log->clock[i]);
    }
    bins->origin = fmin(earliest, find_origin(bins, log->kind, earliest));
    double last = position_of(bins, latest), count = period > 0 ? round(period / length) : floor(last) + 1;
    if (!(count <= LIMIT_TIME_BINS && last < 1e12))
        return report_error(diagnostics, CODE_OVER_LIMIT, named_at,
                            "bins of %s are too short: there would be more than the limit of %d",
                            quantity_text(length, "s", 6).text, LIMIT_TIME_BINS);
    bins->count = (size_t)count;
    bins->covered = ARENA_NEW(arena, double, bins->count);
    cover(bins, log, position_of(bins, earliest), last);
    if (period > 0) {
        warn_of_uncovered_bins(bins, log, diagnostics);
        warn_of_empty_periods(bins, log, diagnostics);
    }
    return true;
}

double *bins_count(const TimeBins *bins, Arena *arena, const ArrivalLog *log, size_t job_class)
{
    double *counts = ARENA_NEW(arena, double, bins->count);
    for (size_t i = 0; i < log->arrivals.count; i++)
        if (job_class == ALL_CLASSES || log->arrivals.classes[i] == job_class)
            counts[(uint64_t)position_of(bins, log->clock[i]) % bins->count]++;
    return counts;
}

double *bins_rates(const TimeBins *bins, Arena *arena, const double *counts)
{
    double *rates = ARENA_NEW(arena, double, bins->count);
    for (size_t i = 0; i < bins->count; i++)
        rates[i] = bins->covered[i] > 0 ? counts[i] / bins->covered[i] : 0;
    return rates;
}
