#include "delivery_trace.h"

#include <orrery/table.h>
#include <orrery/wiring.h>

#include <math.h>

#define MOST_SLOTS ((int64_t)1 << 62)

static const void *read_trace(void *star)
{
    const OrrTable *table = orr_read_table(star, "delivery_trace");
    if (orr_table_find(table, NULL, NULL, 2))
        orr_table_fail(table, 0, "a delivery trace has one number on each line: the millisecond of a slot");
    OrrList seconds = orr_table_numbers(table, 1, "ms", "s");
    OrrTime *times = orr_alloc(star, seconds.count, sizeof *times);
    for (size_t i = 0; i < seconds.count; i++) {
        if (seconds.items[i] < (i ? seconds.items[i - 1] : 0))
            orr_table_fail(table, i, "the times of a delivery trace start from 0 or later, and never go back");
        times[i] = orr_ticks(star, seconds.items[i]);
    }
    size_t last = seconds.count - 1;
    if (times[last] == 0)
        orr_table_fail(table, last, "a delivery trace starts again at its last time, which must be after 0");
    if (times[0] == ORR_NEVER)
        orr_table_fail(table, 0,
                       "the first slot is beyond the clock's range; the times are milliseconds from the run's start");
    DeliveryTrace *trace = orr_alloc(star, 1, sizeof *trace);
    *trace = (DeliveryTrace){times, (int64_t)seconds.count,
                             8 * TRACE_SLOT_BYTES * (double)seconds.count / seconds.items[last]};
    return trace;
}

const DeliveryTrace *delivery_trace_open(void *star, const char *file)
{
    if (!file || !*file)
        return NULL;
    return orr_shared(star, orr_format(star, "delivery trace %s", orr_table_path(star, "delivery_trace")), read_trace);
}

static OrrTime period_of(const DeliveryTrace *trace)
{
    return trace->times[trace->count - 1];
}

static OrrTime time_of(const DeliveryTrace *trace, int64_t slot)
{
    OrrTime period_start = 0;
    if (slot >= MOST_SLOTS || __builtin_mul_overflow(slot / trace->count, period_of(trace), &period_start))
        return ORR_NEVER;
    return orr_time_add(period_start, trace->times[slot % trace->count]);
}

int64_t delivery_trace_slots_before(const DeliveryTrace *trace, OrrTime time)
{
    if (time == 0)
        return 0;
    int64_t periods = (time - 1) / period_of(trace), low = 0, high = trace->count - 1;
    OrrTime within = time - periods * period_of(trace);
    while (low < high) {
        int64_t middle = low + (high - low) / 2;
        if (trace->times[middle] < within)
            low = middle + 1;
        else
            high = middle;
    }
    return periods < MOST_SLOTS / trace->count ? periods * trace->count + low : MOST_SLOTS;
}

__attribute__((noinline)) OrrTime delivery_trace_send(const DeliveryTrace *trace, TracePosition *position, double bytes,
                                                      OrrTime now)
{
    if (time_of(trace, position->slot) < now)
        *position = (TracePosition){delivery_trace_slots_before(trace, now)};
    double total = position->used + bytes, further = fmax(ceil(total / TRACE_SLOT_BYTES) - 1, 0);
    if (!(further < (double)(MOST_SLOTS - position->slot)))
        return ORR_NEVER;
    position->slot += (int64_t)further;
    position->used = total - further * TRACE_SLOT_BYTES;
    return time_of(trace, position->slot);
}
