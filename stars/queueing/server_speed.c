/* How fast a Server works: all its servers by `speed`, and each by its own of `server_speeds`. */
#include "server.h"

#include <orrery/formula.h>

#include <math.h>

static void check_list(const Server *self)
{
    const OrrNested *speed = &self->speed;
    bool is_sound = speed->count > 0;
    for (size_t i = 0; i < speed->count; i++)
        is_sound &= !speed->items[i].label && !isnan(speed->items[i].number);
    if (!is_sound)
        orr_fail_as(self, "wrong-type", "speed",
                    "'speed' is one formula, or a list of numbers for 1, 2, ... jobs present, as in [1, 1.8, 2.4]");
    if (speed->count > 1 && !self->takes_orders)
        orr_fail_as(self, "bad-wire", "speed",
                    "only the Queue knows how many jobs are present; connect its 'orders' to this server's");
}

void speed_open(Server *self)
{
    self->speed_now = 1;
    if (!orr_given(self, "speed"))
        return;
    if (self->speed.is_list) {
        check_list(self);
        self->speed_now = self->speed.items[0].number;
    } else if (isnan(self->speed.number)) {
        if (orr_formula_reads_job(self->speed.formula) || orr_formula_drifts(self->speed.formula))
            orr_fail_as(self, "wrong-type", "speed",
                        "'speed' is worked out when a level changes, so it cannot read a job or 'now', or draw at "
                        "random; put that in 'service', or read a machine's variable");
        orr_watch(self->speed.formula, &self->change_speed);
        self->speed_is_stale = true;
    } else {
        self->speed_now = self->speed.number;
    }
}

/* ---- Slots ---- */

static double own_speed(const Server *self, size_t index)
{
    const OrrList *speeds = &self->server_speeds;
    return speeds->count ? speeds->items[index < speeds->count ? index : speeds->count - 1] : 1;
}

static void tell_speed(Server *self, size_t index)
{
    const Slot *slot = &self->slots.items[index];
    SpeedNotice notice = {{ORR_NOTICE_SPEED, .mark = slot->departure.mark},
                          slot->broken ? 0 : self->speed_now * own_speed(self, index)};
    send_message(self, &self->status, &notice, sizeof notice);
}

__attribute__((noinline)) void speed_stop_slot(Server *self, size_t index)
{
    Slot *slot = &self->slots.items[index];
    cohorts_advance(self);
    if (slot->entry)
        cohort_leave(self, self->cohorts, slot->entry);
    slot->entry = NULL;
}

__attribute__((noinline)) void speed_start_slot(Server *self, size_t index)
{
    Slot *slot = &self->slots.items[index];
    speed_stop_slot(self, index);
    if (!slot->broken) {
        slot->entry = cohort_join(self, self->cohorts, slot->job, slot->remaining, own_speed(self, index));
        slot->entry->mark = index;
    }
    cohorts_reschedule(self);
    if (self->tells_speeds)
        tell_speed(self, index);
}

OrrTime speed_work_left(const Server *self, size_t index)
{
    const LineEntry *entry = self->slots.items[index].entry;
    double progress = self->cohorts->progress + (double)(orr_now(self) - self->progress_time) * self->speed_now;
    double left = fmax(entry->rank - progress, 0) * own_speed(self, index);
    return entry->work != ORR_NEVER && left < 0x1p63 ? (OrrTime)(left + 0.5) : ORR_NEVER;
}

/* ---- Changes ---- */

static void set_speed(Server *self, double speed)
{
    if (speed == self->speed_now)
        return;
    cohorts_advance(self);
    self->speed_now = speed;
    cohorts_reschedule(self);
    for (size_t i = 0; self->tells_speeds && i < self->cohorts->jobs.count; i++)
        tell_speed(self, (size_t)self->cohorts->jobs.items[i]->mark);
}

void speed_follow_jobs(Server *self, size_t jobs)
{
    if (jobs > 0 && self->speed.is_list)
        set_speed(self, self->speed.items[(jobs < self->speed.count ? jobs : self->speed.count) - 1].number);
}

/* The formula is left alone while there is no work, so 1 / self.in_system is sound. */
void speed_follow_formula(void *star, OrrTag unused)
{
    (void)unused;
    Server *self = star;
    cohorts_finish_due(self);
    self->speed_is_stale = self->active.count == 0;
    if (!self->speed_is_stale)
        set_speed(self, orr_evaluate(self->speed.formula, NULL));
}

/* The levels will show the new job in the next microstep. Until then it stands still. */
__attribute__((noinline)) void speed_refresh(Server *self)
{
    self->speed_now = 0;
    self->speed_is_stale = false;
    orr_wake_after(&self->change_speed, 0, ORR_NO_TAG);
}
