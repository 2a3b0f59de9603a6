/* BurstySource: Zvironiene's gated flow. A renewal stream runs without pause, and only the arrivals that fall in an
 * `on` window are sent. Her equation 24 tests the parity of the event counter; it is the window counter that decides.
 */
#include "emitter.h"

typedef struct {
    Emitter emitter;
    OrrRandom interval, start, on, off;
    OrrTimer timer;
    OrrTime next_arrival, window_end;
    bool is_on;
    OrrLevel on_share;
} BurstySource;

static void setup(void *star)
{
    BurstySource *self = star;
    emitter_setup(&self->emitter);
    emitter_check_interval(&self->emitter, &self->interval);
    if (orr_mean(&self->on) + orr_mean(&self->off) == 0)
        orr_fail_as(star, "time-stands-still", "on", "'on' and 'off' are both 0; at least one must last some time");
}

static void wait_for_next_event(BurstySource *self)
{
    OrrTime next = self->window_end < self->next_arrival ? self->window_end : self->next_arrival;
    if (next != ORR_NEVER)
        orr_wake_after(&self->timer, next - orr_now(self), ORR_NO_TAG);
}

static void start(void *star)
{
    BurstySource *self = star;
    if (orr_given(star, "start"))
        self->next_arrival = self->window_end = orr_draw_time(&self->start);
    else
        self->next_arrival = orr_draw_gap(&self->interval);
    wait_for_next_event(self);
}

/* A window holds its first instant and not its last, so windows change before a simultaneous arrival. */
static void advance(void *star, OrrTag tag)
{
    (void)tag;
    BurstySource *self = star;
    OrrTime now = orr_now(star);
    if (self->window_end <= now) {
        self->is_on = !self->is_on;
        orr_level_set(&self->on_share, now, self->is_on);
        self->window_end = orr_time_add(now, orr_draw_gap(self->is_on ? &self->on : &self->off));
    } else {
        if (self->is_on && !emitter_send(&self->emitter)) {
            orr_level_set(&self->on_share, now, 0);
            return;
        }
        self->next_arrival = orr_time_add(now, orr_draw_gap(&self->interval));
    }
    wait_for_next_event(self);
}

const OrrStarClass bursty_source_star = {
    .name = "BurstySource",
    .doc = "A Source behind a gate that is on and off by turns, starting on.",
    .size = sizeof(BurstySource),
    .params = ORR_PARAMS(
        {"interval", ORR_FIELD(BurstySource, interval), .unit = "s", .range = "[0, inf]",
         .doc = "Time between arrivals; its clock runs on while the gate is off"},
        {"on", ORR_FIELD(BurstySource, on), .unit = "s", .range = "[0, inf]", .doc = "Length of a window that sends"},
        {"off", ORR_FIELD(BurstySource, off), .unit = "s", .range = "[0, inf]", .doc = "Length of a silent window"},
        {"start", ORR_FIELD(BurstySource, start), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "Time of the first window and the first arrival; 0 and one interval after 0 if left out"},
        EMITTER_PARAMS),
    .outputs = ORR_OUTPUTS(EMITTER_OUTPUT),
    .timers = ORR_TIMERS({ORR_FIELD(BurstySource, timer), advance}),
    .metrics = ORR_METRICS(EMITTER_METRICS, {"on_share", ORR_FIELD(BurstySource, on_share), .unit = "%", .detail = true,
                                             .doc = "Share of the time that the gate is on"}),
    .setup = setup,
    .start = start,
    .symbol = "source",
};
