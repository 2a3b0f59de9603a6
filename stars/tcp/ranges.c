/* Sets of sequence numbers. */
#include "ranges.h"

#include <string.h>

uint32_t ranges_find(const SequenceRanges *set, uint64_t number)
{
    uint32_t low = 0, high = set->count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (set->items[middle].end > number)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Moves the ranges from index `from` on, so that they begin at index `to`. */
static void move_tail(SequenceRanges *set, uint32_t from, uint32_t to)
{
    if (from != to && from < set->count)
        memmove(set->items + to, set->items + from, (set->count - from) * sizeof(SequenceRange));
    set->count = set->count - from + to;
}

uint64_t ranges_add(SequenceRanges *set, SequenceRange range, const RangeMemory *memory)
{
    if (set->count == set->capacity) {
        set->capacity = set->capacity ? 2 * set->capacity : 4;
        set->items = memory->resize(memory->owner, set->items, set->capacity, sizeof(SequenceRange));
    }
    uint32_t first = range.start ? ranges_find(set, range.start - 1) : 0, past = first;
    uint64_t known = 0;
    for (; past < set->count && set->items[past].start <= range.end; past++) {
        SequenceRange touching = set->items[past];
        known += touching.end - touching.start;
        range = (SequenceRange){lesser(range.start, touching.start), greater(range.end, touching.end)};
    }
    move_tail(set, past, first + 1);
    set->items[first] = range;
    return range.end - range.start - known;
}

void ranges_drop_below(SequenceRanges *set, uint64_t number)
{
    move_tail(set, ranges_find(set, number), 0);
    if (set->count)
        set->items[0].start = greater(set->items[0].start, number);
}

uint64_t ranges_overlap(const SequenceRanges *set, SequenceRange within)
{
    if (within.start >= within.end)
        return 0;
    uint64_t total = 0;
    for (uint32_t i = ranges_find(set, within.start); i < set->count && set->items[i].start < within.end; i++)
        total += lesser(set->items[i].end, within.end) - greater(set->items[i].start, within.start);
    return total;
}

SequenceRange ranges_gap(const SequenceRanges *set, uint64_t number)
{
    uint32_t i = ranges_find(set, number);
    if (i < set->count && set->items[i].start <= number)
        number = set->items[i++].end;
    return (SequenceRange){number, i < set->count ? set->items[i].start : UINT64_MAX};
}
