/* PIE (RFC 8033): signals congestion with a chance that a controller moves until the wait is at a target. It needs no
 * timer: what the periodic update reads changes only with a packet, so each packet first makes up those that are due.
 */
#include <orrery/discipline.h>

#include <math.h>

#define MEAN_PACKET 1500.0 /* bytes */

typedef struct {
    double target, update_seconds, burst_seconds, alpha, beta, ecn_threshold;
    bool derandomize;

    OrrTime period, next_update, max_burst, burst_allowance;
    double seconds_per_tick;
    double wait, old_wait; /* of the last packet to leave, or 0 once the queue is empty; and that at the last update */
    double probability, accumulated;
    OrrCount signals;
} Pie;

static void setup(void *state, const OrrPortState *port)
{
    (void)port;
    Pie *self = state;
    OrrTime period = orr_ticks(self, self->update_seconds);
    self->period = self->next_update = period > 0 ? period : 1;
    self->max_burst = self->burst_allowance = orr_ticks(self, self->burst_seconds);
    self->seconds_per_tick = orr_seconds(self, 1);
}

/* RFC 8033, 4.2: the smaller the chance, the smaller its steps. */
static double step_divisor(double probability)
{
    static const struct {
        double below, divisor;
    } bands[] = {{1e-6, 2048}, {1e-5, 512}, {1e-4, 128}, {1e-3, 32}, {0.01, 8}, {0.1, 2}};
    for (size_t i = 0; i < sizeof bands / sizeof *bands; i++)
        if (probability < bands[i].below)
            return bands[i].divisor;
    return 1;
}

/* RFC 8033, 4.2 and 5.5. False if further updates would change nothing. */
static bool update_probability(Pie *self)
{
    double before = self->probability;
    double step =
        (self->alpha * (self->wait - self->target) + self->beta * (self->wait - self->old_wait)) / step_divisor(before);
    double after = before + (before >= 0.1 ? fmin(step, 0.02) : step);
    if (self->wait == 0 && self->old_wait == 0)
        after *= 0.98;
    self->probability = fmin(fmax(after, 0), 1);
    bool has_changed = self->probability != before || self->old_wait != self->wait;
    self->old_wait = self->wait;
    return has_changed;
}

static void catch_up(Pie *self, OrrTime now)
{
    if (now < self->next_update)
        return;
    int64_t due = (now - self->next_update) / self->period + 1;
    OrrTime elapsed = orr_time_add((due - 1) * self->period, self->period);
    self->next_update = orr_time_add(self->next_update, elapsed);
    self->burst_allowance = self->burst_allowance > elapsed ? self->burst_allowance - elapsed : 0;
    while (due > 0 && update_probability(self))
        due--;
}

/* RFC 8033, 4.1 and 5.4. */
static bool is_unlucky(Pie *self, const OrrPortState *port)
{
    if (self->probability == 0)
        self->accumulated = 0;
    if (self->probability == 0 || (self->old_wait < self->target / 2 && self->probability < 0.2) ||
        port->bytes <= 2 * MEAN_PACKET)
        return false;
    self->accumulated += self->probability;
    if (self->derandomize && (self->accumulated < 0.85 || self->accumulated >= 8.5))
        return self->accumulated >= 8.5;
    return orr_uniform(port->random) < self->probability;
}

static OrrVerdict arrive(void *state, const OrrPortState *port, const OrrParticle *packet)
{
    (void)packet;
    Pie *self = state;
    catch_up(self, port->now);
    if (self->probability == 0 && self->wait < self->target / 2 && self->old_wait < self->target / 2)
        self->burst_allowance = self->max_burst; /* RFC 8033, 4.4 */
    if (self->burst_allowance > 0 || !is_unlucky(self, port))
        return ORR_PASS;
    self->accumulated = 0;
    orr_count(&self->signals, 1);
    return self->probability < self->ecn_threshold ? ORR_SIGNAL : ORR_DISCARD; /* RFC 8033, 5.1 */
}

static OrrVerdict depart(void *state, const OrrPortState *port, const OrrParticle *packet)
{
    Pie *self = state;
    catch_up(self, port->now);
    self->wait = port->packets ? (double)(port->now - packet->entered) * self->seconds_per_tick : 0;
    return ORR_PASS;
}

const OrrModuleClass pie_discipline = {
    .family = "queue",
    .name = "pie",
    .doc = "Proportional integral controller enhanced: drops or marks arrivals with a chance that holds the wait at a "
           "target.",
    .size = sizeof(Pie),
    .params = ORR_PARAMS({"target", ORR_FIELD(Pie, target), .unit = "s", .value = "15ms", .range = "(0, inf)",
                          .doc = "The mean wait that it aims at"},
                         {"update", ORR_FIELD(Pie, update_seconds), .unit = "s", .value = "15ms",
                          .range = "[1e-6, inf)", .doc = "Time between two updates of the chance"},
                         {"max_burst", ORR_FIELD(Pie, burst_seconds), .unit = "s", .value = "150ms",
                          .range = "[0, inf)", .doc = "How long a burst may last before any of it is dropped"},
                         {"alpha", ORR_FIELD(Pie, alpha), .unit = "1/s", .value = "0.125/s", .range = "[0, inf)",
                          .doc = "Weight of the wait's distance from the target"},
                         {"beta", ORR_FIELD(Pie, beta), .unit = "1/s", .value = "1.25/s", .range = "[0, inf)",
                          .doc = "Weight of the wait's growth since the last update"},
                         {"ecn_threshold", ORR_FIELD(Pie, ecn_threshold), .value = "0.1", .range = "[0, 1]",
                          .doc = "The chance from which on even packets that allow marks are dropped"},
                         {"derandomize", ORR_FIELD(Pie, derandomize), .value = "false",
                          .doc = "Keeps signals from coming very close together or very far apart"}),
    .metrics = ORR_METRICS(
        {"signals", ORR_FIELD(Pie, signals), .doc = "Packets that PIE chose to drop or mark", .detail = true}),
    .operations = &(const OrrDiscipline){.setup = setup, .arrive = arrive, .depart = depart},
};
