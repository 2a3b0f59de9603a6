#include "tables/durations.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

enum { LONGEST_FIELD = 9, LONGEST_FRACTION = 30 };

static size_t count_digits(const char *at)
{
    return strspn(at, "0123456789");
}

static bool take(const char **at, const char *word)
{
    bool is_there = strncasecmp(*at, word, strlen(word)) == 0;
    *at += is_there ? strlen(word) : 0;
    return is_there;
}

static void skip_spaces(const char **at)
{
    while (take(at, " ") || take(at, "\u202f") || take(at, "\u00a0"))
        continue;
}

static bool take_whole(const char **at, double *number)
{
    size_t length = count_digits(*at);
    if (!length || length > LONGEST_FIELD)
        return false;
    *number = (double)strtol(*at, NULL, 10);
    *at += length;
    return true;
}

double take_fraction(const char **at)
{
    size_t length = **at == '.' || **at == ',' ? count_digits(*at + 1) : 0;
    if (!length || length > LONGEST_FRACTION)
        return 0;
    double digits = strtod(*at + 1, NULL);
    *at += 1 + length;
    return digits / pow(10, (double)length);
}

static bool take_sixtieths(const char **at, double *number)
{
    return **at == ':' && count_digits(*at + 1) == 2 && take(at, ":") && take_whole(at, number);
}

static bool take_clock(const char **at, ClockTime *clock)
{
    double hours = 0, minutes = 0, seconds = 0;
    if (!take_whole(at, &hours) || !take_sixtieths(at, &minutes))
        return false;
    bool is_short = !take_sixtieths(at, &seconds);
    const char *before = *at;
    double fraction = take_fraction(at);
    if (is_short && *at > before) /* only seconds have fractions */
        *clock = (ClockTime){60 * hours + minutes + fraction};
    else
        *clock = (ClockTime){3600 * hours + 60 * minutes + seconds + fraction, is_short};
    return minutes < 60 && seconds <= 60;
}

/* A lone "5m" is not taken for minutes. ISO 8601's months and years have no fixed length. */
static bool parse_parts(const char *at, double *seconds)
{
    static const struct {
        const char *name;
        double seconds;
    } units[] = {{"d", SECONDS_IN_DAY}, {"h", 3600}, {"ms", 1e-3}, {"min", 60}, {"m", 60}, {"sec", 1}, {"s", 1}};
    bool is_iso = take(&at, "p"), allows_minutes = !is_iso;
    size_t count = 0;
    for (*seconds = 0; *at; count++) {
        double number = 0;
        allows_minutes |= is_iso && take(&at, "t");
        if (!take_whole(&at, &number))
            return false;
        number += take_fraction(&at);
        skip_spaces(&at);
        size_t unit = 0;
        while (unit < COUNT_OF(units) && !take(&at, units[unit].name))
            unit++;
        if (unit == COUNT_OF(units) || (unit > 0 && !allows_minutes))
            return false;
        *seconds += number * units[unit].seconds;
        skip_spaces(&at);
    }
    return count > (allows_minutes && is_iso ? 0 : 1);
}

/* As pandas, Python, Slurm and .NET write them before a clock time. */
static double take_days(const char **at)
{
    const char *end = *at;
    double days = 0;
    if (!take_whole(&end, &days) || !(take(&end, " days") || take(&end, " day") || take(&end, "-") || take(&end, ".")))
        return 0;
    *at = end + strspn(end, ", ");
    return days;
}

bool duration_parse(const char *text, ClockTime *duration)
{
    *duration = (ClockTime){0};
    if (!strchr(text, ':'))
        return parse_parts(text, &duration->seconds);
    double sign = take(&text, "-") ? -1 : 1, days = take_days(&text);
    if (!take_clock(&text, duration) || *text || (days > 0 && sign < 0))
        return false;
    *duration = (ClockTime){sign * (days * SECONDS_IN_DAY + duration->seconds), duration->is_short && days == 0};
    return true;
}
