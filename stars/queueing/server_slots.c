/* How a Server's servers take jobs, work on them and let them go. */
#include "server.h"

/* ---- Offers: a demand stands for each server that could start a job ---- */

static void add_offer(Server *self, size_t index)
{
    self->slots.items[index].is_offered = true;
    self->slots.items[index].offer = self->offers.count;
    STAR_PUSH(self, self->offers, index);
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

void slot_changed(Server *self, size_t index)
{
    Slot *slot = &self->slots.items[index];
    OrrTime now = orr_now(self);
    bool absent = slot->off_duty && slot->activity == EMPTY;
    track(&self->busy, now, &slot->was_busy, slot->activity == WORKING && !slot->broken, 1);
    track(&self->blocked, now, &slot->was_blocked, slot->activity == BLOCKED && !slot->broken, 1);
    track(&self->down, now, &slot->was_down, slot->broken && !absent, 1);
    track(&self->present, now, &slot->was_absent, absent, -1);

    bool ready = slot->activity == EMPTY && !slot->broken && !slot->off_duty;
    if (ready && !slot->is_offered) {
        add_offer(self, index);
        orr_send(&self->idle, orr_particle(self));
    } else if (!ready && slot->is_offered) {
        remove_offer(self, slot);
        send_notice(self, &self->status, (OrrNotice){.kind = ORR_NOTICE_WITHDRAWN});
    }
}

void slots_open(Server *self, size_t count)
{
    while (self->slots.count < count)
        STAR_PUSH(self, self->slots, (Slot){0});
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
    slot->end = slot->broken ? ORR_NEVER : orr_time_add(orr_now(self), work);
    if (slot->end != ORR_NEVER)
        orr_wake_after(&self->finish, work, (OrrTag){.number = index});
}

OrrTime slot_remaining(const Server *self, const Slot *slot)
{
    return slot->end == ORR_NEVER ? slot->remaining : slot->end - orr_now(self);
}

static size_t take_vacant_slot(Server *self)
{
    if (self->vacant.count > 0)
        return self->vacant.items[--self->vacant.count];
    STAR_PUSH(self, self->slots, (Slot){.off_duty = true, .was_absent = true});
    return self->slots.count - 1;
}

/* The offers are a stack, so the server that became free last is taken first. */
static size_t take_free_slot(Server *self)
{
    if (self->offers.count > 0) {
        size_t index = self->offers.items[self->offers.count - 1];
        remove_offer(self, &self->slots.items[index]);
        return index;
    }
    if (self->is_endless_now)
        return take_vacant_slot(self);
    if ((int64_t)self->slots.count >= self->servers)
        orr_fail_as(
            self, "unexpected-job", NULL,
            "a job has arrived while no server is free; put a Queue in front and connect 'idle' to its 'demand', "
            "or use a station");
    slots_open(self, self->slots.count + 1);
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

static size_t displace(Server *self, uint64_t mark)
{
    size_t index = find_slot(self, WORKING, mark);
    if (index == self->slots.count)
        orr_fail_as(self, "bad-wire", NULL,
                    "the job to be pre-empted is not here; a pre-emptive Queue must feed one Server alone");
    Slot *slot = &self->slots.items[index];
    write_stamp(self, slot->job, (OrrStamp){.work = slot_remaining(self, slot)});
    orr_send(&self->preempted, slot->job);
    orr_count(&self->displaced, 1);
    orr_level_add(&self->inside, orr_now(self), -1);
    return index;
}

void server_receive(void *star, OrrParticle *job)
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
    slot->activity = WORKING;
    slot->job = job;
    slot->departure = departure_of(job);
    slot->bits = 8 * job->size;
    slot_work(self, index, stamp.work == ORR_UNKNOWN_WORK ? server_work_of(self, job) : stamp.work);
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
    Slot *slot = &self->slots.items[index];
    server_count_departure(self, slot->departure, slot->bits);
    slot->activity = EMPTY;
    slot_changed(self, index);
    if (self->is_endless_now)
        STAR_PUSH(self, self->vacant, index);
}

void server_finish(void *star, OrrTag tag)
{
    Server *self = star;
    Slot *slot = &self->slots.items[tag.number];
    if (slot->activity != WORKING || slot->end != orr_now(self))
        return; /* that service was interrupted */
    OrrParticle *job = slot->job;
    if (self->blocking) {
        write_stamp(self, job, (OrrStamp){.mark = slot->departure.mark});
        slot->activity = BLOCKED;
        slot_changed(self, (size_t)tag.number);
    } else {
        vacate(self, (size_t)tag.number);
    }
    orr_send(&self->out, job);
}

/* A queue that several servers feed tells them all of each admission, so most are not for this one. */
void server_receive_release(void *star, OrrParticle *particle)
{
    Server *self = star;
    size_t index = find_slot(self, BLOCKED, read_stamp(particle).mark);
    orr_release(self, particle);
    if (index < self->slots.count)
        vacate(self, index);
}
