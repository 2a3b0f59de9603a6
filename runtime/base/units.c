/* Reading and writing units and quantities. */
#include "base/units.h"

#include "base/text.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const char *name;
    double value;
} Factor;

static const Factor times[] = {
    {"ps", 1e-12}, {"ns", 1e-9}, {"us", 1e-6}, {"\u00b5s", 1e-6}, {"\u03bcs", 1e-6}, {"ms", 1e-3},
    {"s", 1},      {"sec", 1},   {"min", 60},  {"h", 3600},       {"d", 86400},
};

static const Factor prefixes[] = {
    {"", 1},     {"k", 1e3},     {"K", 1e3},     {"M", 1e6},     {"G", 1e9},     {"T", 1e12},
    {"P", 1e15}, {"Ki", 0x1p10}, {"Mi", 0x1p20}, {"Gi", 0x1p30}, {"Ti", 0x1p40}, {"Pi", 0x1p50},
};

static const struct {
    const char *name;
    Quantity quantity;
} prefixed_units[] = {
    {"B", {1, {0, 1}}},       {"byte", {1, {0, 1}}},  {"bytes", {1, {0, 1}}},   {"Byte", {1, {0, 1}}},
    {"Bytes", {1, {0, 1}}},   {"b", {0.125, {0, 1}}}, {"bit", {0.125, {0, 1}}}, {"bits", {0.125, {0, 1}}},
    {"Bit", {0.125, {0, 1}}}, {"bps", {1, {-1, 1}}},  {"Bps", {8, {-1, 1}}},    {"Hz", {1, {-1, 0}}},
};

const char usual_units[] =
    "s ms us ns ps min h d B kB MB GB KiB MiB GiB bit bit/s kbit/s Mbit/s Gbit/s /s /min /h Hz %";

static bool simple_unit(const char *text, Quantity *unit)
{
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        if (same(text, times[i].name)) {
            *unit = (Quantity){times[i].value, DIMENSION_TIME};
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        if (!starts_with(text, prefixes[i].name))
            continue;
        for (size_t j = 0; j < COUNT_OF(prefixed_units); j++) {
            if (same(text + strlen(prefixes[i].name), prefixed_units[j].name)) {
                *unit = prefixed_units[j].quantity;
                unit->value *= prefixes[i].value;
                return true;
            }
        }
    }
    return false;
}

double dimension_scale(Dimension dimension)
{
    return dimension.data > 0 && dimension.time < 0 ? ldexp(1, 3 * dimension.data) : 1;
}

/* Multiplies `product`, which counts in bytes, by a factor such as "ms" or "s^2" to the power of `sign`. */
static bool multiply_by_factor(Quantity *product, const char *text, size_t length, int sign)
{
    enum { GREATEST_POWER = 50 };
    char name[16] = "";
    if (length >= sizeof name)
        return false;
    memcpy(name, text, length);
    long power = 1;
    char *caret = strchr(name, '^');
    if (caret) {
        char *end;
        power = strtol(caret + 1, &end, 10);
        if (end == caret + 1 || *end || power < 1 || power > GREATEST_POWER)
            return false;
        *caret = '\0';
    }
    Quantity factor;
    if (!simple_unit(name, &factor))
        return false;
    long time = product->dimension.time + sign * power * factor.dimension.time;
    long data = product->dimension.data + sign * power * factor.dimension.data;
    double value = pow(factor.value / dimension_scale(factor.dimension), (double)power);
    product->value = sign > 0 ? product->value * value : product->value / value;
    product->dimension = (Dimension){(int8_t)time, (int8_t)data};
    return labs(time) <= GREATEST_POWER && labs(data) <= GREATEST_POWER;
}

bool unit_parse(const char *text, Quantity *unit)
{
    Quantity product = {1, DIMENSION_NONE};
    if (!text || !*text || same(text, "%")) {
        *unit = (Quantity){text && *text ? 0.01 : 1, DIMENSION_NONE};
        return true;
    }
    text += starts_with(text, "1/");
    for (const char *at = text; *at;) {
        int sign = *at == '/' ? -1 : 1;
        at += *at == '/' || (at > text && *at == '*');
        size_t length = strcspn(at, "*/");
        if (!multiply_by_factor(&product, at, length, sign))
            return false;
        at += length;
    }
    *unit = (Quantity){product.value * dimension_scale(product.dimension), product.dimension};
    return true;
}

static double rounded(double value, int digits)
{
    char text[40];
    snprintf(text, sizeof text, "%.*g", digits, value);
    return strtod(text, NULL);
}

Quantity quantity_of(double number, Quantity unit)
{
    double value = number * unit.value;
    bool decimal = unit.value != 1 && unit.value == pow(10, round(log10(unit.value)));
    if (decimal && rounded(number, 15) == number)
        value = rounded(value, 15);
    return (Quantity){value, unit.dimension};
}

