/* How jobs enter and leave a Queue. */
#include "queue.h"

#include <orrery/formula.h>

#include <math.h>

/* ---- Leaving the line ---- */

__attribute__((noinline)) void queue_lose(Queue *self, LineEntry *entry, LossCause cause)
{
    ledger_lose(&self->ledger, entry->job->job_class, orr_now(self), cause);
    queue_tell_jobs(self);
    orr_drop(self,
             cause == NO_ROOM     ? &self->dropped
             : cause == CANCELLED ? &self->cancelled
                                  : &self->abandoned,
             entry->job);
    queue_forget(self, entry);
}

/* Sends a job to be served: in answer to a demand, or in place of `victim`. */
static void hand_on(Queue *self, LineEntry *entry, LineEntry *victim)
{
    OrrTime now = orr_now(self);
    OrrParticle *job = entry->job;
    if (victim) {
        queue_displace(self, victim);
        self->returning++;
    } else {
        self->demands--;
    }
    if (self->stamps)
        write_stamp(self, job, (OrrStamp){entry->work, victim ? victim->mark : 0});
    if (!self->preemptive)
        ledger_count_wait(&self->ledger, job->job_class, now - job->entered);
    if (!self->ledger.has_service)
        ledger_depart(&self->ledger, job->job_class, job->entered, now);
    if (self->follows_service)
        queue_follow(self, entry);
    else
        queue_forget(self, entry);
    orr_send(&self->out, job);
}

LineEntry *queue_leave_line(Queue *self, LineEntry *entry)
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
        hand_on(self, queue_leave_line(self, first), NULL);
    }
}

/* ---- Joining it ---- */

void queue_draw_work(Queue *self, LineEntry *entry)
{
    double seconds = orr_draw_for(&self->service.of[entry->job->job_class], entry->job);
    entry->work = orr_ticks(self, seconds);
    entry->rank = entry->work == ORR_NEVER ? seconds / orr_seconds(self, 1) : (double)entry->work;
}

static double expected_service(Queue *self, const OrrParticle *job)
{
    OrrRandom *service = &self->service.of[job->job_class];
    return isnan(orr_mean(service)) ? orr_draw(service) /* fails, as the class is not listed */ : orr_mean(service);
}

static LineEntry *enter_job(Queue *self, OrrParticle *job)
{
    LineEntry *entry = entry_create(self, &self->pool, job);
    if (self->cancels)
        queue_list_for_cancelling(self, entry);
    return entry;
}

static LineEntry *rank_job(Queue *self, OrrParticle *job)
{
    LineEntry *entry = enter_job(self, job);
    if (self->discipline == FIFO)
        return entry;
    if (self->discipline == PRIORITY)
        entry->rank = -(double)job->priority;
    else if (self->discipline == LIFO)
        entry->rank = -(double)entry->order;
    else if (self->discipline == SHORTEST_FIRST && self->service.of)
        queue_draw_work(self, entry);
    else if (self->discipline == SHORTEST_FIRST)
        entry->rank = job->size;
    else if (goes_by_mean(self->discipline))
        entry->rank =
            self->discipline == SHORTEST_MEAN_FIRST ? expected_service(self, job) : -expected_service(self, job);
    return entry;
}

static bool blocks_its_sender(const Queue *self, const OrrParticle *job)
{
    return self->acknowledges && read_stamp(job).mark != 0;
}

