/* How a Server's servers take jobs, work on them and let them go. */
#include "server.h"

/* ---- Offers: a demand stands for each server that could start a job, except under sharing ---- */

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

/* ---- Starting ---- */

OrrTime server_work_of(Server *self, const OrrParticle *job)
{
    return self->service.of ? orr_draw_time_for(&self->service.of[job->job_class], job)
                            : orr_pace_time(&self->pace, job->size);
}

OrrNotice departure_of(const OrrParticle *job)
{
    return (OrrNotice){ORR_NOTICE_DEPARTED, job->job_class, job->entered, orr_job_mark(job)};
}

void slot_work(Server *self, size_t index, OrrTime work)
{
    Slot *slot = &self->slots.items[index];
    slot->remaining = work;
    slot->end = slot->broken || self->varies ? ORR_NEVER : orr_time_add(orr_now(self), work);
    if (slot->end != ORR_NEVER)
        orr_wake_after(&self->finish, work, (OrrTag){.number = index});
    else if (self->varies)
        speed_start_slot(self, index);
}

OrrTime slot_remaining(const Server *self, size_t index)
{
    const Slot *slot = &self->slots.items[index];
    if (slot->entry)
        return speed_work_left(self, index);
    return slot->end == ORR_NEVER ? slot->remaining : slot->end - orr_now(self);
}

static size_t take_vacant_slot(Server *self)
{
    if (self->vacant.count > 0)
        return self->vacant.items[--self->vacant.count];
    STAR_PUSH(self, self->slots, (Slot){.off_duty = true, .was_absent = true});
    return self->slots.count - 1;
}

/* The offers are a stack, so the server that became free last is taken first, unless they are unequal. */
static size_t take_free_slot(Server *self)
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

/* `slot_count` if no slot in that activity has the job. */
static size_t find_slot(const Server *self, Activity activity, uint64_t mark)
{
    size_t index = 0;
    while (index < self->slots.count &&
           (self->slots.items[index].activity != activity || self->slots.items[index].departure.mark != mark))
        index++;
    return index;
}

__attribute__((noinline)) OrrTag server_forget(Server *self, uint64_t mark)
{
    IndexedJob *found = job_index_find(&self->serving, mark);
    if (!found)
        orr_fail_as(self, "bad-wire", NULL,
                    "the job that the Queue wants back is not here; such a Queue must feed one Server alone");
    OrrTag record = found->record;
    job_index_remove(&self->serving, found);
    return record;
}

static OrrTime work_after_preemption(const Server *self, size_t index)
{
    if (self->after_preemption == RESUME)
        return slot_remaining(self, index);
    return self->after_preemption == RESTART ? self->slots.items[index].work : ORR_UNKNOWN_WORK;
}

__attribute__((noinline)) static size_t displace(Server *self, uint64_t mark)
{
    size_t index = self->takes_orders ? (size_t)server_forget(self, mark).number : find_slot(self, WORKING, mark);
    if (index == self->slots.count)
        orr_fail_as(self, "bad-wire", NULL,
                    "the job to be pre-empted is not here; a pre-emptive Queue must feed one Server alone");
    Slot *slot = &self->slots.items[index];
    write_stamp(self, slot->job, (OrrStamp){.work = work_after_preemption(self, index)});
    orr_send(&self->preempted, slot->job);
    orr_count(&self->displaced, 1);
    orr_level_add(&self->inside, orr_now(self), -1);
    return index;
}

static void assign(Slot *slot, OrrParticle *job)
{
    slot->activity = WORKING;
    slot->job = job;
    slot->departure = departure_of(job);
    slot->bits = 8 * job->size;
}

