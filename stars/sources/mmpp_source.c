/* MmppSource: Poisson arrivals whose rate follows a Markov chain with any number of states. */
#include "emitter.h"

#include <orrery/redrawing.h>

#include <string.h>

typedef struct {
    Emitter emitter;
    OrrList rates;
    OrrMatrix transitions;
    int64_t initial;
    OrrTimer timer;
    OrrRandom gaps, choices;
    double *event_rates; /* for each state: arrivals and transitions together */
    double *start_weights;
    size_t state;
} MmppSource;

/* Grassmann, Taksar and Heyman's elimination, on a square matrix of rates that it overwrites. The weights are
 * proportional to the stationary law. False if some state cannot reach state 0. */
static bool stationary_weights(double *rates, size_t count, double *weights)
{
    for (size_t last = count - 1; last > 0; last--) {
        double leaving = 0;
        for (size_t to = 0; to < last; to++)
            leaving += rates[last * count + to];
        if (leaving == 0)
            return false;
        for (size_t from = 0; from < last; from++) {
            rates[from * count + last] /= leaving;
            for (size_t to = 0; to < last; to++)
                rates[from * count + to] += rates[from * count + last] * rates[last * count + to];
        }
    }
    weights[0] = 1;
    for (size_t to = 1; to < count; to++)
        for (size_t from = 0; from < to; from++)
            weights[to] += weights[from] * rates[from * count + to];
    return true;
}

static double leaving_rate(MmppSource *self, size_t from)
{
    const OrrList *row = &self->transitions.rows[from];
    if (row->count != self->rates.count)
        orr_fail_as(self, "parameter-conflict", "transitions",
                    "row %zu of 'transitions' has %zu rates, but 'rates' names %zu states", from, row->count,
                    self->rates.count);
    double sum = 0;
    for (size_t to = 0; to < row->count; to++) {
        if (to == from)
            continue;
        if (row->items[to] < 0)
            orr_fail_as(self, "out-of-range", "transitions",
                        "'transitions' has a negative rate from state %zu to state %zu", from, to);
        sum += row->items[to];
    }
    return sum;
}

static void find_start_weights(MmppSource *self)
{
    size_t count = self->rates.count;
    self->start_weights = orr_alloc(self, count, sizeof(double));
    if (orr_given(self, "initial")) {
        if ((uint64_t)self->initial >= count)
            orr_fail_as(self, "out-of-range", "initial", "'initial' must be a state from 0 to %zu", count - 1);
        self->start_weights[self->initial] = 1;
        return;
    }
    double *rates = orr_alloc(self, count * count, sizeof(double));
    for (size_t from = 0; from < count; from++)
        memcpy(rates + from * count, self->transitions.rows[from].items, count * sizeof(double));
    if (!stationary_weights(rates, count, self->start_weights))
        orr_fail_as(self, "missing-parameter", "transitions",
                    "some state of 'transitions' never leads back to state 0; set 'initial' to the state to start in");
}

static OrrTime redraw_gap(void *star, OrrTag tag, OrrTime left)
{
    (void)tag;
    (void)left;
    MmppSource *self = star;
    return orr_ticks(self, orr_exponential(&self->gaps) / self->event_rates[self->state]);
}

static void setup(void *star)
{
    MmppSource *self = star;
    size_t count = self->rates.count;
    emitter_setup(&self->emitter);
    if (count == 0)
        orr_fail_as(star, "parameter-conflict", "rates", "'rates' is empty; give one rate for each state");
    if (self->transitions.count != count)
        orr_fail_as(star, "parameter-conflict", "transitions",
                    "'transitions' has %zu rows, but 'rates' names %zu states", self->transitions.count, count);
    self->event_rates = orr_alloc(star, count, sizeof(double));
    for (size_t state = 0; state < count; state++)
        self->event_rates[state] = self->rates.items[state] + leaving_rate(self, state);
    find_start_weights(self);
    self->gaps = orr_stream(star, "gaps");
    self->choices = orr_stream(star, "choices");
    orr_allow_redrawing(&self->timer, redraw_gap);
}

static void wait_for_next_event(MmppSource *self)
{
    double rate = self->event_rates[self->state];
    if (rate > 0)
        orr_wake_after(&self->timer, orr_ticks(self, orr_exponential(&self->gaps) / rate), ORR_NO_TAG);
}

static void start(void *star)
{
    MmppSource *self = star;
    double sum = 0;
    for (size_t state = 0; state < self->rates.count; state++) {
        sum += self->start_weights[state];
        if (orr_uniform(&self->choices) * sum < self->start_weights[state])
            self->state = state;
    }
    wait_for_next_event(self);
}

static void advance(void *star, OrrTag tag)
{
    (void)tag;
    MmppSource *self = star;
    size_t from = self->state;
    double point = orr_uniform(&self->choices) * self->event_rates[from] - self->rates.items[from];
    if (point < 0 && !emitter_send(&self->emitter))
        return;
    const double *row = self->transitions.rows[from].items;
    for (size_t to = 0; point >= 0 && to < self->rates.count; to++) {
        if (to != from && row[to] > 0) {
            self->state = to;
            point -= row[to];
        }
    }
    wait_for_next_event(self);
}

const OrrStarClass mmpp_source_star = {
    .name = "MmppSource",
    .doc = "Sends Poisson arrivals whose rate follows a Markov chain.",
    .size = sizeof(MmppSource),
    .params = ORR_PARAMS({"rates", ORR_FIELD(MmppSource, rates), .unit = "1/s", .range = "[0, inf)",
                          .doc = "Arrival rate in each state", .example = "[0.5/s, 1.5/s]"},
                         {"transitions", ORR_FIELD(MmppSource, transitions), .unit = "1/s", .range = "(-inf, inf)",
                          .doc = "Rate of moving from the row's state to the column's; the diagonal is ignored",
                          .example = "[[0/s, 0.1/s], [0.1/s, 0/s]]"},
                         {"initial", ORR_FIELD(MmppSource, initial), .range = "[0, inf)", .optional = true,
                          .doc = "State at time 0, counted from 0; drawn from the stationary law if left out"},
                         EMITTER_PARAMS),
    .outputs = ORR_OUTPUTS(EMITTER_OUTPUT),
    .timers = ORR_TIMERS({ORR_FIELD(MmppSource, timer), advance}),
    .metrics = ORR_METRICS(EMITTER_METRICS),
    .setup = setup,
    .start = start,
    .symbol = "source",
};
