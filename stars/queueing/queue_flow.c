/* How jobs enter and leave a Queue. */
#include "protocol.h"
#include "queue.h"

/* ---- Leaving the line ---- */

static void lose(Queue *self, LineEntry *entry, LossCause cause)
{
    ledger_lose(&self->ledger, entry->job->job_class, orr_now(self), cause);
    orr_drop(self, cause == NO_ROOM ? &self->dropped : &self->abandoned, entry->job);
    entry_free(&self->pool, entry);
}

/* Sends a job to be served: in answer to a demand, or in place of `victim`. */
static void hand_on(Queue *self, LineEntry *entry, LineEntry *victim)
{
    OrrTime now = orr_now(self);
    OrrParticle *job = entry->job;
    if (victim)
        victim->displaced = true;
    else
        self->demands--;
    if (self->stamps)
        write_stamp(self, job, (OrrStamp){entry->work, victim ? victim->mark : 0});

    if (self->preemptive) {
        /* It may have to wait again, so its wait is counted when it departs. */
        entry->waited += now - entry->since;
        entry->since = now;
        entry->mark = orr_job_mark(job);
        entry->displaced = false;
        line_add(self, &self->in_service, entry);
    } else {
        ledger_count_wait(&self->ledger, job->job_class, now - job->entered);
        if (!self->ledger.has_service)
            ledger_depart(&self->ledger, job->job_class, job->entered, now);
        entry_free(&self->pool, entry);
    }
    orr_send(&self->out, job);
}

static LineEntry *leave_line(Queue *self, LineEntry *entry)
{
    entry->deadline = ORR_NEVER;
    ledger_add_waiting(&self->ledger, entry->job->job_class, orr_now(self), -1);
    return line_remove(&self->waiting, entry);
}

/* Meets demands with the waiting jobs that go before `rival`, which may be NULL. */
static void serve_waiting(Queue *self, const LineEntry *rival)
{
    while (self->demands > 0 && self->waiting.count > 0) {
        LineEntry *first =
            self->discipline == RANDOM_ORDER
                ? self->waiting.items[(size_t)(orr_uniform(&self->order_stream) * (double)self->waiting.count)]
                : line_first(&self->waiting);
        if (rival && goes_before(rival, first))
            return;
        hand_on(self, leave_line(self, first), NULL);
    }
}

/* ---- Joining it ---- */

static LineEntry *rank_job(Queue *self, OrrParticle *job)
{
    LineEntry *entry = entry_create(self, &self->pool, job);
    if (self->discipline == LIFO) {
        entry->rank = -(double)entry->order;
    } else if (self->discipline == PRIORITY) {
        entry->rank = -(double)job->priority;
    } else if (self->discipline == SHORTEST_FIRST && self->service.of) {
        double seconds = orr_draw_for(&self->service.of[job->job_class], job);
        entry->work = orr_ticks(self, seconds);
        entry->rank = entry->work == ORR_NEVER ? seconds / orr_seconds(self, 1) : (double)entry->work;
    } else if (self->discipline == SHORTEST_FIRST) {
        entry->rank = job->size;
    }
    return entry;
}

static bool blocks_its_sender(const Queue *self, const OrrParticle *job)
{
    return self->acknowledges && read_stamp(job).mark != 0;
}

static void count_arrival(Queue *self, LineEntry *entry)
{
    OrrParticle *job = entry->job;
    if (blocks_its_sender(self, job)) {
        orr_send(&self->admitted, orr_copy(self, job));
        write_stamp(self, job, (OrrStamp){0});
    }
    job->entered = entry->since = orr_now(self);
    ledger_arrive(&self->ledger, job->job_class, job->entered);
}

static void join_line(Queue *self, LineEntry *entry)
{
    OrrTime now = orr_now(self);
    ledger_add_waiting(&self->ledger, entry->job->job_class, now, 1);
    line_add(self, &self->waiting, entry);
    if (self->patience.of && !entry->displaced) {
        OrrTime patience = orr_draw_time_for(&self->patience.of[entry->job->job_class], entry->job);
        entry->deadline = orr_time_add(now, patience);
        if (entry->deadline != ORR_NEVER)
            orr_wake_after(&self->renege, patience, (OrrTag){.pointer = entry});
    }
}

static bool has_room(const Queue *self)
{
    return (int64_t)self->waiting.count - (self->demands > 0 ? self->demands : 0) < self->capacity;
}

static bool balks(Queue *self)
{
    if (self->balk.count == 0)
        return false;
    size_t found = self->waiting.count < self->balk.count ? self->waiting.count : self->balk.count - 1;
    return orr_uniform(&self->balk_stream) < self->balk.items[found];
}

/* Under pre-emptive sjf, in ticks. Work that outlasts the clock is known only by its rank. */
static double work_left(const Queue *self, const LineEntry *in_service)
{
    OrrTime served = orr_now(self) - in_service->since;
    return in_service->rank < BEYOND_ANY_STOP ? (double)(in_service->work - served) : in_service->rank - (double)served;
}

