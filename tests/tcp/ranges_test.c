/* Sets of ranges, against a plain array of flags. */
#include "tcp/ranges.h"

#include "math/random.h"
#include "support/support.h"

#include <stdlib.h>

#define SPAN 200

static void *resize(void *owner, void *memory, size_t count, size_t size)
{
    (void)owner;
    return realloc(memory, count * size);
}

static uint64_t below(Stream *stream, uint64_t limit)
{
    return (uint64_t)(stream_uniform(stream) * (double)limit);
}

static void check_queries(SequenceRanges *set, const bool *flags, uint64_t from, uint64_t to)
{
    uint64_t count = 0, start = from;
    for (uint64_t i = from; i < to; i++)
        count += flags[i];
    assert_int_equal(ranges_overlap(set, (SequenceRange){from, to}), count);
    uint64_t lower = 0;
    for (uint64_t i = 0; i < from; i++)
        lower += flags[i];
    assert_int_equal(ranges_count_below(set, from), lower);
    while (flags[start])
        start++;
    uint64_t end = start;
    while (end < SPAN && !flags[end])
        end++;
    SequenceRange gap = ranges_gap(set, from);
    assert_int_equal(gap.start, start);
    assert_int_equal(gap.end, end < SPAN ? end : UINT64_MAX);
}

TEST(a_set_of_ranges_agrees_with_an_array_of_flags)
{
    Stream stream = stream_create(1, 0, 0);
    for (int trial = 0; trial < 200; trial++) {
        SequenceRanges set = {0};
        bool flags[SPAN + 1] = {0};
        for (int step = 1; step <= 80; step++) {
            uint64_t start = below(&stream, SPAN - 12), end = start + 1 + below(&stream, trial % 2 ? 11 : 2), news = 0;
            for (uint64_t i = start; i < end; i++) {
                news += !flags[i];
                flags[i] = true;
            }
            assert_int_equal(ranges_add(&set, (SequenceRange){start, end}, &(RangeMemory){resize}), news);
            if (step % 10 == 0) {
                uint64_t cut = below(&stream, SPAN / 2);
                ranges_drop_below(&set, cut);
                while (cut)
                    flags[--cut] = false;
            }
            check_queries(&set, flags, below(&stream, SPAN), below(&stream, SPAN));
        }
        free(set.store);
    }
}
