/* Which of a Server's servers can work: breakdowns, shifts, and the signal at `set_servers`. */
#include "server.h"

#include <orrery/redrawing.h>

#include <math.h>

static double initial_servers(const Server *self)
{
    return self->servers == ENDLESS_SERVERS ? INFINITY : (double)self->servers;
}

/* The most that the parameters put on duty; of the finite numbers alone, unless `counts_endless`. */
static double most_planned(const Server *self, bool counts_endless)
{
    const OrrList *shifts = &self->shifts.servers;
    double most = counts_endless || self->servers != ENDLESS_SERVERS ? initial_servers(self) : 0;
    for (size_t i = 0; i < shifts->count; i++)
        if (counts_endless || isfinite(shifts->items[i]))
            most = fmax(most, shifts->items[i]);
    return most;
}

double roster_most(const Server *self)
{
    return self->is_signalled ? INFINITY : most_planned(self, true);
}

static void refuse_endless(const Server *self)
{
    if (self->uptime.sampler)
        orr_fail_as(self, "parameter-conflict", "uptime", "breakdowns need a finite number of 'servers'");
    if (self->shared)
        orr_fail_as(self, "parameter-conflict", self->shifts.times.count ? "shift_servers" : "servers",
                    "under processor sharing, servers that change in number must stay finite");
    if (self->server_speeds.count)
        orr_fail_as(self, "parameter-conflict", "server_speeds",
                    "with 'server_speeds', servers that change in number must stay finite");
}

void roster_check(Server *self)
{
    bool breaks = orr_given(self, "uptime");
    if (breaks != orr_given(self, "repair"))
        orr_fail_as(self, "missing-parameter", breaks ? "uptime" : "repair",
                    "breakdowns need both 'uptime' and 'repair'");
    shifts_check(self, &self->shifts, MOST_SERVERS);
    if (self->shifts.times.count && self->servers != 1)
        orr_fail_as(self, "parameter-conflict", "servers",
                    "'shift_servers' gives the number of servers; leave out 'servers'");
    if (self->shifts.times.count && self->is_signalled)
        orr_fail_as(self, "parameter-conflict", "shift_servers",
                    "both the shifts and 'set_servers' would give the number of servers; keep one of them");
    if (has_roster(self) && isinf(most_planned(self, true)))
        refuse_endless(self);
    if (breaks && orr_mean(&self->uptime) == 0)
        orr_fail_as(self, "out-of-range", "uptime", "'uptime' must be above 0s");
}

/* ---- Breakdowns: each server's come by the clock, whether it is working or not ---- */

void roster_break_or_mend(void *star, OrrTag tag)
{
    Server *self = star;
    size_t index = (size_t)tag.number;
    server_finish(self, tag); /* a service that ends at this very instant is complete */
    cohorts_finish_due(self);
    Slot *slot = &self->slots.items[index];
    slot->broken = !slot->broken;
    orr_log(self, 1, "server %zu %s", index, slot->broken ? "breaks down" : "is repaired");
    if (slot->activity == WORKING)
        slot_work(self, index, slot_remaining(self, index));
    slot_changed(self, index);
    if (self->shared)
        sharing_recount(self);
    orr_wake_after(&self->break_down, orr_draw_time(slot->broken ? &self->repair : &self->uptime), tag);
}

OrrTime roster_redraw_breakdown(void *star, OrrTag tag, OrrTime left)
{
    Server *self = star;
    return orr_draw_rest(self->slots.items[tag.number].broken ? &self->repair : &self->uptime, ORR_UNKNOWN_AGE, left);
}

/* ---- Duty: the first servers are on it, and one that goes off finishes its job ---- */

static void hire(Server *self, size_t count)
{
    while (self->slots.count < count) {
        if (self->uptime.sampler)
            orr_wake_after(&self->break_down, orr_draw_time(&self->uptime), (OrrTag){.number = self->slots.count});
        STAR_PUSH(self, self->slots, (Slot){.off_duty = true, .was_absent = true});
    }
}

/* Under sharing a demand stands for a place, and each server on duty brings one. */
static void change_places(Server *self, bool is_added)
{
    if (is_added)
        orr_send(&self->idle, orr_particle(self));
    else
        send_notice(self, &self->status, (OrrNotice){.kind = ORR_NOTICE_WITHDRAWN});
}

static void set_on_duty(Server *self, size_t count)
{
    size_t low = count < self->on_duty ? count : self->on_duty;
    size_t high = count < self->on_duty ? self->on_duty : count;
    hire(self, count);
    self->on_duty = count;
    for (size_t i = low; i < high; i++) {
        self->slots.items[i].off_duty = i >= count;
        slot_changed(self, i);
        if (self->shared)
            change_places(self, i < count);
    }
    if (self->shared)
        sharing_recount(self);
}

static void begin_endless_duty(Server *self)
{
    set_on_duty(self, 0);
    self->vacant.count = 0;
    for (size_t i = 0; i < self->slots.count; i++)
        if (self->slots.items[i].activity == EMPTY)
            STAR_PUSH(self, self->vacant, i);
    send_notice(self, &self->status, (OrrNotice){.kind = ORR_NOTICE_UNLIMITED});
}

static void set_servers(Server *self, double servers)
{
    bool was_endless = self->is_endless_now;
    self->is_endless_now = isinf(servers);
    if (self->is_endless_now && !was_endless)
        begin_endless_duty(self);
    if (!self->is_endless_now && was_endless)
        send_notice(self, &self->status, (OrrNotice){.kind = ORR_NOTICE_LIMITED});
    if (!self->is_endless_now)
        set_on_duty(self, (size_t)servers);
}

static void begin_shift(Server *self, double servers)
{
    set_servers(self, servers);
    orr_log(self, 1, "a shift of %.0f begins", servers);
}

void roster_change_shift(void *star, OrrTag tag)
{
    Server *self = star;
    if (self->shared)
        cohorts_finish_due(self);
    begin_shift(self, shifts_change(self, &self->shifts, &self->change_shift, tag));
}

void roster_receive_signal(void *star, OrrParticle *signal)
{
    Server *self = star;
    if (signal->kind != ORR_JOB)
        orr_fail_as(self, "unexpected-job", NULL,
                    "'set_servers' takes a job's value, but a network packet has arrived");
    self->signal = orr_job(signal)->value;
    orr_release(self, signal);
    if (!(self->signal >= 0) || self->signal != floor(self->signal) ||
        (isfinite(self->signal) && self->signal > MOST_SERVERS))
        orr_fail_as(self, "out-of-range", NULL,
                    "'set_servers' takes whole numbers from 0 to %d, or inf, not %.15g; use ceil() and clamp()",
                    MOST_SERVERS, self->signal);
    orr_call_after_inputs(self);
}

/* Once for a microstep, and after its jobs, which a Queue that does not hear the signal may have sent. */
void roster_follow_signal(void *star)
{
    Server *self = star;
    if (isinf(self->signal))
        refuse_endless(self);
    set_servers(self, self->signal);
    orr_log(self, 1, "its servers are set to %.0f", self->signal);
}

void roster_start(Server *self)
{
    hire(self, (size_t)most_planned(self, false));
    if (self->shifts.times.count)
        begin_shift(self, shifts_start(self, &self->shifts, &self->change_shift));
    else
        set_servers(self, initial_servers(self));
}
