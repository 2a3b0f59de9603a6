/* Source: a renewal stream of jobs, one at a time or in batches. */
#include "emitter.h"

typedef struct {
    Emitter emitter;
    OrrRandom interval, start;
    OrrTimer timer;
} SourceStar;

static void setup(void *star)
{
    SourceStar *self = star;
    emitter_setup(&self->emitter);
    emitter_check_interval(&self->emitter, &self->interval);
}

static void start(void *star)
{
    SourceStar *self = star;
    OrrTime first = orr_given(star, "start") ? orr_draw_time(&self->start) : orr_draw_gap(&self->interval);
    orr_wake_after(&self->timer, first, ORR_NO_TAG);
}

__attribute__((flatten)) static void arrive(void *star, OrrTag tag)
{
    (void)tag;
    SourceStar *self = star;
    if (emitter_send(&self->emitter))
        orr_wake_after(&self->timer, orr_draw_gap(&self->interval), ORR_NO_TAG);
}

const OrrStarClass source_star = {
    .name = "Source",
    .doc = "Sends jobs at fixed or random intervals, one at a time or in batches.",
    .size = sizeof(SourceStar),
    .params = ORR_PARAMS(
        {"interval", ORR_FIELD(SourceStar, interval), .unit = "s", .range = "[0, inf]", .doc = "Time between arrivals"},
        {"start", ORR_FIELD(SourceStar, start), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "Time of the first arrival; one interval after 0 if left out"},
        EMITTER_PARAMS),
    .outputs = ORR_OUTPUTS(EMITTER_OUTPUT),
    .timers = ORR_TIMERS({ORR_FIELD(SourceStar, timer), arrive}),
    .metrics = ORR_METRICS(EMITTER_METRICS),
    .setup = setup,
    .start = start,
    .symbol = "source",
};
