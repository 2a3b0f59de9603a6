/* Pool: units of a resource, which jobs acquire, take along and release. It is strictly first come first served: a
 * job that needs many units holds up those behind it, and so is never starved. */
#include "pool.h"

#include "stars.h"

#include <math.h>

static double amount_of(PoolStar *self, const OrrParticle *job)
{
    return orr_draw(&self->amount.of[job->job_class]);
}

static bool can_grant(PoolStar *self, const OrrParticle *job)
{
    return self->in_use.value + amount_of(self, job) <= (double)self->units;
}

static void grant(PoolStar *self, OrrParticle *job)
{
    OrrTime now = orr_now(self);
    orr_level_add(&self->in_use, now, amount_of(self, job));
    if (self->keeps_loans)
        loans_add(&self->loans, job, amount_of(self, job));
    ledger_pass(&self->ledger, job, now);
    orr_send(&self->out, job);
}

static void acquire(void *star, OrrParticle *job)
{
    PoolStar *self = star;
    OrrTime now = orr_now(self);
    job->entered = now;
    ledger_arrive(&self->ledger, job->job_class, now);
    if (!self->waiting.first && can_grant(self, job)) {
        grant(self, job);
    } else if (self->waiting.count < self->buffer) {
        particle_list_append(&self->waiting, job);
        ledger_add_waiting(&self->ledger, job->job_class, now, 1);
    } else {
        ledger_lose(&self->ledger, job->job_class, now, NO_ROOM);
        orr_drop(self, &self->dropped, job);
    }
}

/* A job that has borrowed nothing gives the amount of its class, as one that signals a semaphore does. */
static double amount_returned(PoolStar *self, const OrrParticle *job)
{
    double amount = self->keeps_loans ? loans_take(&self->loans, job) : NAN;
    if (!isnan(amount))
        return amount;
    amount = self->least_amount == self->largest_amount ? self->least_amount : amount_of(self, job);
    if (self->keeps_loans)
        loans_trim(&self->loans, self->in_use.value - amount);
    return amount;
}

static void release(void *star, OrrParticle *job)
{
    PoolStar *self = star;
    OrrTime now = orr_now(self);
    orr_level_add(&self->in_use, now, -amount_returned(self, job));
    if (self->in_use.value < 0)
        orr_fail_as(self, "unexpected-job", NULL,
                    "more units were released than acquired; each job must pass 'in' before 'release'");
    orr_send(&self->released, job);
    while (self->waiting.first && can_grant(self, self->waiting.first)) {
        OrrParticle *next = particle_list_take(&self->waiting);
        ledger_add_waiting(&self->ledger, next->job_class, now, -1);
        grant(self, next);
    }
}

static double utilization_now(void *star)
{
    const PoolStar *self = star;
    return self->in_use.value / (double)self->units;
}

static void setup(void *star)
{
    PoolStar *self = star;
    self->least_amount = INFINITY;
    for (size_t i = 0; i < orr_symbol_count(self, "job_class"); i++) {
        double amount = orr_mean(&self->amount.of[i]);
        if (isnan(amount))
            continue;
        if (orr_variance(&self->amount.of[i]) != 0 || amount != floor(amount))
            orr_fail_as(self, "out-of-range", "amount", "'amount' takes a fixed whole number, or one for each class");
        if (amount > (double)self->units)
            orr_fail_as(self, "waits-for-ever", "amount",
                        "a job that needs %g units would wait for ever, as 'units' is %g", amount, (double)self->units);
        self->least_amount = fmin(self->least_amount, amount);
        self->largest_amount = fmax(self->largest_amount, amount);
    }
    ledger_open(&self->ledger, (LedgerOptions){.target = NAN});
    audit_classes(self, "amount", &self->amount);
    self->loans.trip = audit_round_trip(self, TRIP_POOL);
    self->search = deadlock_enrol(self);
}

/* Where one job comes back as several, or several as one, only their classes can say how much each is to give. */
static void after_setup(void *star)
{
    PoolStar *self = star;
    const RoundTrip *trip = self->loans.trip;
    if (self->least_amount < self->largest_amount)
        self->keeps_loans = !trip->has_rivals && !trip->has_merges;
    else
        self->keeps_loans =
            !trip->has_rivals && trip_is_traceable(trip) && (trip->leaks.count > 0 || trip->meets_waiting);
}

static void finish(void *star)
{
    PoolStar *self = star;
    if (self->loans.open.count > 0)
        deadlock_report(self->search, self->loans.trip);
}

static void start(void *star)
{
    PoolStar *self = star;
    orr_level_set(&self->stock, orr_now(self), (double)self->units);
}

const OrrStarClass pool_star = {
    .name = "Pool",
    .doc = "Lends units of a resource to jobs, first come first served, until they come back by `release`.",
    .size = sizeof(PoolStar),
    .params = ORR_PARAMS(
        {"units", ORR_FIELD(PoolStar, units), .value = "1", .range = "[1, inf)", .doc = "How many units there are"},
        {"amount", ORR_FIELD(PoolStar, amount), .value = "1", .range = "[0, inf)",
         .doc = "How many a job needs; may be given by class"},
        {"buffer", ORR_FIELD(PoolStar, buffer), .value = "inf", .range = "[0, inf]", .doc = "Waiting places"}),
    .inputs = ORR_INPUTS({"release", release, .doc = "Jobs that give their units back"},
                         {"in", acquire, .doc = "Jobs that ask for units"}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(PoolStar, out), .delayed = true, .doc = "Jobs that have their units"},
        {"released", ORR_FIELD(PoolStar, released), .delayed = true, .optional = true,
         .doc = "Jobs that have given them back"},
        {"dropped", ORR_FIELD(PoolStar, dropped), .optional = true, .doc = "Jobs that find no room to wait"}),
    .metrics =
        ORR_METRICS({"utilization", ORR_FIELD(PoolStar, in_use), ORR_RATIO, ORR_FIELD(PoolStar, stock), .unit = "%",
                     .doc = "Share of the units that are lent out", .instant = utilization_now},
                    {"in_use", ORR_FIELD(PoolStar, in_use), .doc = "Units lent out, averaged over time"},
                    {"in_use_max", ORR_FIELD(PoolStar, in_use), ORR_MAX, .doc = "Most units lent out", .detail = true},
                    LINE_METRICS),
    .setup = setup,
    .after_setup = after_setup,
    .start = start,
    .finish = finish,
    .symbol = "queue",
};
