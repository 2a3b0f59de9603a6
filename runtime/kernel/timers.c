/* Stars' timers. */
#include "kernel/region.h"

void orr_wake_after(OrrTimer *timer, OrrTime delay, OrrTag tag)
{
    Alarm *alarm = timer->alarm;
    Region *region = alarm->region;
    if (UNLIKELY(delay < 0))
        orr_fail(alarm->state, NULL, "it set a timer for a negative time, %g s", orr_seconds(alarm->state, delay));
    ASSERT(delay > 0 || !header_of(alarm->state)->star->has_only_later_timers);
    OrrTime time = orr_time_add(region->now, delay);
    if (UNLIKELY(time < region->wires.undisturbed_until))
        region->wires.undisturbed_until = time;
    if (LIKELY(time != ORR_NEVER))
        agenda_push(&region->timers, &alarm->agenda, time, region->sequence++, tag, NULL);
}

void orr_cancel(OrrTimer *timer)
{
    Alarm *alarm = timer->alarm;
    alarm->cancelled_before = alarm->region->sequence;
    agenda_clear(&alarm->region->timers, &alarm->agenda);
}
