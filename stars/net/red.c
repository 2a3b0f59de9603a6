/* Random early detection (Floyd and Jacobson): signals congestion with a chance that grows with the averaged queue. */
#include <orrery/discipline.h>

#include <math.h>

#define TARGET_WAIT 0.005 /* seconds, for the default thresholds */
#define LEAST_THRESHOLD 5.0

typedef struct {
    double min_threshold, max_threshold, max_probability, weight, packet_size;
    bool gentle;

    double packets_per_tick;
    double average;
    OrrTime last_arrival;
    int64_t passed; /* packets since the last signal, while the average has been over the lower threshold */
    OrrCount signals;
} Red;

static void choose_thresholds(Red *self, double packets_per_second, double buffer)
{
    if (isnan(self->min_threshold) && isnan(self->max_threshold)) {
        /* A sixth of the buffer leaves room for the gentle slope, which ends at twice the upper threshold. */
        double wanted = fmax(LEAST_THRESHOLD, TARGET_WAIT * packets_per_second);
        self->min_threshold = fmin(fmin(wanted, fmax(buffer, 1) / 6), 1e9);
    } else if (isnan(self->min_threshold)) {
        self->min_threshold = self->max_threshold / 3;
    }
    if (isnan(self->max_threshold))
        self->max_threshold = 3 * self->min_threshold;
    if (self->max_threshold <= self->min_threshold)
        orr_fail_as(self, "out-of-range", NULL, "RED's max_threshold (%g) must be above its min_threshold (%g)",
                    self->max_threshold, self->min_threshold);
}

static void setup(void *state, const OrrPortState *port)
{
    Red *self = state;
    double packets_per_second = port->rate / (8 * self->packet_size);
    double buffer = fmin((double)port->buffer, port->buffer_bytes / self->packet_size);
    choose_thresholds(self, packets_per_second, buffer);
    if (buffer > 0 && self->min_threshold >= buffer)
        orr_warn_as(self, "no-effect", NULL,
                    "RED's min_threshold (%g) is not below the buffer (%g packets), so it acts as drop-tail",
                    self->min_threshold, buffer);
    /* The average then remembers about a second of traffic. */
    if (isnan(self->weight))
        self->weight = -expm1(-1 / packets_per_second);
    self->packets_per_tick = packets_per_second * orr_seconds(self, 1);
}

/* While the line was idle, the average decays as if packets of the usual size had found the queue empty. */
static void update_average(Red *self, const OrrPortState *port)
{
    if (port->idle_since != ORR_NEVER && self->average > 0) {
        OrrTime since = port->idle_since > self->last_arrival ? port->idle_since : self->last_arrival;
        self->average *= pow(1 - self->weight, (double)(port->now - since) * self->packets_per_tick);
    }
    self->average += self->weight * ((double)port->packets - self->average);
    self->last_arrival = port->now;
}

static double base_probability(const Red *self)
{
    if (self->average < self->max_threshold)
        return self->max_probability * (self->average - self->min_threshold) /
               (self->max_threshold - self->min_threshold);
    return self->max_probability + (1 - self->max_probability) * (self->average / self->max_threshold - 1);
}

static OrrVerdict arrive(void *state, const OrrPortState *port, const OrrParticle *packet)
{
    (void)packet;
    Red *self = state;
    update_average(self, port);
    if (self->average < self->min_threshold) {
        self->passed = 0;
        return ORR_PASS;
    }
    bool overloaded = self->average >= (self->gentle ? 2 : 1) * self->max_threshold;
    if (!overloaded) {
        /* The chance p / (1 - passed p) spaces the signals uniformly. */
        double probability = base_probability(self);
        if (orr_uniform(port->random) * (1 - (double)self->passed * probability) >= probability) {
            self->passed++;
            return ORR_PASS;
        }
    }
    self->passed = 0;
    orr_count(&self->signals, 1);
    /* RFC 3168, section 7: past the last threshold even packets that allow marks are dropped. */
    return overloaded ? ORR_DISCARD : ORR_SIGNAL;
}

const OrrModuleClass red_discipline = {
    .family = "queue",
    .name = "red",
    .doc = "Random early detection: drops or marks arrivals with a chance that grows with the averaged queue.",
    .size = sizeof(Red),
    .params =
        ORR_PARAMS({"min_threshold", ORR_FIELD(Red, min_threshold), .range = "[0, inf)", .optional = true,
                    .doc = "Averaged packets at which signals start; if left out 5 ms of them, at least 5, at most a "
                           "sixth of the buffer"},
                   {"max_threshold", ORR_FIELD(Red, max_threshold), .range = "(0, inf)", .optional = true,
                    .doc = "Where the chance reaches max_probability; three times min_threshold if left out"},
                   {"max_probability", ORR_FIELD(Red, max_probability), .value = "0.1", .range = "(0, 1]",
                    .doc = "The base chance of a signal at max_threshold"},
                   {"weight", ORR_FIELD(Red, weight), .range = "(0, 1]", .optional = true,
                    .doc = "Weight of each arrival in the average; if left out the average spans about a second"},
                   {"gentle", ORR_FIELD(Red, gentle), .value = "true",
                    .doc = "The chance climbs to 1 at twice max_threshold; otherwise it jumps there at max_threshold"},
                   {"packet_size", ORR_FIELD(Red, packet_size), .unit = "B", .value = "1500B", .range = "(0, inf)",
                    .doc = "The usual packet, for the defaults and for idle time"}),
    .metrics = ORR_METRICS(
        {"signals", ORR_FIELD(Red, signals), .doc = "Packets that RED chose to drop or mark", .detail = true}),
    .operations = &(const OrrDiscipline){.setup = setup, .arrive = arrive},
};
