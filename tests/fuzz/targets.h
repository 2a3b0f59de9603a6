/* Fuzz targets: each hands arbitrary bytes to one of our parsers, and aborts if a promise is broken. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "base/diagnostics.h"

#include <stdlib.h>

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const char *bytes;
    size_t size;
    char *text; /* the bytes, decoded; NULL for a target that takes any bytes, as the file "input" */
} FuzzInput;

/* Whether the input was accepted. */
typedef bool FuzzTarget(const FuzzInput *input);

FuzzTarget fuzz_expression, fuzz_store, fuzz_table, fuzz_table_file, fuzz_arrivals, fuzz_network, fuzz_model, fuzz_jmt,
    fuzz_transfers, fuzz_fabric, fuzz_lesson, fuzz_groups, fuzz_prices;

/* NULL if there is no such target. Its name is also that of its folder of seeds. */
FuzzTarget *fuzz_target_named(const char *name);
/* Whatever is refused must have a message. */
bool fuzz_try(FuzzTarget *target, const char *bytes, size_t size);

static inline void promise(bool holds)
{
    if (!holds)
        abort();
}

#endif
