#include "recorder.h"

#include "base/text.h"

#include <orrery/roles.h>

enum { FIRST_BUCKETS = 64 };

/* A job that has been sent with a delay. */
typedef struct {
    OrrTime arrival;
    uint64_t order;
    TrackedJob *job;
    const Connection *wire;
} Flight;

struct Recorder {
    Arena *arena;
    Run *run;
    Listener *listen;
    void *context;
    atomic_bool is_stopped;

    TrackedJob **buckets; /* by id; their number is a power of two */
    size_t bucket_count, living;
    TrackedJob *spare;
    uint64_t created, clock;
    VECTOR(Flight) flights;
    TrackedJob *dropped; /* by the last record; the next tells whether it goes on */
    OrrTime dropped_at;
};

static bool lands_first(const Flight *a, const Flight *b)
{
    return a->arrival != b->arrival ? a->arrival < b->arrival : a->order < b->order;
}

DEFINE_HEAP(flights, Flight, lands_first)

/* ---- The jobs that exist ---- */

/* Where the job of this id is linked, or would be. */
static TrackedJob **link_of(const Recorder *self, uint64_t id)
{
    TrackedJob **link = &self->buckets[(size_t)(id * UINT64_C(0x9E3779B97F4A7C15) >> 32) & (self->bucket_count - 1)];
    while (*link && (*link)->id != id)
        link = &(*link)->next;
    return link;
}

static int by_coming(const void *a, const void *b)
{
    uint64_t first = (*(TrackedJob *const *)a)->since, second = (*(TrackedJob *const *)b)->since;
    return (first > second) - (first < second);
}

TrackedJobs recorder_jobs(const Recorder *recorder, Arena *arena)
{
    TrackedJobs jobs = {0};
    for (size_t i = 0; i < recorder->bucket_count; i++)
        for (TrackedJob *job = recorder->buckets[i]; job; job = job->next)
            PUSH(arena, jobs, job);
    sort(jobs.items, jobs.count, sizeof(TrackedJob *), by_coming);
    return jobs;
}

static void double_buckets(Recorder *self)
{
    TrackedJob **earlier = self->buckets;
    self->buckets = ARENA_NEW(self->arena, TrackedJob *, 2 * self->bucket_count);
    self->bucket_count *= 2;
    for (size_t i = 0; i < self->bucket_count / 2; i++) {
        for (TrackedJob *job; (job = earlier[i]);) {
            earlier[i] = job->next;
            job->next = NULL;
            *link_of(self, job->id) = job;
        }
    }
}

static TrackedJob *create(Recorder *self, const TraceRecord *record)
{
    if (++self->living > self->bucket_count)
        double_buckets(self);
    TrackedJob *job = self->spare ? self->spare : ARENA_NEW(self->arena, TrackedJob, 1);
    self->spare = job->next;
    const OrrParticle *particle = record->particle;
    *job = (TrackedJob){++self->created,    record->star,          particle->job_class, particle->kind == ORR_PACKET,
                        .id = particle->id, .since = self->clock++};
    *link_of(self, job->id) = job;
    self->listen(self->context, &(News){NEWS_CREATED, record->time, job});
    return job;
}

static void end(Recorder *self, TrackedJob *job, OrrTime time)
{
    self->listen(self->context, &(News){NEWS_ENDED, time, job});
    *link_of(self, job->id) = job->next;
    job->next = self->spare;
    self->spare = job;
    self->living--;
}

/* ---- From records to news ---- */

static void arrive(Recorder *self, Flight flight)
{
    flight.job->star = flight.wire->to.block;
    flight.job->since = self->clock++;
    self->listen(self->context, &(News){NEWS_ARRIVED, flight.arrival, flight.job, flight.wire});
}

/* The kernel traces neither deliveries, nor the end of a dropped job. */
static void catch_up(Recorder *self, OrrTime time)
{
    if (self->dropped)
        end(self, self->dropped, self->dropped_at);
    self->dropped = NULL;
    while (self->flights.count > 0 && self->flights.items[0].arrival <= time)
        arrive(self, flights_take(self->flights.items, &self->flights.count));
}

static bool carries_signals(const Connection *wire)
{
    return !same(wire->from.block->ports[wire->from.port].name, ORR_MAIN_OUTPUT) &&
           !same(wire->to.block->ports[wire->to.port].name, "in");
}

static void send(Recorder *self, TrackedJob *job, const TraceRecord *record)
{
    if (!job && !carries_signals(record->wire))
        job = create(self, record);
    self->listen(self->context, &(News){NEWS_SENT, record->time, job, record->wire, record});
    if (!job)
        return;
    job->job_class = record->particle->job_class;
    Flight flight = {record->arrival, self->clock++, job, record->wire};
    if (flight.arrival == record->time) {
        arrive(self, flight);
    } else {
        RESERVE(self->arena, self->flights);
        flights_insert(self->flights.items, &self->flights.count, flight);
    }
}

static void take_record(void *context, const TraceRecord *record)
{
    Recorder *self = context;
    if (record->kind == TRACE_TRANSITION) {
        catch_up(self, record->time);
        self->listen(self->context, &(News){NEWS_TRANSITION, record->time, .record = record});
        return;
    }
    if (self->dropped && self->dropped->id == record->particle->id)
        self->dropped = NULL;
    catch_up(self, record->time);
    TrackedJob *job = *link_of(self, record->particle->id);
    if (record->kind == TRACE_SEND) {
        send(self, job, record);
    } else if (record->kind == TRACE_DROP) {
        job = job ? job : create(self, record);
        self->listen(self->context, &(News){NEWS_DROPPED, record->time, job, NULL, record});
        self->dropped = job;
        self->dropped_at = record->time;
    } else if (job) {
        end(self, job, record->time);
    }
}

/* ---- The run ---- */

static void release_run(void *run)
{
    run_destroy(run);
}

Run *run_create_in(Arena *arena, const Model *model, RunOptions options, Diagnostics *diagnostics)
{
    options.seed = model->seed;
    options.threads = 1;
    return arena_own(arena, release_run, run_create(&model->graph, &options, diagnostics));
}

Recorder *recorder_create(Arena *arena, const Model *model, Listener *listen, void *context, Diagnostics *diagnostics)
{
    Recorder *self = ARENA_NEW(arena, Recorder, 1);
    self->arena = arena;
    self->listen = listen;
    self->context = context;
    self->buckets = ARENA_NEW(arena, TrackedJob *, FIRST_BUCKETS);
    self->bucket_count = FIRST_BUCKETS;
    RunOptions options = {.interrupt = &self->is_stopped, .trace = take_record, .trace_context = self};
    self->run = run_create_in(arena, model, options, diagnostics);
    return self->run ? self : NULL;
}

bool recorder_advance(Recorder *recorder, OrrTime time, double deadline)
{
    if (!run_toward(recorder->run, time, deadline))
        return false;
    catch_up(recorder, run_time(recorder->run));
    return true;
}

OrrTime recorder_time(const Recorder *recorder)
{
    return run_time(recorder->run);
}

void recorder_stop(Recorder *recorder)
{
    recorder->is_stopped = true;
}

const Run *recorder_run(const Recorder *recorder)
{
    return recorder->run;
}