/* The job in service that `entry` may displace, or NULL. */
static LineEntry *find_victim(const Queue *self, const LineEntry *entry)
{
    LineEntry *victim = NULL;
    LineEntry last = *entry;
    for (size_t i = 0; i < self->in_service.count; i++) {
        LineEntry rival = *self->in_service.items[i];
        if (self->discipline == SHORTEST_FIRST)
            rival.rank = work_left(self, &rival);
        if (!rival.displaced && goes_before(&last, &rival)) {
            victim = self->in_service.items[i];
            last = rival;
        }
    }
    return victim;
}

/* Decides on a job that has arrived or been displaced. No waiting job has a better claim to an unmet demand. */
static void place(Queue *self, LineEntry *entry)
{
    LineEntry *victim = self->preemptive && self->demands <= 0 ? find_victim(self, entry) : NULL;
    bool starts = self->demands > 0 || victim;
    if (!starts && !has_room(self) && blocks_its_sender(self, entry->job)) {
        entry->job->entered = orr_now(self);
        particle_list_append(&self->held, entry->job);
        entry_free(&self->pool, entry);
        return;
    }
    if (!entry->displaced)
        count_arrival(self, entry);

    if (starts)
        hand_on(self, entry, victim);
    else if (!has_room(self))
        lose(self, entry, NO_ROOM);
    else if (!entry->displaced && balks(self))
        lose(self, entry, BALKED);
    else
        join_line(self, entry);
}

static void admit_held(Queue *self)
{
    while (self->held.first && has_room(self)) {
        LineEntry *entry = rank_job(self, particle_list_take(&self->held));
        count_arrival(self, entry);
        join_line(self, entry);
    }
}

/* ---- Handlers ---- */

void queue_choose(void *star)
{
    Queue *self = star;
    admit_held(self);
    while (self->newcomers.count > 0) {
        LineEntry *entry = line_remove(&self->newcomers, line_first(&self->newcomers));
        serve_waiting(self, entry);
        place(self, entry);
    }
    serve_waiting(self, NULL);
}

static void consider(Queue *self, LineEntry *entry)
{
    if (self->compares_arrivals) {
        line_add(self, &self->newcomers, entry);
        orr_call_after_inputs(self);
    } else {
        place(self, entry);
    }
}

void queue_receive(void *star, OrrParticle *job)
{
    consider(star, rank_job(star, job));
}

static void meet_demands(Queue *self)
{
    if (self->compares_arrivals) {
        orr_call_after_inputs(self);
    } else {
        serve_waiting(self, NULL);
        queue_choose(self);
    }
}

void queue_receive_demand(void *star, OrrParticle *demand)
{
    Queue *self = star;
    orr_release(self, demand);
    self->demands++;
    meet_demands(self);
}

void queue_renege(void *star, OrrTag tag)
{
    Queue *self = star;
    LineEntry *entry = tag.pointer;
    if (entry->deadline != orr_now(self))
        return;
    lose(self, leave_line(self, entry), RENEGED);
    admit_held(self);
}

static LineEntry *end_service(Queue *self, uint64_t mark)
{
    for (size_t i = 0; i < self->in_service.count; i++)
        if (self->in_service.items[i]->mark == mark)
            return line_remove(&self->in_service, self->in_service.items[i]);
    orr_fail_as(self, "bad-wire", NULL,
                "it has heard of a job that it did not send; wire 'out' straight to the Server that answers it");
}

void queue_receive_preempted(void *star, OrrParticle *job)
{
    Queue *self = star;
    LineEntry *entry = end_service(self, orr_job_mark(job));
    entry->job = job;
    if (self->discipline == SHORTEST_FIRST)
        entry->rank = work_left(self, entry);
    entry->since = orr_now(self);
    entry->work = read_stamp(job).work;
    write_stamp(self, job, (OrrStamp){0});
    consider(self, entry);
}

static void count_departure(Queue *self, const OrrNotice *notice)
{
    if (self->preemptive) {
        LineEntry *entry = end_service(self, notice->mark);
        ledger_count_wait(&self->ledger, notice->job_class, entry->waited);
        entry_free(&self->pool, entry);
    }
    ledger_depart(&self->ledger, notice->job_class, notice->time, orr_now(self));
}

void queue_receive_status(void *star, OrrParticle *particle)
{
    Queue *self = star;
    OrrNotice notice;
    memcpy(&notice, particle->payload, sizeof notice);
    orr_release(self, particle);
    switch (notice.kind) {
    case ORR_NOTICE_PREDICTABLE:
        self->predictable = true;
        break;
    case ORR_NOTICE_UNLIMITED:
        self->demands = ENDLESS_DEMANDS;
        if (self->waiting.count > 0 || self->held.first)
            meet_demands(self);
        break;
    case ORR_NOTICE_LIMITED:
        self->demands = 0;
        break;
    case ORR_NOTICE_STARTED:
        queue_expect_end(self, notice.time);
        break;
    case ORR_NOTICE_DEPARTED:
        count_departure(self, &notice);
        break;
    case ORR_NOTICE_WITHDRAWN:
        self->demands--;
        break;
    }
}
