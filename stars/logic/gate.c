/* Gate: lets particles through while it is open, and holds or drops them while it is closed. */
#include "common.h"

typedef struct {
    bool is_open;
    int64_t capacity;
    OrrOutput out, dropped;
    ParticleList held;
    OrrLevel open_share, queue_length;
    OrrCount arrived, lost;
    OrrTally wait;
} Gate;

static void start(void *star)
{
    Gate *self = star;
    orr_level_set(&self->open_share, 0, self->is_open);
}

static void set_open(Gate *self, OrrParticle *signal, bool is_open)
{
    self->is_open = is_open;
    orr_level_set(&self->open_share, orr_now(self), is_open);
    orr_release(self, signal);
}

static void close_gate(void *star, OrrParticle *signal)
{
    set_open(star, signal, false);
}

static void open_gate(void *star, OrrParticle *signal)
{
    Gate *self = star;
    OrrTime now = orr_now(star);
    set_open(self, signal, true);
    orr_level_set(&self->queue_length, now, 0);
    for (OrrParticle *particle; (particle = particle_list_take(&self->held));) {
        orr_tally(&self->wait, orr_seconds(star, now - particle->entered));
        orr_send(&self->out, particle);
    }
}

static void receive(void *star, OrrParticle *particle)
{
    Gate *self = star;
    orr_count(&self->arrived, 1);
    if (self->is_open) {
        orr_tally(&self->wait, 0);
        orr_send(&self->out, particle);
    } else if (self->queue_length.value < (double)self->capacity) {
        particle->entered = orr_now(star);
        particle_list_append(&self->held, particle);
        orr_level_add(&self->queue_length, particle->entered, 1);
    } else {
        orr_count(&self->lost, 1);
        orr_drop(star, &self->dropped, particle);
    }
}

const OrrStarClass gate_star = {
    .name = "Gate",
    .doc = "Lets particles through while it is open, and holds or drops them while it is closed.",
    .size = sizeof(Gate),
    .params =
        ORR_PARAMS({"starts_open", ORR_FIELD(Gate, is_open), .value = "true", .doc = "Whether it is open at time 0"},
                   {"capacity", ORR_FIELD(Gate, capacity), .value = "inf", .range = "[0, inf]",
                    .doc = "Particles that may wait while it is closed; 0 drops them all"}),
    .inputs = ORR_INPUTS({"open", open_gate, .doc = "Any particle opens it, and all that wait leave"},
                         {"close", close_gate, .doc = "Any particle closes it, after a simultaneous 'open'"},
                         {"in", receive, .doc = "Particles that want to pass"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Gate, out), .doc = "Particles that passed"},
                           {"dropped", ORR_FIELD(Gate, dropped), .optional = true, .doc = "Those that found no place"}),
    .metrics = ORR_METRICS(
        {"open_share", ORR_FIELD(Gate, open_share), .unit = "%", .doc = "Share of the time that it is open"},
        {"loss", ORR_FIELD(Gate, lost), ORR_RATIO, ORR_FIELD(Gate, arrived), .unit = "%",
         .doc = "Share of arrivals dropped"},
        {"wait", ORR_FIELD(Gate, wait), .unit = "s", .doc = "Mean wait of the particles that passed"},
        {"queue_length", ORR_FIELD(Gate, queue_length), .doc = "Mean number waiting"}),
    .start = start,
    .symbol = "queue",
};
