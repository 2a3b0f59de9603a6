/* Durations that are written in several parts. */
#ifndef TABLES_DURATIONS_H
#define TABLES_DURATIONS_H

#include <stdbool.h>

enum { SECONDS_IN_DAY = 86400 };

typedef struct {
    double seconds;
    bool is_short; /* two parts and no AM or PM: read as hh:mm, though it may be mm:ss */
} ClockTime;

/* "00:03:20", "2 days 03:00:00", "1h 30m" or "PT3M20S". */
bool duration_parse(const char *text, ClockTime *duration);
/* Moves past ".25" or ",25" and gives its value; 0 if there is none. */
double take_fraction(const char **at);

#endif
