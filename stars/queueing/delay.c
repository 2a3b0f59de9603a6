/* Delay: holds each particle for a fixed or random time. With a random time, particles may overtake. */
#include "audit/audit.h"
#include "stars.h"

#include <orrery/roles.h>
#include <orrery/star.h>

#include <math.h>

typedef struct {
    OrrClassRandom time;
    OrrOutput out;
} Delay;

static void setup(void *star)
{
    Delay *self = star;
    double least = INFINITY;
    for (size_t i = 0; i < orr_symbol_count(self, "job_class"); i++)
        least = fmin(least, orr_least(&self->time.of[i])); /* NaN for a class that `time` leaves out */
    orr_promise_delay(&self->out, orr_ticks(self, fmax(least, 0)));
    audit_classes(self, "time", &self->time);
}

static void receive(void *star, OrrParticle *particle)
{
    Delay *self = star;
    orr_send_after(&self->out, particle, orr_draw_time_for(&self->time.of[particle->job_class], particle));
}

const OrrStarClass delay_star = {
    .name = "Delay",
    .doc = "Holds each particle for a time, any number at once.",
    .size = sizeof(Delay),
    .params =
        ORR_PARAMS({"time", ORR_FIELD(Delay, time), .unit = "s", .range = "[0, inf]",
                    .doc = "How long each one is held; may be given by class, or as a formula", .per_particle = true}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Particles to hold"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Delay, out), .delayed = true, .doc = "Each one when its time is up"}),
    .setup = setup,
    .symbol = "delay",
    .role = ORR_ROLE_DELAY,
};
