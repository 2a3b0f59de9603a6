/* FifoStation: the fast twin of the galaxy `station`. In order of arrival, a job's departure is known when it arrives
 * (Kiefer and Wolfowitz), so it is sent on at once with that delay, and service needs no events. Statistics catch up
 * with the departures before each arrival and each reading. */
#include "audit/audit.h"
#include "census.h"
#include "server.h"
#include "single_server.h"
#include "stars.h"
#include "stay.h"
#include "visits.h"

#include <math.h>

/* The waiting jobs' stays, first in first out. `head` and `tail` only grow; the capacity is a power of two. */
typedef struct {
    Stay *items;
    size_t head, tail, capacity;
} StayRing;

typedef struct {
    Ledger ledger;

    OrrClassRandom service;
    int64_t servers, buffer;
    double target;
    OrrOutput out, dropped;

    SingleServer single; /* if it has `visits`, it replaces the three below */
    StayRing waiting;
    StayHeap serving;
    StayHeap booked; /* for each server that has had a job: when it will have done all those given to it */
    OrrLevel busy, present;
    ClassUsage *usage;
    StationVisits *visits;
} FifoStation;

static void grow_ring(FifoStation *self, StayRing *ring)
{
    size_t old_capacity = ring->capacity;
    ring->items = star_grow(self, ring->items, &ring->capacity, sizeof(Stay));
    for (size_t i = ring->head; i != ring->tail; i++)
        ring->items[i & (ring->capacity - 1)] = ring->items[i & (old_capacity - 1)];
}

static void catch_up(FifoStation *self, OrrTime now)
{
    StayRing *waiting = &self->waiting;
    while (self->serving.count > 0 && self->serving.items[0].end <= now) {
        Stay done = self->serving.items[0];
        ledger_depart(&self->ledger, done.job_class, done.entered, done.end);
        if (waiting->head == waiting->tail) {
            stay_heap_pop(&self->serving);
            orr_level_add(&self->busy, done.end, -1);
        } else {
            Stay next = waiting->items[waiting->head++ & (waiting->capacity - 1)];
            stay_heap_replace_first(&self->serving, next);
            ledger_add_waiting(&self->ledger, next.job_class, done.end, -1);
            ledger_count_wait(&self->ledger, next.job_class, done.end - next.entered);
        }
    }
}

static bool is_full(const FifoStation *self)
{
    return (int64_t)self->serving.count == self->servers;
}

static void start_now(FifoStation *self, Stay stay)
{
    if (self->booked.count > 0 && self->booked.items[0].end <= stay.entered)
        stay_heap_replace_first(&self->booked, stay);
    else
        stay_heap_push(self, &self->booked, stay);
    stay_heap_push(self, &self->serving, stay);
    orr_level_add(&self->busy, stay.entered, 1);
    ledger_count_wait(&self->ledger, stay.job_class, 0);
}

static void start_later(FifoStation *self, Stay stay)
{
    StayRing *waiting = &self->waiting;
    stay_heap_replace_first(&self->booked, stay);
    if (waiting->tail - waiting->head == waiting->capacity)
        grow_ring(self, waiting);
    waiting->items[waiting->tail++ & (waiting->capacity - 1)] = stay;
    ledger_add_waiting(&self->ledger, stay.job_class, stay.entered, 1);
}

static void send_on(FifoStation *self, OrrParticle *job, OrrTime now, OrrTime end)
{
    orr_send_after(&self->out, job, end == ORR_NEVER ? ORR_NEVER : end - now);
}

__attribute__((flatten, noinline)) static void receive_at_any(FifoStation *self, OrrParticle *job, OrrTime now)
{
    catch_up(self, now);
    ledger_arrive(&self->ledger, job->job_class, now);

    bool waits = is_full(self);
    if (waits && (int64_t)(self->waiting.tail - self->waiting.head) >= self->buffer) {
        ledger_lose(&self->ledger, job->job_class, now, NO_ROOM);
        orr_drop(self, &self->dropped, job);
        return;
    }
    OrrTime work = orr_draw_time(&self->service.of[job->job_class]);
    Stay stay = {orr_time_add(waits ? self->booked.items[0].end : now, work), now, job->job_class};
    if (waits)
        start_later(self, stay);
    else
        start_now(self, stay);
    send_on(self, job, now, stay.end);
}

