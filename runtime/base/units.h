/* Units and dimensions. Quantities are held in base units: s, B, bit/s and 1/s. */
#ifndef BASE_UNITS_H
#define BASE_UNITS_H

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

/* Powers of time and of data. Data counts in bytes, but in bits wherever it is divided by time (data > 0 and
 * time < 0), so that a value never needs converting on its way to a parameter or a metric. */
typedef struct {
    int8_t time, data;
} Dimension;

#define DIMENSION_NONE ((Dimension){0, 0})
#define DIMENSION_TIME ((Dimension){1, 0})
#define DIMENSION_SIZE ((Dimension){0, 1})
#define DIMENSION_BIT_RATE ((Dimension){-1, 1})
#define DIMENSION_FREQUENCY ((Dimension){-1, 0})

static inline bool dimension_equal(Dimension a, Dimension b)
{
    return a.time == b.time && a.data == b.data;
}

typedef struct {
    double value; /* in the base unit of its dimension */
    Dimension dimension;
} Quantity;

/* Those that an editor offers, with spaces between them. */
extern const char usual_units[];

/* One of a unit such as "ms", "KiB", "Mbps", "Mbit/s", "1/min" or "%". NULL and "" are the plain number 1. */
bool unit_parse(const char *text, Quantity *unit);
/* A number with an optional unit: "155 Mbit/s", "60%", "inf". */
bool quantity_parse(const char *text, Quantity *quantity);
/* So many of a unit. Decimal prefixes add no rounding error: 9 ms is exactly the double 0.009. */
Quantity quantity_of(double number, Quantity unit);
/* Eight to the power of `data` where a dimension counts in bits, and otherwise 1. */
double dimension_scale(Dimension dimension);
/* The base unit: "s", "B", "bit/s", "1/s", "" or a product such as "s^2". */
const char *dimension_unit(Arena *arena, Dimension dimension);
/* For messages: "a time", "a size", "a bit rate", "a plain number". */
const char *dimension_name(Arena *arena, Dimension dimension);

/* For people: so many significant digits, and the prefix that suits, as in "155 Mbit/s". `unit` is a base unit, "%"
 * for a fraction, NULL, or what shown_unit() gives. quantity_parse() reads the result back. */
typedef struct {
    char text[64];
} QuantityText;
QuantityText quantity_text(double value, const char *unit, int digits);

/* The words that a universe's `time_unit` takes, with spaces between them. */
extern const char time_unit_names[];
/* What has quantity_text() give seconds in that unit of time, and a rate for each of it. Any other unit is given back,
 * as all are if `time_unit` is NULL or none of those words. */
const char *shown_unit(const char *unit, const char *time_unit);
/* How many of the base unit one of those stands for. */
double shown_unit_size(const char *unit, const char *time_unit);

#endif
