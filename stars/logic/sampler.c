/* Sampler: remembers its latest input, and sends a copy whenever it is triggered. */
#include <orrery/job.h>
#include <orrery/star.h>

#include <math.h>

typedef struct {
    double initial;
    OrrOutput out;
    OrrParticle *latest;
} SamplerStar;

static void receive(void *star, OrrParticle *particle)
{
    SamplerStar *self = star;
    if (self->latest)
        orr_release(star, self->latest);
    self->latest = particle;
}

static void trigger(void *star, OrrParticle *signal)
{
    SamplerStar *self = star;
    orr_release(star, signal);
    if (!self->latest && !isnan(self->initial)) {
        self->latest = orr_particle(star);
        self->latest->created = 0;
        orr_job(self->latest)->value = self->initial;
    }
    if (self->latest)
        orr_send(&self->out, orr_copy(star, self->latest));
}

const OrrStarClass sampler_star = {
    .name = "Sampler",
    .doc = "Sends a copy of its latest input whenever it is triggered.",
    .size = sizeof(SamplerStar),
    .params = ORR_PARAMS({"initial", ORR_FIELD(SamplerStar, initial), .optional = true,
                          .doc = "Value to send before the first input; nothing is sent if left out"}),
    .inputs =
        ORR_INPUTS({"in", receive, .doc = "Particles to remember"},
                   {"trigger", trigger, .doc = "Any particle asks for a sample, which sees a simultaneous input"}),
    .outputs =
        ORR_OUTPUTS({"out", ORR_FIELD(SamplerStar, out), .doc = "Samples, as old as the particle that they copy"}),
};
