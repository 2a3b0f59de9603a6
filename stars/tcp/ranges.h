/* A set of sequence numbers as sorted, separate ranges: what a receiver holds out of order, or a sender knows it to. */
#ifndef TCP_RANGES_H
#define TCP_RANGES_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t start, end; /* `end` is the first number past it */
} SequenceRange;

/* Smaller than a VECTOR, as each connection has two of these. */
typedef struct {
    SequenceRange *items;
    uint32_t count, capacity;
} SequenceRanges;

/* Memory that never fails and that its owner frees, as orr_resize() gives. */
typedef struct {
    void *(*resize)(void *owner, void *memory, size_t count, size_t size);
    void *owner;
} RangeMemory;

/* Gives how many of the numbers are new to the set. */
uint64_t ranges_add(SequenceRanges *set, SequenceRange range, const RangeMemory *memory);
void ranges_drop_below(SequenceRanges *set, uint64_t number);
/* The index of the first range that ends after `number`, or the count if none does. */
uint32_t ranges_find(const SequenceRanges *set, uint64_t number);
/* How many of the set's numbers lie in `within`. */
uint64_t ranges_overlap(const SequenceRanges *set, SequenceRange within);
/* The first stretch from `number` on that is not in the set. Past the last range it ends at UINT64_MAX. */
SequenceRange ranges_gap(const SequenceRanges *set, uint64_t number);

static inline uint64_t lesser(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t greater(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

#endif
