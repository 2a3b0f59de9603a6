#include "stats/percentile.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* With so many expected beyond a percentile, fewer than one sample in a hundred has none there. */
enum { LEAST_IN_TAIL = 5 };

bool percentile_of(double percent, Percentile *percentile)
{
    if (!(percent >= LEAST_PERCENTILE && percent <= GREATEST_PERCENTILE))
        return false;
    *percentile = (Percentile){0};
    snprintf(percentile->ending, sizeof percentile->ending, "p%.8g", percent);
    percentile->percent = strtod(percentile->ending + 1, NULL);
    char *point = strchr(percentile->ending, '.');
    if (point)
        *point = '_';
    return true;
}

bool is_usual_percentile(const Percentile *percentile)
{
    return word_index("p50 p95 p99", percentile->ending) >= 0;
}

size_t percentile_stem(const char *name, size_t length, Percentile *percentile)
{
    size_t start = length;
    while (start && (isdigit((unsigned char)name[start - 1]) || name[start - 1] == '_'))
        start--;
    Percentile found;
    char digits[sizeof found.ending] = "";
    if (!start || name[start - 1] != 'p' || (start > 1 && name[start - 2] != '_') || length - start >= sizeof digits)
        return SIZE_MAX;
    memcpy(digits, name + start, length - start);
    char *point = strchr(digits, '_');
    if (point)
        *point = '.';
    if (!percentile_of(strtod(digits, NULL), &found) || strlen(found.ending + 1) != length - start ||
        strncmp(found.ending + 1, name + start, length - start) != 0)
        return SIZE_MAX;
    if (percentile)
        *percentile = found;
    return start - 1;
}

bool are_sibling_percentiles(const char *name, const char *other)
{
    size_t stem = *name == *other ? percentile_stem(name, strlen(name), NULL) : SIZE_MAX;
    return stem != SIZE_MAX && strncmp(name, other, stem) == 0 && percentile_stem(other, strlen(other), NULL) == stem;
}

const char *percentile_name(Arena *arena, const char *sibling, const Percentile *percentile)
{
    return arena_format(arena, "%.*s%s", (int)percentile_stem(sibling, strlen(sibling), NULL), sibling,
                        percentile->ending);
}

OrrMetric percentile_metric(Arena *arena, const OrrMetric *sibling, const Percentile *percentile, bool is_main)
{
    OrrMetric metric = *sibling;
    size_t stem = percentile_stem(sibling->name, strlen(sibling->name), NULL);
    metric.name = percentile_name(arena, sibling->name, percentile);
    metric.doc = arena_format(arena, "The %.*s%s that %.8g%% do not exceed", (int)(stem ? stem - 1 : 0), sibling->name,
                              stem ? "" : "value", percentile->percent);
    metric.detail = !is_main || percentile->is_implicit;
    metric.quantile = percentile->percent / 100;
    metric.least_count = round(LEAST_IN_TAIL / fmin(metric.quantile, 1 - metric.quantile));
    return metric;
}