void queue_count_arrival(Queue *self, LineEntry *entry)
{
    OrrParticle *job = entry->job;
    if (blocks_its_sender(self, job)) {
        orr_send(&self->admitted, orr_copy(self, job));
        write_stamp(self, job, (OrrStamp){0});
    }
    job->entered = entry->since = orr_now(self);
    ledger_arrive(&self->ledger, job->job_class, job->entered);
    queue_tell_jobs(self);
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

/* For one more, besides so many `others`. */
static bool has_room(const Queue *self, int64_t others)
{
    return (int64_t)self->waiting.count + others - (self->demands > 0 ? self->demands : 0) < self->capacity;
}

static bool balks(Queue *self)
{
    if (self->balk.count == 0)
        return false;
    size_t found = self->waiting.count < self->balk.count ? self->waiting.count : self->balk.count - 1;
    return orr_uniform(&self->balk_stream) < self->balk.items[found];
}

static LineEntry *find_victim(const Queue *self, const LineEntry *entry)
{
    return self->preemptive && self->demands <= 0 ? queue_find_victim(self, entry) : NULL;
}

/* Held jobs are in the order in which they were turned back. */
__attribute__((noinline)) static void hold(Queue *self, LineEntry *entry)
{
    entry->job->entered = orr_now(self);
    entry->rank = 0;
    entry->order = self->pool.made++;
    line_add(self, &self->held, entry);
}

/* Decides on a job that has arrived or been displaced. No waiting job has a better claim to an unmet demand. One that
 * blocks its sender waits for room even to pre-empt, as its victim would be lost. */
static void place(Queue *self, LineEntry *entry)
{
    if (self->demands <= 0 && blocks_its_sender(self, entry->job) && !has_room(self, self->returning)) {
        hold(self, entry);
        return;
    }
    LineEntry *victim = find_victim(self, entry);
    if (entry->displaced)
        self->returning--;
    else
        queue_count_arrival(self, entry);

    if (self->demands > 0 || victim)
        hand_on(self, entry, victim);
    else if (!has_room(self, 0))
        queue_lose(self, entry, NO_ROOM);
    else if (!entry->displaced && balks(self))
        queue_lose(self, entry, BALKED);
    else
        join_line(self, entry);
}

/* The first held job arrives anew, but keeps a time that was replayed for it. */
static LineEntry *take_held(Queue *self)
{
    LineEntry *entry = line_remove(&self->held, line_first(&self->held));
    OrrParticle *job = entry->job;
    OrrTime work = entry->work;
    queue_forget(self, entry);
    if (work == ORR_UNKNOWN_WORK || work == ORR_NEVER || !orr_replays(&self->service.of[job->job_class]))
        return rank_job(self, job);
    entry = enter_job(self, job);
    entry->work = work;
    entry->rank = (double)work;
    return entry;
}

__attribute__((noinline)) static void admit_held(Queue *self)
{
    while (self->held.count > 0 && has_room(self, self->returning)) {
        LineEntry *entry = take_held(self), *victim = find_victim(self, entry);
        queue_count_arrival(self, entry);
        if (victim)
            hand_on(self, entry, victim);
        else
            join_line(self, entry);
    }
}

/* ---- Handlers ---- */

__attribute__((flatten, noinline)) void queue_choose(void *star)
{
    Queue *self = star;
    if (self->recalled > 0 || self->awaits_servers)
        return;
    self->chooses_later = self->compares_arrivals;
    if (self->held.count > 0)
        admit_held(self);
    while (self->newcomers.count > 0) {
        LineEntry *entry = line_remove(&self->newcomers, line_first(&self->newcomers));
        if (self->discipline == LIFO)
            entry->rank = -(double)entry->order;
        serve_waiting(self, self->compares_arrivals ? entry : NULL);
        place(self, entry);
    }
    serve_waiting(self, NULL);
}

void queue_consider(Queue *self, LineEntry *entry)
{
    if (self->chooses_later) {
        if (!self->compares_arrivals)
            entry->rank = 0; /* those that only wait for a cancel or a signal are placed as they came */
        line_add(self, &self->newcomers, entry);
        orr_call_after_inputs(self);
    } else {
        place(self, entry);
    }
}

__attribute__((flatten)) void queue_receive(void *star, OrrParticle *job)
{
    queue_consider(star, rank_job(star, job));
}

void queue_meet_demands(Queue *self)
{
    if (self->chooses_later) {
        orr_call_after_inputs(self);
        return;
    }
    serve_waiting(self, NULL);
    if (self->held.count > 0)
        queue_choose(self);
}

__attribute__((flatten)) void queue_receive_demand(void *star, OrrParticle *demand)
{
    Queue *self = star;
    orr_release(self, demand);
    self->demands++;
    queue_meet_demands(self);
}

void queue_receive_signal(void *star, OrrParticle *signal)
{
    Queue *self = star;
    orr_release(self, signal);
    if (!self->awaits_servers)
        orr_wake_after(&self->resume, 0, ORR_NO_TAG);
    self->awaits_servers = self->chooses_later = true;
}

void queue_resume(void *star, OrrTag unused)
{
    (void)unused;
    Queue *self = star;
    self->awaits_servers = false;
    orr_call_after_inputs(self);
}

void queue_renege(void *star, OrrTag tag)
{
    Queue *self = star;
    LineEntry *entry = tag.pointer;
    if (entry->deadline != orr_now(self))
        return;
    queue_lose(self, queue_leave_line(self, entry), RENEGED);
    if (self->preemptive && self->held.count > 0)
        orr_call_after_inputs(self); /* it has yet to hear of services that end in this instant */
    else
        admit_held(self);
}
