/* Jobs whose ends are already known, in order of those ends. */
#ifndef QUEUEING_STAY_H
#define QUEUEING_STAY_H

#include "base/containers.h"

typedef struct {
    OrrTime end, entered;
    uint16_t job_class;
} Stay;

static inline bool ends_before(const Stay *a, const Stay *b)
{
    return a->end < b->end;
}

DEFINE_HEAP(stays, Stay, ends_before)

typedef VECTOR(Stay) StayHeap;

static inline void stay_heap_push(void *star, StayHeap *heap, Stay stay)
{
    STAR_RESERVE(star, *heap);
    stays_insert(heap->items, &heap->count, stay);
}

static inline void stay_heap_replace_first(StayHeap *heap, Stay stay)
{
    stays_replace_first(heap->items, heap->count, stay);
}

static inline void stay_heap_pop(StayHeap *heap)
{
    stays_take(heap->items, &heap->count);
}

#endif
