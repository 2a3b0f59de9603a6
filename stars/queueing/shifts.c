/* Checks a plan of shifts, and follows it. */
#include "shifts.h"

#include <math.h>

void shifts_check_times(const void *star, const Shifts *shifts, const char *amounts)
{
    const OrrList *times = &shifts->times;
    if (times->count != shifts->servers.count)
        orr_fail_as(star, "parameter-conflict", times->count ? "shift_times" : amounts,
                    "'shift_times' has %zu items and '%s' has %zu; give one of each for every shift", times->count,
                    amounts, shifts->servers.count);
    if (times->count == 0) {
        if (!isnan(shifts->period))
            orr_fail_as(star, "missing-parameter", "shift_period", "'shift_period' needs 'shift_times' and '%s'",
                        amounts);
        return;
    }
    if (times->items[0] != 0 && isnan(shifts->period))
        orr_fail_as(star, "out-of-range", "shift_times",
                    "'shift_times' must start at 0s, unless 'shift_period' repeats them");
    for (size_t i = 1; i < times->count; i++)
        if (times->items[i] <= times->items[i - 1])
            orr_fail_as(star, "out-of-range", "shift_times", "'shift_times' must increase, but %s follows %s",
                        orr_time_text(star, times->items[i]), orr_time_text(star, times->items[i - 1]));
    if (shifts->period <= times->items[times->count - 1])
        orr_fail_as(star, "parameter-conflict", "shift_period",
                    "'shift_period' must be longer than the last of 'shift_times', %s",
                    orr_time_text(star, times->items[times->count - 1]));
}

void shifts_check(const void *star, const Shifts *shifts, double most)
{
    shifts_check_times(star, shifts, "shift_servers");
    for (size_t i = 0; i < shifts->servers.count; i++) {
        double servers = shifts->servers.items[i];
        if (isfinite(servers) && (servers != floor(servers) || servers > most))
            orr_fail_as(star, "out-of-range", "shift_servers",
                        "'shift_servers' takes whole numbers up to %.0f, or inf, not %g", most, servers);
    }
}

/* Shifts are numbered from the start of the run. */
static void wait_for_shift(const void *star, const Shifts *shifts, OrrTimer *timer, uint64_t next)
{
    uint64_t cycle = next / shifts->times.count;
    if (cycle > 0 && isnan(shifts->period))
        return;
    OrrTime cycle_start = cycle > 0 ? orr_ticks(star, (double)cycle * shifts->period) : 0;
    OrrTime start = orr_time_add(cycle_start, orr_ticks(star, shifts->times.items[next % shifts->times.count]));
    OrrTime now = orr_now(star);
    if (start != ORR_NEVER)
        orr_wake_after(timer, start > now ? start - now : 0, (OrrTag){.number = next});
}

/* Until the first shift starts, the last of the period before holds. */
double shifts_start(const void *star, const Shifts *shifts, OrrTimer *timer)
{
    bool starts_late = shifts->times.items[0] > 0;
    wait_for_shift(star, shifts, timer, !starts_late);
    return shifts->servers.items[starts_late ? shifts->times.count - 1 : 0];
}

double shifts_change(const void *star, const Shifts *shifts, OrrTimer *timer, OrrTag tag)
{
    wait_for_shift(star, shifts, timer, tag.number + 1);
    return shifts->servers.items[tag.number % shifts->times.count];
}
