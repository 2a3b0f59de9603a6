/* Release: a job gives back units that it has taken along. */
#include "audit/audit.h"
#include "bids.h"
#include "foresight.h"
#include "grants.h"
#include "groups.h"

#include <math.h>

static void give(ReleaseStar *self, size_t index, OrrParticle *job)
{
    const ResourceStar *resource = self->resources[index];
    double held = grants_total(job, resource);
    double amount = draw_units(self, "gives", &self->gives.items[index].amount, job, fmax(held, 1));
    if (amount > held)
        orr_fail_as(
            self, "unexpected-job", "gives",
            "a job is to give back %.15g %s of %s, but holds %.15g; only what it took at an Acquire or kept from "
            "an Activity can it give back, and only once",
            amount, units_word(amount), orr_path(resource), held);
    if (amount > 0)
        grants_return(job, resource, amount);
}

static void receive(void *star, OrrParticle *job)
{
    ReleaseStar *self = star;
    for (size_t i = 0; i < self->gives.count; i++)
        give(self, i, job);
    if (self->gives_all && stakes_of(self->arbiter, job))
        grants_return(job, NULL, INFINITY);
    orr_count(&self->done, 1);
    orr_send(&self->out, job);
}

static void setup(void *star)
{
    ReleaseStar *self = star;
    self->gives_all = !orr_given(self, "gives");
    check_amounts(self, "gives", &self->gives);
    groups_enrol(self, ENROLLED_RELEASE);
    audit_release(self, self->gives_all ? NULL : &self->gives);
}

const OrrStarClass release_star = {
    .name = "Release",
    .doc = "A job gives back units that it took at an Acquire, or kept from an Activity.",
    .size = sizeof(ReleaseStar),
    .params = ORR_PARAMS(
        {"gives", ORR_FIELD(ReleaseStar, gives), .unit = "", .range = "[0, inf)", .optional = true,
         .doc = "So many, as in [bed: 1], or all that it holds of some, as in [bed]; if left out, everything",
         .per_particle = true}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Jobs that hold units"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(ReleaseStar, out), .optional = true, .doc = "The same jobs, at once"}),
    .metrics = ORR_METRICS({"done", ORR_FIELD(ReleaseStar, done), .doc = "Jobs that passed", .detail = true}),
    .setup = setup,
};
