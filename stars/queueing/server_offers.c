/* Which of a Server's servers could start a job, and which is taken. Except under sharing, a demand stands for each. */
#include "server.h"

static bool is_lower(const size_t *a, const size_t *b)
{
    return *a < *b;
}

DEFINE_HEAP(numbers, size_t, is_lower)

static void add_offer(Server *self, size_t index)
{
    Slot *slot = &self->slots.items[index];
    slot->is_offered = true;
    slot->offer = self->offers.count;
    STAR_PUSH(self, self->offers, index);
    if (self->server_speeds.count && !slot->is_numbered) {
        slot->is_numbered = true;
        STAR_RESERVE(self, self->numbered);
        numbers_insert(self->numbered.items, &self->numbered.count, index);
    }
}

/* There must be one. */
__attribute__((noinline)) static size_t first_offer(Server *self)
{
    for (;;) {
        size_t index = numbers_take(self->numbered.items, &self->numbered.count);
        self->slots.items[index].is_numbered = false;
        if (self->slots.items[index].is_offered)
            return index;
    }
}

static void remove_offer(Server *self, Slot *slot)
{
    size_t last = self->offers.items[--self->offers.count];
    self->offers.items[slot->offer] = last;
    self->slots.items[last].offer = slot->offer;
    slot->is_offered = false;
}

static void track(OrrLevel *level, OrrTime now, bool *was, bool is, double weight)
{
    if (*was != is)
        orr_level_add(level, now, is ? weight : -weight);
    *was = is;
}

static void track_absence(Server *self, Slot *slot, OrrTime now)
{
    bool absent = slot->off_duty && slot->activity == EMPTY;
    track(&self->blocked, now, &slot->was_blocked, slot->activity == BLOCKED && !slot->broken, 1);
    track(&self->down, now, &slot->was_down, slot->broken && !absent, 1);
    track(&self->present, now, &slot->was_absent, absent, -1);
    if (self->usage_is_read)
        usage_settle(self);
}

void slot_changed(Server *self, size_t index)
{
    Slot *slot = &self->slots.items[index];
    OrrTime now = orr_now(self);
    bool busy = slot->activity == WORKING && !slot->broken;
    uint16_t busy_class = busy ? slot->departure.job_class : 0;
    track(&self->busy, now, &slot->was_busy, busy, 1);
    if (busy_class != slot->busy_class)
        usage_change_class(self, slot, busy_class);
    if (self->has_absences)
        track_absence(self, slot, now);

    bool ready = slot->activity == EMPTY && !slot->broken && !slot->off_duty;
    if (ready && !slot->is_offered) {
        add_offer(self, index);
        if (!self->shared)
            orr_send(&self->idle, orr_particle(self));
    } else if (!ready && slot->is_offered) {
        remove_offer(self, slot);
        if (!self->shared)
            send_notice(self, &self->status, (OrrNotice){.kind = ORR_NOTICE_WITHDRAWN});
    }
}

void slots_start(Server *self)
{
    if (self->predictable)
        send_notice(self, &self->status, (OrrNotice){.kind = ORR_NOTICE_PREDICTABLE});
    if (self->servers == ENDLESS_SERVERS) {
        send_notice(self, &self->status, (OrrNotice){.kind = ORR_NOTICE_UNLIMITED});
        return;
    }
    orr_level_set(&self->present, orr_now(self), (double)self->servers);
    for (int64_t i = 0; i < self->servers; i++)
        orr_send(&self->idle, orr_particle(self));
    if (self->shared)
        sharing_recount(self);
}

static size_t take_vacant_slot(Server *self)
{
    if (self->vacant.count > 0)
        return self->vacant.items[--self->vacant.count];
    STAR_PUSH(self, self->slots, (Slot){.off_duty = true, .was_absent = true});
    return self->slots.count - 1;
}

/* The offers are a stack, so the server that became free last is taken first, unless they are unequal. */
size_t slots_take_free(Server *self)
{
    if (self->offers.count > 0) {
        size_t index = self->numbered.count ? first_offer(self) : self->offers.items[self->offers.count - 1];
        remove_offer(self, &self->slots.items[index]);
        return index;
    }
    if (self->is_endless_now)
        return take_vacant_slot(self);
    if ((int64_t)self->slots.count >= self->servers || has_roster(self))
        orr_fail_as(
            self, "unexpected-job", NULL,
            "a job has arrived while no server is free; put a Queue in front and connect 'idle' to its 'demand', "
            "or use a station");
    STAR_PUSH(self, self->slots, (Slot){0});
    return self->slots.count - 1;
}
