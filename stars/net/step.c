/* The step marker of DCTCP (RFC 8257, 3.1): signals congestion whenever the queue is at a threshold. */
#include <orrery/discipline.h>

typedef struct {
    int64_t threshold;
    OrrCount signals;
} StepMarker;

static void setup(void *state, const OrrPortState *port)
{
    const StepMarker *self = state;
    if (port->buffer > 0 && self->threshold >= port->buffer)
        orr_warn_as(self, "no-effect", NULL,
                    "step's threshold (%lld) is not below the buffer (%lld packets), so it acts as drop-tail",
                    (long long)self->threshold, (long long)port->buffer);
}

static OrrVerdict arrive(void *state, const OrrPortState *port, const OrrParticle *packet)
{
    (void)packet;
    StepMarker *self = state;
    if (port->packets < self->threshold)
        return ORR_PASS;
    orr_count(&self->signals, 1);
    return ORR_SIGNAL;
}

const OrrModuleClass step_discipline = {
    .family = "queue",
    .name = "step",
    .doc = "Marks every arrival that finds so many packets waiting, as DCTCP expects; drops one that allows no mark.",
    .size = sizeof(StepMarker),
    .params = ORR_PARAMS({"threshold", ORR_FIELD(StepMarker, threshold), .value = "20", .range = "[1, inf)",
                          .doc = "The waiting packets from which on arrivals are marked: DCTCP's K"}),
    .metrics = ORR_METRICS({"signals", ORR_FIELD(StepMarker, signals),
                            .doc = "Packets that found the queue at its threshold", .detail = true}),
    .operations = &(const OrrDiscipline){.setup = setup, .arrive = arrive},
};
