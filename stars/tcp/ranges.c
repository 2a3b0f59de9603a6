/* Sets of sequence numbers, in a gap buffer. */
#include "ranges.h"

#include <string.h>

enum { FIRST_CAPACITY = 4 };

uint32_t ranges_find(const SequenceRanges *set, uint64_t number)
{
    if (!set->count)
        return 0;
    const SequenceRange *last = ranges_at(set, set->count - 1);
    if (number >= last->start) /* as it is for most segments in recovery */
        return set->count - (number < last->end);
    uint32_t low = 0, high = set->count - 1;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (ranges_at(set, middle)->end > number)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Leaves at least half of the places free, and shares them between the split and the back. */
static void make_room(SequenceRanges *set, const RangeMemory *memory)
{
    RangeStore *store = set->store;
    if (2 * (uint64_t)set->count > store->capacity) {
        size_t capacity = 2 * (size_t)store->capacity;
        store = set->store = memory->resize(memory->owner, store, 1, sizeof *store + capacity * sizeof(SequenceRange));
        store->capacity = (uint32_t)capacity;
    }
    uint32_t vacant = (store->capacity - set->count) / 2;
    memmove(store->items, store->items + store->first, store->split * sizeof(SequenceRange));
    memmove(store->items + store->split + vacant, store->items + store->first + store->split + store->vacant,
            (set->count - store->split) * sizeof(SequenceRange));
    store->first = 0;
    store->vacant = vacant;
}

static void move_split(RangeStore *store, uint32_t split)
{
    SequenceRange *before = store->items + store->first, *after = before + store->vacant;
    if (split < store->split)
        memmove(after + split, before + split, (store->split - split) * sizeof(SequenceRange));
    else if (split > store->split)
        memmove(before + store->split, after + store->split, (split - store->split) * sizeof(SequenceRange));
    store->split = split;
}

/* Makes a place for one more range, at `index`. */
static void open_place(SequenceRanges *set, uint32_t index, const RangeMemory *memory)
{
    const RangeStore *store = set->store;
    if (index == set->count ? store->first + set->count + store->vacant == store->capacity : !store->vacant)
        make_room(set, memory);
    if (index < set->count) {
        move_split(set->store, index);
        set->store->split++;
        set->store->vacant--;
    }
    set->count++;
}

/* Takes out the ranges from `from` up to `past`. */
static void close_places(SequenceRanges *set, uint32_t from, uint32_t past)
{
    move_split(set->store, past);
    set->store->split = from;
    set->store->vacant += past - from;
    set->count -= past - from;
}

static void begin_store(SequenceRanges *set, const RangeMemory *memory)
{
    uint32_t capacity = set->store ? set->store->capacity : FIRST_CAPACITY;
    if (!set->store)
        set->store = memory->resize(memory->owner, NULL, 1, sizeof(RangeStore) + capacity * sizeof(SequenceRange));
    *set->store = (RangeStore){.capacity = capacity};
}

static uint64_t part_below(SequenceRange range, uint64_t number)
{
    return lesser(range.end, number) - lesser(range.start, number);
}

uint64_t ranges_add(SequenceRanges *set, SequenceRange range, const RangeMemory *memory)
{
    if (!set->count)
        begin_store(set, memory);
    SequenceRange *last = set->count ? ranges_at(set, set->count - 1) : NULL;
    if (last && range.start >= last->start && range.start <= last->end && last->end >= set->store->mark) {
        uint64_t news = greater(range.end, last->end) - last->end; /* most segments only lengthen the last range */
        last->end += news;
        return news;
    }
    uint32_t first = range.start ? ranges_find(set, range.start - 1) : 0, past = first;
    uint64_t known = 0, mark = set->store->mark;
    for (; past < set->count && ranges_at(set, past)->start <= range.end; past++) {
        SequenceRange touching = *ranges_at(set, past);
        known += touching.end - touching.start;
        set->store->below_it -= part_below(touching, mark);
        range = (SequenceRange){lesser(range.start, touching.start), greater(range.end, touching.end)};
    }
    if (past == first)
        open_place(set, first, memory);
    else if (past > first + 1)
        close_places(set, first + 1, past);
    *ranges_at(set, first) = range;
    set->store->below_it += part_below(range, mark);
    return range.end - range.start - known;
}

void ranges_drop_below(SequenceRanges *set, uint64_t number)
{
    RangeStore *store = set->store;
    while (set->count && ranges_at(set, 0)->start < number) {
        SequenceRange *range = ranges_at(set, 0);
        store->below_it -= part_below(*range, lesser(number, store->mark));
        if (range->end > number) {
            range->start = number;
            return;
        }
        store->first++;
        store->split -= store->split > 0;
        set->count--;
    }
}

uint64_t ranges_overlap(const SequenceRanges *set, SequenceRange within)
{
    if (within.start >= within.end)
        return 0;
    uint64_t total = 0;
    for (uint32_t i = ranges_find(set, within.start); i < set->count && ranges_at(set, i)->start < within.end; i++)
        total += lesser(ranges_at(set, i)->end, within.end) - greater(ranges_at(set, i)->start, within.start);
    return total;
}

uint64_t ranges_count_below(SequenceRanges *set, uint64_t number)
{
    if (!set->count)
        return 0;
    RangeStore *store = set->store;
    if (number > store->mark)
        store->below_it += ranges_overlap(set, (SequenceRange){store->mark, number});
    else
        store->below_it -= ranges_overlap(set, (SequenceRange){number, store->mark});
    store->mark = number;
    return store->below_it;
}

SequenceRange ranges_gap(const SequenceRanges *set, uint64_t number)
{
    uint32_t i = ranges_find(set, number);
    if (i < set->count && ranges_at(set, i)->start <= number)
        number = ranges_at(set, i++)->end;
    return (SequenceRange){number, i < set->count ? ranges_at(set, i)->start : UINT64_MAX};
}
