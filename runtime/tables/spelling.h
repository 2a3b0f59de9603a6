/* Units as people spell them in tables, where the model's language is stricter. */
#ifndef TABLES_SPELLING_H
#define TABLES_SPELLING_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char text[48];    /* as unit_parse() reads it; empty if it is no unit */
    bool is_doubtful; /* "kb" is taken for kilobytes and "Mb" for megabits, but either may be meant */
} SpelledUnit;

/* Of "msec", "Hours", "MBPS", "kilobytes", "bytes_per_sec" or "calls/hour". */
SpelledUnit unit_spelled(const char *text, size_t length);

#endif
