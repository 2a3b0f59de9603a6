/* Dates and clock times as they are written. */
#ifndef TABLES_DATES_H
#define TABLES_DATES_H

#include "tables/choices.h"
#include "tables/durations.h"

#include <time.h>

enum { DAY_OF_1970 = 25569 /* as spreadsheets number it */ };

/* For a message about a date that does not exist. */
#define DATE_RANGE_NOTE (sizeof(time_t) < 8 ? " (this build knows the years 1902 to 2037)" : "")

/* A date, a clock time, or both. */
typedef struct {
    double days[ORDER_YEAR_FIRST + 1]; /* since 1970, by each order; NaN where that gives no day of the calendar */
    DateOrder order;                   /* open unless the text shows it */
    bool has_date, has_clock, has_zone, has_dots, has_short_year;
    ClockTime clock;
    int zone;           /* seconds east of UTC */
    size_t date_length; /* of the start of the text, if that alone gives the date */
} Stamp;

/* ISO 8601, RFC 2822, asctime(), an access log's form, and dates with any of "/.-" or a month's English name. */
bool stamp_parse(const char *text, Stamp *stamp);
/* The same, where `stamp` holds the text `before`. Most rows of a log have the date of the last. */
bool stamp_parse_after(const char *text, const char *before, Stamp *stamp);
/* The order that alone gives a date, as with 13/01/2024; open if both do. */
DateOrder stamp_proven_order(const Stamp *stamp);
/* Its day since 1970; NaN if there is no such date. `order` is for a stamp whose own is open. */
double stamp_day(const Stamp *stamp, DateOrder order);

#endif
