#include "tables/spelling.h"

#include "base/text.h"
#include "base/units.h"

#include <ctype.h>
#include <stdio.h>

/* What means the same in any letter case. */
static const char *usual_spelling(const char *lower)
{
    static const char *const spellings[][2] = {
        {"ns", "ns nsec nsecs nanos nanosecond nanoseconds"},
        {"us", "us usec usecs micros microsecond microseconds \u00b5sec \u03bcsec"},
        {"ms", "ms msec msecs millis millisec millisecs millisecond milliseconds"},
        {"s", "s sec secs second seconds"},
        {"min", "min mins minute minutes"},
        {"h", "h hr hrs hour hours"},
        {"d", "d day days"},
        {"B", "byte bytes octet octets"},
        {"kB", "kbyte kbytes kilobyte kilobytes"},
        {"MB", "mbyte mbytes megabyte megabytes"},
        {"GB", "gbyte gbytes gigabyte gigabytes"},
        {"KiB", "kib kibibytes"},
        {"MiB", "mib mebibytes"},
        {"GiB", "gib gibibytes"},
        {"bit", "bit bits"},
        {"kbit", "kbit kbits kilobit kilobits"},
        {"Mbit", "mbit mbits megabit megabits"},
        {"Gbit", "gbit gbits gigabit gigabits"},
        {"Tbit", "tbit tbits terabit terabits"},
        {"bit/s", "bps"},
        {"kbit/s", "kbps"},
        {"Mbit/s", "mbps"},
        {"Gbit/s", "gbps"},
        {"Tbit/s", "tbps"},
        {"1/s", "hz rps qps pps tps"},
    };
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (word_index(spellings[i][1], lower) >= 0)
            return spellings[i][0];
    return NULL;
}

static SpelledUnit copy_of(const char *text, size_t length)
{
    SpelledUnit unit = {{0}};
    if (length < sizeof unit.text)
        memcpy(unit.text, text, length);
    return unit;
}

static SpelledUnit lowered(const char *text)
{
    SpelledUnit lower = copy_of(text, strlen(text));
    for (char *at = lower.text; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return lower;
}

/* "mBps" is left alone: it is not "mbps". */
static SpelledUnit respelled_word(const char *word)
{
    if (unit_parse(word, &(Quantity){0}))
        return copy_of(word, strlen(word));
    const char *usual = strstr(word, "Bps") ? NULL : usual_spelling(lowered(word).text);
    return copy_of(usual ? usual : "", usual ? strlen(usual) : 0);
}

static bool is_time(const char *unit)
{
    Quantity quantity;
    return unit_parse(unit, &quantity) && dimension_equal(quantity.dimension, DIMENSION_TIME);
}

/* "kbit/sec", "Mbit_s", "bytes per second", "per hour" and "calls/h". */
static SpelledUnit respelled_rate(char *text)
{
    static const char counted[] = "1 packets pkts requests req jobs calls customers arrivals events";
    const char *words[4] = {0};
    size_t count = 0;
    bool divides = strchr(text, '/') != NULL;
    for (char *word = NULL; count < COUNT_OF(words) && (word = strsep(&text, " _/-"));)
        if (same(lowered(word).text, "per"))
            divides = true;
        else if (*word)
            words[count++] = word;
    SpelledUnit rate = {{0}};
    if (count < 1 || count > 2)
        return rate;
    SpelledUnit time = respelled_word(words[count - 1]), amount = respelled_word(count == 2 ? words[0] : "");
    bool is_count = divides && (count == 1 || word_index(counted, lowered(words[0]).text) >= 0);
    bool is_amount = *amount.text && !is_time(amount.text) && (divides || strstr(amount.text, "bit"));
    if (is_time(time.text) && (is_count || is_amount))
        snprintf(rate.text, sizeof rate.text, "%.20s/%.20s", is_count ? "1" : amount.text, time.text);
    return unit_parse(rate.text, &(Quantity){0}) ? rate : (SpelledUnit){{0}};
}

SpelledUnit unit_spelled(const char *text, size_t length)
{
    SpelledUnit written = copy_of(text, length);
    if (word_index("kb mb gb tb Kb Mb Gb Tb", written.text) >= 0) {
        if (islower((unsigned char)*text))
            snprintf(written.text, sizeof written.text, "%cB", *text == 'k' ? 'k' : toupper((unsigned char)*text));
        written.is_doubtful = true;
        return written;
    }
    SpelledUnit unit = respelled_word(written.text);
    return *unit.text ? unit : respelled_rate(written.text);
}
