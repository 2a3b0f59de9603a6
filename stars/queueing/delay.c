/* Delay: holds each particle for a fixed or random time. With a random time, particles may overtake. */
#include "audit/audit.h"
#include "stars.h"

#include <orrery/changes.h>
#include <orrery/formula.h>
#include <orrery/roles.h>
#include <orrery/star.h>

#include <math.h>

typedef struct {
    OrrClassRandom time;
    OrrOutput out;
    bool is_unusual;                    /* it is read, or its time changes */
    bool is_read;                       /* only then does a departure take an event here */
    OrrTime changed_time, steady_until; /* what the latest change gave, or -1; when the next is due */
    OrrLevel inside;
    OrrTimer departure;
} Delay;

static const OrrMetrics level_metrics =
    ORR_METRICS({"in_system", ORR_FIELD(Delay, inside), .doc = "Particles held, averaged over time"});

static void setup(void *star)
{
    Delay *self = star;
    double least = INFINITY;
    for (size_t i = 0; i < orr_symbol_count(self, "job_class"); i++)
        least = fmin(least, orr_least(&self->time.of[i])); /* NaN for a class that `time` leaves out */
    self->changed_time = -1;
    self->steady_until = orr_first_change(self, orr_block(self), "time");
    if (self->steady_until != ORR_NEVER)
        least = orr_block_least(self, orr_block(self), "time");
    orr_promise_delay(&self->out, orr_ticks(self, fmax(least, 0)));
    audit_classes(self, "time", &self->time);
    self->is_read = orr_block_is_read(orr_block(self), "in_system");
    self->is_unusual = self->is_read || self->steady_until != ORR_NEVER;
    if (self->is_read)
        orr_add_metrics(self, &level_metrics, self, NULL);
}

/* Gives the time that holds now. */
__attribute__((noinline)) static OrrTime begin_unusual_stay(Delay *self, OrrTime time)
{
    OrrTime now = orr_now(self);
    if (now >= self->steady_until) {
        self->steady_until = ORR_NEVER;
        self->changed_time =
            orr_ticks(self, orr_block_number_at(self, orr_block(self), "time", now, &self->steady_until));
    }
    time = self->changed_time < 0 ? time : self->changed_time;
    if (self->is_read) {
        orr_level_add(&self->inside, now, 1);
        orr_wake_after(&self->departure, time, ORR_NO_TAG);
    }
    return time;
}

static void count_departure(void *star, OrrTag tag)
{
    (void)tag;
    Delay *self = star;
    orr_level_add(&self->inside, orr_now(self), -1);
}

static void receive(void *star, OrrParticle *particle)
{
    Delay *self = star;
    OrrTime time = orr_draw_time_for(&self->time.of[particle->job_class], particle);
    if (self->is_unusual)
        time = begin_unusual_stay(self, time);
    orr_send_after(&self->out, particle, time);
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
    .timers = ORR_TIMERS({ORR_FIELD(Delay, departure), count_departure}),
    .added_metrics = ORR_ADDITIONS({&level_metrics, "*", "if a formula reads it"}),
    .setup = setup,
    .symbol = "delay",
    .role = ORR_ROLE_DELAY,
    .changeable = "time",
};
