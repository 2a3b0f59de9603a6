/* A set of sequence numbers as sorted, separate ranges: what a receiver holds out of order, or a sender knows it to. */
#ifndef TCP_RANGES_H
#define TCP_RANGES_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t start, end; /* `end` is the first number past it */
} SequenceRange;

/* In recovery a set changes at three places: its front, its back, and one between them that creeps forward with the
 * repairs. There is free room at each, so that no change moves more than a few ranges. */
typedef struct {
    uint32_t first;          /* the free places before the first range */
    uint32_t split, vacant;  /* after so many ranges come so many free places */
    uint32_t capacity;       /* of `items` */
    uint64_t mark, below_it; /* the last question to ranges_count_below(), and its answer as of now */
    SequenceRange items[];
} RangeStore;

/* Small, as each connection has two of these and most never use them. */
typedef struct {
    RangeStore *store;
    uint32_t count;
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
/* How many of the set's numbers lie in `within`. It takes a step for each range there. */
uint64_t ranges_overlap(const SequenceRanges *set, SequenceRange within);
/* How many lie below `number`. It takes a step for each range between that and the number last asked about. */
uint64_t ranges_count_below(SequenceRanges *set, uint64_t number);
/* The first stretch from `number` on that is not in the set. Past the last range it ends at UINT64_MAX. */
SequenceRange ranges_gap(const SequenceRanges *set, uint64_t number);

static inline SequenceRange *ranges_at(const SequenceRanges *set, uint32_t index)
{
    RangeStore *store = set->store;
    return &store->items[store->first + index + (index < store->split ? 0 : store->vacant)];
}

/* An empty set in the memory of another. */
static inline SequenceRanges ranges_reuse(SequenceRanges set)
{
    return (SequenceRanges){set.store};
}

static inline uint64_t lesser(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t greater(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

#endif
