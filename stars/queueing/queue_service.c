/* What a Queue knows of the jobs that its Server has: the notices, and whom an arrival displaces. */
#include "queue.h"

/* A heap whose first is the next to be displaced. Where each job's end is known, the latest end goes first. */
static bool yields_before(LineEntry *const *one, LineEntry *const *other)
{
    const LineEntry *a = *one, *b = *other;
    if (a->displaced != b->displaced)
        return b->displaced;
    OrrTime a_end = a->is_timed ? a->since + a->work : ORR_NEVER, b_end = b->is_timed ? b->since + b->work : ORR_NEVER;
    if (a_end != b_end)
        return a_end > b_end;
    return a->is_timed ? a->order > b->order : goes_before(b, a);
}

DEFINE_TRACKING_HEAP(served, LineEntry *, yields_before, line_put)

static IndexedJob *find_in_service(Queue *self, uint64_t mark)
{
    IndexedJob *found = job_index_find(&self->marks, mark);
    if (!found)
        orr_fail_as(self, "bad-wire", NULL,
                    "it has heard of a job that it did not send; wire 'out' straight to the Server that answers it");
    return found;
}

void queue_follow(Queue *self, LineEntry *entry)
{
    OrrTime now = orr_now(self);
    entry->waited += now - entry->since;
    entry->since = now;
    entry->mark = orr_job_mark(entry->job);
    entry->job_class = entry->job->job_class;
    entry->displaced = false;
    entry->is_timed = self->preemptive && self->discipline == SHORTEST_FIRST && entry->rank < BEYOND_ANY_STOP;
    STAR_RESERVE(self, self->in_service);
    served_insert(self->in_service.items, &self->in_service.count, entry);
    job_index_add(self, &self->marks, entry->mark, (OrrTag){.pointer = entry});
}

void queue_displace(Queue *self, LineEntry *entry)
{
    entry->displaced = true;
    served_sink(self->in_service.items, self->in_service.count, entry->position, entry);
}

static LineEntry *end_service(Queue *self, uint64_t mark)
{
    IndexedJob *found = find_in_service(self, mark);
    LineEntry *entry = found->record.pointer;
    job_index_remove(&self->marks, found);
    served_remove(self->in_service.items, &self->in_service.count, entry->position);
    return entry;
}

/* ---- Pre-emption ---- */

/* Under pre-emptive sjf, in ticks. Work that outlasts the clock is known only by its rank. */
static double work_left(const Queue *self, const LineEntry *in_service)
{
    OrrTime served = orr_now(self) - in_service->since;
    if (self->hears_speeds)
        return in_service->rank - in_service->speed * (double)served;
    return in_service->rank < BEYOND_ANY_STOP ? (double)(in_service->work - served) : in_service->rank - (double)served;
}

LineEntry *queue_find_victim(const Queue *self, const LineEntry *entry)
{
    LineEntry *victim = NULL;
    double last_rank = entry->rank;
    uint64_t last_order = entry->order;
    /* At unequal speeds, jobs overtake each other. */
    size_t rivals = self->hears_speeds || !self->in_service.count ? self->in_service.count : 1;
    for (size_t i = 0; i < rivals; i++) {
        LineEntry *rival = self->in_service.items[i];
        double rank = self->discipline == SHORTEST_FIRST ? work_left(self, rival) : rival->rank;
        if (!rival->displaced && (last_rank < rank || (last_rank == rank && last_order < rival->order))) {
            victim = rival;
            last_rank = rank;
            last_order = rival->order;
        }
    }
    return victim;
}

static void rank_again(Queue *self, LineEntry *entry, OrrTime work)
{
    if (self->after_preemption == RESAMPLE)
        queue_draw_work(self, entry);
    else if (self->after_preemption == RESUME)
        entry->rank = work_left(self, entry);
    else if (work != ORR_NEVER)
        entry->rank = (double)work;
}

void queue_receive_preempted(void *star, OrrParticle *job)
{
    Queue *self = star;
    LineEntry *entry = end_service(self, orr_job_mark(job));
    entry->job = job;
    OrrTime work = read_stamp(job).work;
    if (entry->is_recalled) {
        if (self->stamps)
            write_stamp(self, job, (OrrStamp){0});
        queue_take_recalled(self, entry);
        return;
    }
    write_stamp(self, job, (OrrStamp){0});
    if (self->discipline == SHORTEST_FIRST)
        rank_again(self, entry, work);
    if (self->discipline != SHORTEST_FIRST || self->after_preemption != RESAMPLE)
        entry->work = work;
    entry->since = orr_now(self);
    queue_consider(self, entry);
}

/* ---- Notices ---- */

__attribute__((noinline)) static void note_speed(Queue *self, const OrrParticle *particle)
{
    SpeedNotice notice;
    memcpy(&notice, particle->payload, sizeof notice);
    LineEntry *entry = find_in_service(self, notice.notice.mark)->record.pointer;
    self->hears_speeds = true;
    entry->rank = work_left(self, entry);
    entry->since = orr_now(self);
    entry->speed = notice.speed;
}

/* A job that may be displaced may have to wait again, so its wait is counted only now. */
static void note_finish(Queue *self, uint64_t mark)
{
    LineEntry *entry = end_service(self, mark);
    if (self->preemptive)
        ledger_count_wait(&self->ledger, entry->job_class, entry->waited);
    queue_forget(self, entry);
}

static void note_departure(Queue *self, const OrrNotice *notice)
{
    if (self->follows_service && notice->mark)
        note_finish(self, notice->mark);
    ledger_depart(&self->ledger, notice->job_class, notice->time, orr_now(self));
    queue_tell_jobs(self);
}

static void heed(Queue *self, const OrrNotice *notice)
{
    switch (notice->kind) {
    case ORR_NOTICE_PREDICTABLE:
        self->predictable = true;
        break;
    case ORR_NOTICE_UNLIMITED:
        self->demands = ENDLESS_DEMANDS;
        if (self->waiting.count > 0 || self->held.count > 0)
            queue_meet_demands(self);
        break;
    case ORR_NOTICE_LIMITED:
        self->demands = 0;
        break;
    case ORR_NOTICE_STARTED:
        queue_expect_end(self, notice->time);
        break;
    case ORR_NOTICE_DEPARTED:
        note_departure(self, notice);
        break;
    case ORR_NOTICE_WITHDRAWN:
        self->demands--;
        break;
    case ORR_NOTICE_FINISHED:
        if (self->follows_service)
            note_finish(self, notice->mark);
        break;
    case ORR_NOTICE_SPEED:
        break;
    }
}

__attribute__((flatten)) void queue_receive_status(void *star, OrrParticle *particle)
{
    OrrNotice notice;
    memcpy(&notice, particle->payload, sizeof notice);
    if (notice.kind == ORR_NOTICE_SPEED)
        note_speed(star, particle);
    orr_release(star, particle);
    heed(star, &notice);
}