static void receive_at_single(FifoStation *self, OrrParticle *job, OrrTime now)
{
    int64_t inside = (int64_t)single_server_advance(&self->single, now);
    self->single.found[inside]++;
    if (inside > self->buffer) {
        census_count_loss(&self->ledger.all, NO_ROOM);
        orr_drop(self, &self->dropped, job);
        return;
    }
    if (!single_server_has_room(&self->single))
        single_server_make_room(&self->single, &self->ledger, &self->busy);
    send_on(self, job, now, single_server_admit(&self->single, orr_draw_time(self->service.of)));
}

__attribute__((flatten)) static void receive(void *star, OrrParticle *job)
{
    FifoStation *self = star;
    job->entered = orr_now(self);
    if (self->single.visits)
        receive_at_single(self, job, job->entered);
    else
        receive_at_any(self, job, job->entered);
}

/* A class's jobs that are inside and not waiting are being served. */
static void settle_usage(FifoStation *self, OrrTime now)
{
    for (size_t i = 1, count = orr_symbol_count(self, "job_class"); i < count; i++) {
        OrrLevel inside = self->ledger.classes[i].inside, waiting = self->ledger.classes[i].waiting;
        orr_level_add(&inside, now, 0);
        orr_level_add(&waiting, now, 0);
        self->usage[i].busy = (OrrLevel){inside.value - waiting.value, inside.area - waiting.area, now};
        self->usage[i].present = self->present;
    }
}

static void settle(void *star)
{
    FifoStation *self = star;
    if (self->single.visits)
        single_server_settle(&self->single, &self->ledger, &self->busy);
    else
        catch_up(self, orr_now(self));
    if (self->usage)
        settle_usage(self, orr_now(self));
    visits_settle(self->visits);
}

static double test_wait(void *star)
{
    const FifoStation *self = star;
    OrrTime start = orr_now(self);
    if (self->single.visits)
        start = single_server_free_time(&self->single);
    else if (is_full(self))
        start = self->booked.items[0].end;
    return orr_seconds(self, orr_time_until(orr_now(self), start));
}

static double test_must_wait(void *star)
{
    return test_wait(star) > 0;
}

static double utilization_now(void *star)
{
    const FifoStation *self = star;
    return self->present.value > 0 ? self->busy.value / self->present.value : NAN;
}

static void setup(void *star)
{
    static const TestCustomer test_customer = {test_wait, test_must_wait};
    FifoStation *self = star;
    if (self->servers > MOST_SERVERS && self->servers != ENDLESS_SERVERS)
        orr_fail_as(self, "over-limit", "servers", "'servers' may be up to %d, or inf", MOST_SERVERS);
    ledger_open(&self->ledger,
                (LedgerOptions){.has_service = true, .target = self->target, .test_customer = &test_customer});
    self->usage = usage_open(self);
    self->visits = visits_open(&self->ledger);
    audit_classes(self, "service", &self->service);
}

static void start(void *star)
{
    FifoStation *self = star;
    if (self->servers == 1 && !self->ledger.classes)
        single_server_open(&self->single, self);
    if (self->servers != INT64_MAX)
        orr_level_set(&self->present, orr_now(self), (double)self->servers);
}

const OrrStarClass fifo_station_star = {
    .name = "FifoStation",
    .doc = "Stands in for a first-come-first-served `station`, with the same results and far fewer events.",
    .size = sizeof(FifoStation),
    .implements = "station",
    .bindings = ORR_BINDINGS(
        {"service", ORR_FIELD(FifoStation, service), .stream = "server.service", .note = "a formula is refused"},
        {"servers", ORR_FIELD(FifoStation, servers)}, {"buffer", ORR_FIELD(FifoStation, buffer)},
        {"target", ORR_FIELD(FifoStation, target)}),
    .inputs = ORR_INPUTS({"in", receive}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(FifoStation, out), .delayed = true},
                           {"dropped", ORR_FIELD(FifoStation, dropped), .optional = true}),
    .metrics = ORR_METRICS(
        {"utilization", ORR_FIELD(FifoStation, busy), ORR_RATIO, ORR_FIELD(FifoStation, present), .unit = "%",
         .doc = "Share of the servers' time spent serving", .instant = utilization_now},
        {"busy", ORR_FIELD(FifoStation, busy), .doc = "Servers serving, averaged over time", .detail = true},
        LINE_METRICS),
    .added_metrics =
        ORR_ADDITIONS({&census_system_metrics, "*"}, {&visit_metrics, "*"},
                      {&census_target_metrics, "*", "with `target`"}, {NULL, "*[CLASS]", "for each job class"}),
    .setup = setup,
    .start = start,
    .settle = settle,
};
