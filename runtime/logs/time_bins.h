/* Counting a log's arrivals by the hour, or by any other bin, over a day, a week or the whole log. */
#ifndef LOGS_TIME_BINS_H
#define LOGS_TIME_BINS_H

#include "logs/arrival_log.h"
#include "tables/dates.h"

enum { SECONDS_IN_WEEK = 7 * SECONDS_IN_DAY };

/* A period starts at midnight, and one of whole weeks on a Monday. Without a period, the first bin is that of the
 * earliest row. Plain times start at their 0. */
typedef struct {
    double length, period; /* seconds; the period is 0 if there is none */
    double origin;         /* by the log's clock */
    double from, to;       /* what the log covers, in seconds from the origin */
    size_t count;
    double *covered; /* the seconds of each bin that the log covers, in all its periods together */
} TimeBins;

/* The log must have its `clock`. What is wrong with `length` or `period` is blamed on `named_at`. */
bool bins_create(TimeBins *bins, Arena *arena, const ArrivalLog *log, double length, double period, Place named_at,
                 Diagnostics *diagnostics);
/* The arrivals in each bin: all, or those of one of the log's classes. */
#define ALL_CLASSES SIZE_MAX
double *bins_count(const TimeBins *bins, Arena *arena, const ArrivalLog *log, size_t job_class);
/* Arrivals a second, from such counts; 0 in a bin that the log does not cover. */
double *bins_rates(const TimeBins *bins, Arena *arena, const double *counts);

#endif