__attribute__((flatten)) void server_receive(void *star, OrrParticle *job)
{
    Server *self = star;
    orr_count(&self->arrived, 1);
    orr_level_add(&self->inside, orr_now(self), 1);
    if (self->shared) {
        sharing_receive(self, job);
        return;
    }
    OrrStamp stamp = {.work = ORR_UNKNOWN_WORK};
    if (self->reads_stamps) {
        stamp = read_stamp(job);
        write_stamp(self, job, (OrrStamp){0});
    }
    size_t index = stamp.mark ? displace(self, stamp.mark) : take_free_slot(self);
    Slot *slot = &self->slots.items[index];
    assign(slot, job);
    if (self->takes_orders)
        job_index_add(self, &self->serving, slot->departure.mark, (OrrTag){.number = index});
    slot->work = stamp.work == ORR_UNKNOWN_WORK ? server_work_of(self, job) : stamp.work;
    slot_work(self, index, slot->work);
    slot_changed(self, index);
    if (self->predictable)
        send_notice(self, &self->status, (OrrNotice){.kind = ORR_NOTICE_STARTED, .time = slot->end});
}

/* ---- Finishing ---- */

void server_count_departure(Server *self, OrrNotice departure, double bits)
{
    orr_count(&self->done, 1);
    orr_count(&self->bits, bits);
    orr_level_add(&self->inside, orr_now(self), -1);
    if (self->reports)
        send_notice(self, &self->status, departure);
}

static void vacate(Server *self, size_t index)
{
    self->slots.items[index].activity = EMPTY;
    slot_changed(self, index);
    if (self->is_endless_now)
        STAR_PUSH(self, self->vacant, index);
}

__attribute__((noinline)) static void block(Server *self, size_t index)
{
    Slot *slot = &self->slots.items[index];
    write_stamp(self, slot->job, (OrrStamp){.mark = slot->departure.mark});
    slot->activity = BLOCKED;
    slot->end = orr_now(self);
    slot_changed(self, index);
    if (self->tells_finish)
        send_notice(self, &self->status, (OrrNotice){ORR_NOTICE_FINISHED, .mark = slot->departure.mark});
}

__attribute__((noinline)) void slots_block(Server *self, OrrParticle *job)
{
    size_t index = take_free_slot(self);
    assign(&self->slots.items[index], job);
    block(self, index);
    orr_send(&self->out, job);
}

void slot_finish(Server *self, size_t index)
{
    Slot *slot = &self->slots.items[index];
    if (self->varies)
        speed_stop_slot(self, index);
    if (self->takes_orders)
        server_forget(self, slot->departure.mark);
    if (self->blocking) {
        block(self, index);
    } else {
        server_count_departure(self, slot->departure, slot->bits);
        vacate(self, index);
    }
    orr_send(&self->out, slot->job);
}

__attribute__((flatten, noinline)) void server_finish(void *star, OrrTag tag)
{
    Server *self = star;
    const Slot *slot = &self->slots.items[tag.number];
    if (slot->activity == WORKING && slot->end == orr_now(self)) /* or else that service was interrupted */
        slot_finish(self, (size_t)tag.number);
}

/* A queue that several servers feed tells them all of each admission, so most are not for this one. */
void server_receive_release(void *star, OrrParticle *particle)
{
    Server *self = star;
    size_t index = find_slot(self, BLOCKED, read_stamp(particle).mark);
    orr_release(self, particle);
    if (index == self->slots.count)
        return;
    Slot *slot = &self->slots.items[index];
    if (self->tells_finish)
        slot->departure.mark = 0;
    server_count_departure(self, slot->departure, slot->bits);
    vacate(self, index);
    if (self->shared) {
        orr_send(&self->idle, orr_particle(self));
        sharing_recount(self);
    }
}

/* ---- Orders ---- */

static OrrParticle *withdraw(Server *self, size_t index)
{
    if (self->varies) {
        speed_stop_slot(self, index);
        cohorts_reschedule(self);
    }
    vacate(self, index);
    return self->slots.items[index].job;
}

static void give_back(Server *self, uint64_t mark)
{
    OrrTag record = server_forget(self, mark);
    orr_level_add(&self->inside, orr_now(self), -1);
    orr_send(&self->preempted,
             self->shared ? sharing_withdraw(self, record.pointer) : withdraw(self, (size_t)record.number));
}

void server_receive_order(void *star, OrrParticle *particle)
{
    Order order;
    memcpy(&order, particle->payload, sizeof order);
    orr_release(star, particle);
    if (order.kind == ORDER_GIVE_BACK)
        give_back(star, order.number);
    else
        speed_follow_jobs(star, (size_t)order.number);
}
