/* Dates, clock times and durations as they are written. */
#ifndef TABLES_DATES_H
#define TABLES_DATES_H

#include "tables/choices.h"

enum { SECONDS_IN_DAY = 86400, DAY_OF_1970 = 25569 /* as spreadsheets number it */ };

typedef struct {
    double seconds;
    bool is_short; /* two parts and no AM or PM: read as hh:mm, though it may be mm:ss */
} ClockTime;

/* A date, a clock time, or both. */
typedef struct {
    int parts[3];    /* of the date, as they stand; a month's name puts them in the order year, month, day */
    DateOrder order; /* open unless the text shows it */
    bool has_date, has_clock, has_zone, has_dots, has_short_year;
    ClockTime clock;
    int zone; /* seconds east of UTC */
} Stamp;

/* ISO 8601, RFC 2822, asctime(), an access log's form, and dates with any of "/.-" or a month's English name. */
bool stamp_parse(const char *text, Stamp *stamp);
/* The order that alone gives a date, as with 13/01/2024; open if both do. */
DateOrder stamp_proven_order(const Stamp *stamp);
/* Its day since 1970; NaN if there is no such date. `order` is for a stamp whose own is open. */
double stamp_day(const Stamp *stamp, DateOrder order);
/* The same for a year from 1, and a month from 1 to 13. */
int days_since_1970(int year, int month, int day);

/* "00:03:20", "2 days 03:00:00", "1h 30m" or "PT3M20S". */
bool duration_parse(const char *text, ClockTime *duration);

#endif
