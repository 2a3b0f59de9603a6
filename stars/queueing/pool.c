/* Pool: units of a resource, which jobs acquire, take along and release. It is strictly first come first served: a
 * job that needs many units holds up those behind it, and so is never starved. */
#include "base/containers.h"
#include "census.h"
#include "stars.h"

#include <math.h>

typedef struct {
    Ledger ledger;

    int64_t units, buffer;
    OrrClassRandom amount;
    OrrOutput out, released, dropped;

    ParticleList waiting;
    OrrLevel in_use, stock;
} PoolStar;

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

static void release(void *star, OrrParticle *job)
{
    PoolStar *self = star;
    OrrTime now = orr_now(self);
    orr_level_add(&self->in_use, now, -amount_of(self, job));
    if (self->in_use.value < 0)
        orr_fail(self, NULL,
                 "more units were released than acquired; each job must pass 'in' before 'release', "
                 "and keep its class in between");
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
    for (size_t i = 0; i < orr_symbol_count(self, "job_class"); i++) {
        double amount = orr_mean(&self->amount.of[i]);
        if (isnan(amount))
            continue;
        if (orr_variance(&self->amount.of[i]) != 0 || amount != floor(amount))
            orr_fail(self, "amount", "'amount' takes a fixed whole number, or one for each class");
        if (amount > (double)self->units)
            orr_fail(self, "amount", "a job that needs %g units would wait for ever, as 'units' is %g", amount,
                     (double)self->units);
    }
    ledger_open(&self->ledger, (LedgerOptions){.target = NAN});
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
    .start = start,
    .symbol = "queue",
};
