/* Which of a Server's servers can work: breakdowns and shifts. */
#include "server.h"

#include <math.h>

static void check_shifts(Server *self)
{
    const OrrList *times = &self->shift_times, *servers = &self->shift_servers;
    if (times->count != servers->count)
        orr_fail_as(self, "parameter-conflict", times->count ? "shift_times" : "shift_servers",
                    "'shift_times' has %zu items and 'shift_servers' has %zu; give one of each for every shift",
                    times->count, servers->count);
    if (times->count == 0) {
        if (!isnan(self->shift_period))
            orr_fail_as(self, "missing-parameter", "shift_period",
                        "'shift_period' needs 'shift_times' and 'shift_servers'");
        return;
    }
    if (self->servers != 1)
        orr_fail_as(self, "parameter-conflict", "servers",
                    "'shift_servers' gives the number of servers; leave out 'servers'");
    if (times->items[0] != 0 && isnan(self->shift_period))
        orr_fail_as(self, "out-of-range", "shift_times",
                    "'shift_times' must start at 0s, unless 'shift_period' repeats them");
    for (size_t i = 0; i < times->count; i++) {
        if (i > 0 && times->items[i] <= times->items[i - 1])
            orr_fail_as(self, "out-of-range", "shift_times", "'shift_times' must increase, but %gs follows %gs",
                        times->items[i], times->items[i - 1]);
        if (isinf(servers->items[i]))
            self->has_endless_shift = true;
        else if (servers->items[i] != floor(servers->items[i]) || servers->items[i] > MOST_SERVERS)
            orr_fail_as(self, "out-of-range", "shift_servers",
                        "'shift_servers' takes whole numbers up to %d, or inf, not %g", MOST_SERVERS,
                        servers->items[i]);
    }
    if (self->shift_period <= times->items[times->count - 1])
        orr_fail_as(self, "parameter-conflict", "shift_period",
                    "'shift_period' must be longer than the last of 'shift_times', %gs",
                    times->items[times->count - 1]);
}

void roster_check(Server *self)
{
    bool breaks = orr_given(self, "uptime");
    if (breaks != orr_given(self, "repair"))
        orr_fail_as(self, "missing-parameter", breaks ? "uptime" : "repair",
                    "breakdowns need both 'uptime' and 'repair'");
    check_shifts(self);
    if (breaks && (self->servers == ENDLESS_SERVERS || self->has_endless_shift))
        orr_fail_as(self, "parameter-conflict", "uptime", "breakdowns need a finite number of 'servers'");
    if (breaks && orr_mean(&self->uptime) == 0)
        orr_fail_as(self, "out-of-range", "uptime", "'uptime' must be above 0s");
}

/* ---- Breakdowns: each server's come by the clock, whether it is working or not ---- */

void roster_break_or_mend(void *star, OrrTag tag)
{
    Server *self = star;
    Slot *slot = &self->slots.items[tag.number];
    server_finish(self, tag); /* a service that ends at this very instant is complete */
    slot->broken = !slot->broken;
    orr_log(self, 1, "server %zu %s", (size_t)tag.number, slot->broken ? "breaks down" : "is repaired");
    if (slot->activity == WORKING)
        slot_work(self, (size_t)tag.number, slot_remaining(self, slot));
    slot_changed(self, (size_t)tag.number);
    orr_wake_after(&self->break_down, orr_draw_time(slot->broken ? &self->repair : &self->uptime), tag);
}

/* ---- Shifts: the first servers are on duty, and one whose shift ends finishes its job ---- */

static void set_on_duty(Server *self, size_t count)
{
    size_t low = count < self->on_duty ? count : self->on_duty;
    size_t high = count < self->on_duty ? self->on_duty : count;
    self->on_duty = count;
    for (size_t i = low; i < high; i++) {
        self->slots.items[i].off_duty = i >= count;
        slot_changed(self, i);
    }
}

static void begin_endless_shift(Server *self)
{
    set_on_duty(self, 0);
    self->vacant.count = 0;
    for (size_t i = 0; i < self->slots.count; i++)
        if (self->slots.items[i].activity == EMPTY)
            STAR_PUSH(self, self->vacant, i);
    send_notice(self, &self->status, (OrrNotice){.kind = ORR_NOTICE_UNLIMITED});
}

static void begin_shift(Server *self, size_t shift)
{
    double servers = self->shift_servers.items[shift];
    bool was_endless = self->is_endless_now;
    self->is_endless_now = isinf(servers);
    if (self->is_endless_now && !was_endless)
        begin_endless_shift(self);
    if (!self->is_endless_now && was_endless)
        send_notice(self, &self->status, (OrrNotice){.kind = ORR_NOTICE_LIMITED});
    if (!self->is_endless_now)
        set_on_duty(self, (size_t)servers);
    orr_log(self, 1, "a shift of %.0f begins", servers);
}

/* Shifts are numbered from the start of the run. */
static void wait_for_shift(Server *self, uint64_t next)
{
    size_t shifts = self->shift_times.count;
    uint64_t cycle = next / shifts;
    if (cycle > 0 && isnan(self->shift_period))
        return;
    OrrTime cycle_start = cycle > 0 ? orr_ticks(self, (double)cycle * self->shift_period) : 0;
    OrrTime start = orr_time_add(cycle_start, orr_ticks(self, self->shift_times.items[next % shifts]));
    OrrTime now = orr_now(self);
    if (start != ORR_NEVER)
        orr_wake_after(&self->change_shift, start > now ? start - now : 0, (OrrTag){.number = next});
}

void roster_change_shift(void *star, OrrTag tag)
{
    Server *self = star;
    begin_shift(self, (size_t)(tag.number % self->shift_times.count));
    wait_for_shift(self, tag.number + 1);
}

/* Until the first shift starts, the last of the period before holds. */
static void start_shifts(Server *self)
{
    bool starts_late = self->shift_times.items[0] > 0;
    begin_shift(self, starts_late ? self->shift_times.count - 1 : 0);
    wait_for_shift(self, !starts_late);
}

void roster_start(Server *self)
{
    for (size_t i = 0; i < self->shift_servers.count; i++)
        if (self->shift_servers.items[i] > (double)self->servers && isfinite(self->shift_servers.items[i]))
            self->servers = (int64_t)self->shift_servers.items[i];
    slots_open(self, (size_t)self->servers);
    bool breaks = orr_given(self, "uptime");
    for (size_t i = 0; i < self->slots.count; i++) {
        self->slots.items[i].off_duty = self->slots.items[i].was_absent = true;
        if (breaks)
            orr_wake_after(&self->break_down, orr_draw_time(&self->uptime), (OrrTag){.number = i});
    }
    if (self->shift_times.count)
        start_shifts(self);
    else
        set_on_duty(self, self->slots.count);
}