bool quantity_parse(const char *text, Quantity *quantity)
{
    char *end;
    double number = strtod(text, &end);
    size_t length = (size_t)(end - text);
    bool overflowed = isinf(number) && strcspn(text, "iI") >= length;
    if (length == 0 || isnan(number) || overflowed || strcspn(text, "xX") < length)
        return false;
    while (isspace((unsigned char)*end))
        end++;
    char name[48] = "";
    length = strlen(end);
    while (length > 0 && isspace((unsigned char)end[length - 1]))
        length--;
    if (length >= sizeof name)
        return false;
    memcpy(name, end, length);
    Quantity unit;
    if (!unit_parse(name, &unit))
        return false;
    *quantity = quantity_of(number, unit);
    return true;
}

static const char *power_text(Arena *arena, const char *unit, int power)
{
    return abs(power) == 1 ? unit : arena_format(arena, "%s^%d", unit, abs(power));
}

const char *dimension_unit(Arena *arena, Dimension dimension)
{
    const char *data = power_text(arena, dimension_scale(dimension) == 1 ? "B" : "bit", dimension.data);
    const char *time = power_text(arena, "s", dimension.time);
    if (dimension.data == 0)
        return dimension.time == 0 ? "" : dimension.time > 0 ? time : arena_format(arena, "1/%s", time);
    if (dimension.time == 0)
        return dimension.data > 0 ? data : arena_format(arena, "1/%s", data);
    if (dimension.data > 0)
        return arena_format(arena, "%s%c%s", data, dimension.time > 0 ? '*' : '/', time);
    return arena_format(arena, "%s%s/%s", dimension.time > 0 ? "" : "1/", time, data);
}

const char *dimension_name(Arena *arena, Dimension dimension)
{
    if (dimension_equal(dimension, DIMENSION_NONE))
        return "a plain number";
    if (dimension_equal(dimension, DIMENSION_TIME))
        return "a time";
    if (dimension_equal(dimension, DIMENSION_SIZE))
        return "a size";
    if (dimension_equal(dimension, DIMENSION_BIT_RATE))
        return "a bit rate";
    if (dimension_equal(dimension, DIMENSION_FREQUENCY))
        return "a rate";
    return arena_format(arena, "a quantity in %s", dimension_unit(arena, dimension));
}

const char time_unit_names[] = "ps ns us ms s min h d";

/* clang-format off */
#define SHOWN_IN(name) {"s in " name, "1/s in " name}
/* clang-format on */

const char *shown_unit(const char *unit, const char *time_unit)
{
    static const char *const shown[][2] = {SHOWN_IN("ps"), SHOWN_IN("ns"),  SHOWN_IN("us"), SHOWN_IN("ms"),
                                           SHOWN_IN("s"),  SHOWN_IN("min"), SHOWN_IN("h"),  SHOWN_IN("d")};
    int kind = unit && time_unit ? word_index("s 1/s", unit) : -1;
    int row = kind < 0 ? -1 : word_index(time_unit_names, time_unit);
    return row < 0 ? unit : shown[row][kind];
}

double shown_unit_size(const char *unit, const char *time_unit)
{
    Quantity time;
    if (shown_unit(unit, time_unit) == unit || !simple_unit(time_unit, &time))
        return 1;
    return same(unit, "s") ? time.value : 1 / time.value;
}

/* The greatest prefix that leaves a number of at least 1. */
static Factor prefix_for(double magnitude, const char *unit)
{
    static const Factor ladder[] = {{"p", 1e-12}, {"n", 1e-9}, {"u", 1e-6}, {"m", 1e-3}, {"", 1},
                                    {"k", 1e3},   {"M", 1e6},  {"G", 1e9},  {"T", 1e12}};
    enum { PLAIN = 4 };
    size_t rung = PLAIN;
    if (same(unit, "s"))
        while (rung > 0 && magnitude > 0 && magnitude < ladder[rung].value)
            rung--;
    if (same(unit, "B") || same(unit, "bit/s"))
        while (rung + 1 < COUNT_OF(ladder) && isfinite(magnitude) && magnitude >= ladder[rung + 1].value)
            rung++;
    return ladder[rung];
}

QuantityText quantity_text(double value, const char *unit, int digits)
{
    unit = unit ? unit : "";
    digits = digits < 1 ? 1 : digits > 17 ? 17 : digits;
    bool percent = same(unit, "%"), reciprocal = starts_with(unit, "1/");
    Factor prefix = percent ? (Factor){"", 0.01} : prefix_for(fabs(rounded(value, digits)), unit);
    const char *time_unit = strstr(unit, "s in ");
    if (time_unit) {
        unit = time_unit + strlen("s in ");
        prefix = (Factor){reciprocal ? "/" : "", shown_unit_size(reciprocal ? "1/s" : "s", unit)};
    }
    double number = value == 0 ? 0 : value / prefix.value;
    /* Whole digits are kept: 108139 reads better than 1.081e+05. */
    bool whole = fabs(rounded(number, digits)) >= pow(10, digits) && fabs(number) < 1e15;
    QuantityText result;
    snprintf(result.text, sizeof result.text, "%.*g%s%s%.24s", whole ? 15 : digits, whole ? round(number) : number,
             !*unit || percent || reciprocal ? "" : " ", prefix.name, unit + (reciprocal && !time_unit));
    return result;
}
