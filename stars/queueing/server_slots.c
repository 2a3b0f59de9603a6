/* How a Server's servers take jobs, work on them and let them go. */
#include "server.h"

#include <orrery/redrawing.h>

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

OrrTime server_redraw_work(void *star, OrrTag tag, OrrTime left)
{
    Server *self = star;
    Slot *slot = &self->slots.items[tag.number];
    if (slot->activity != WORKING || slot->end != orr_now(self) + left) /* that service was interrupted */
        return left;
    OrrTime done = slot->work - left, rest = orr_draw_rest(&self->service.of[slot->job->job_class], done, left);
    slot->work = orr_time_add(done, rest);
    slot->end = orr_time_add(orr_now(self), rest);
    return rest;
}

/* The number of slots if the job blocks none. */
static size_t find_blocked_slot(const Server *self, uint64_t mark)
{
    size_t index = 0;
    while (index < self->slots.count &&
           (self->slots.items[index].activity != BLOCKED || self->slots.items[index].departure.mark != mark))
        index++;
    return index;
}

__attribute__((noinline)) OrrTag server_forget(Server *self, uint64_t mark)
{
    IndexedJob *found = job_index_find(&self->serving, mark);
    if (!found)
        orr_fail_as(self, "bad-wire", NULL,
                    "the job that the Queue wants back is not here; a Queue that pre-empts or cancels must feed one "
                    "Server alone");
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
    size_t index = (size_t)server_forget(self, mark).number;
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
    size_t index = stamp.mark ? displace(self, stamp.mark) : slots_take_free(self);
    Slot *slot = &self->slots.items[index];
    assign(slot, job);
    if (self->gives_back)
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
    size_t index = slots_take_free(self);
    assign(&self->slots.items[index], job);
    block(self, index);
    orr_send(&self->out, job);
}

void slot_finish(Server *self, size_t index)
{
    Slot *slot = &self->slots.items[index];
    if (self->varies)
        speed_stop_slot(self, index);
    if (self->gives_back)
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
    size_t index = find_blocked_slot(self, read_stamp(particle).mark);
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
    ServerOrder order;
    memcpy(&order, particle->payload, sizeof order);
    orr_release(star, particle);
    if (order.kind == ORDER_GIVE_BACK)
        give_back(star, order.number);
    else
        speed_follow_jobs(star, (size_t)order.number);
}
