/* The values that a parameter allows, written as an interval: "(0, inf]". */
#ifndef GRAPH_RANGE_H
#define GRAPH_RANGE_H

#include <stdbool.h>

typedef struct {
    double low, high;
    bool has_low, has_high; /* whether it includes each end */
} Range;

/* NULL allows every finite number. */
bool range_parse(const char *text, Range *range);
bool range_holds(const Range *range, double value);

#endif
