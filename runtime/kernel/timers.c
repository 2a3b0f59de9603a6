#include "kernel/timers.h"

#include "kernel/fused.h"

static inline void set_alarm(Alarm *alarm, OrrTime delay, OrrTag tag)
{
    Region *region = alarm->region;
    OrrTime time = orr_time_add(region->now, delay);
    if (UNLIKELY(time < region->wires.undisturbed_until))
        region->wires.undisturbed_until = time;
    if (LIKELY(time != ORR_NEVER))
        agenda_push(&region->timers, &alarm->agenda, time, region->sequence++, tag, NULL);
}

void wake_in_next_microstep(Alarm *alarm, OrrTag tag)
{
    set_alarm(alarm, 0, tag);
}

__attribute__((noinline)) static void wake_without_delay(Alarm *alarm, OrrTime delay, OrrTag tag)
{
    if (delay < 0)
        orr_fail(alarm->state, NULL, "it set a timer for a negative time, %g s", orr_seconds(alarm->state, delay));
    ASSERT(!header_of(alarm->state)->star->has_only_later_timers);
    if (!block_of(alarm->state)->is_fused || !fused_wake_at_once(alarm, tag))
        wake_in_next_microstep(alarm, tag);
}

void orr_wake_after(OrrTimer *timer, OrrTime delay, OrrTag tag)
{
    if (LIKELY(delay > 0))
        set_alarm(timer->alarm, delay, tag);
    else
        wake_without_delay(timer->alarm, delay, tag);
}

void orr_cancel(OrrTimer *timer)
{
    Alarm *alarm = timer->alarm;
    alarm->cancelled_before = alarm->region->sequence;
    agenda_clear(&alarm->region->timers, &alarm->agenda);
}
