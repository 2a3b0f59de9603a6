/* Source: a renewal stream of jobs, one at a time or in batches. */
#include "emitter.h"

#include <orrery/formula.h>
#include <orrery/redrawing.h>

typedef struct {
    Emitter emitter;
    OrrRandom interval, start;
    OrrTimer timer;

    /* If the interval is a formula. */
    OrrFormula *formula;
    OrrTimer formula_timer, levels_changed;
    bool is_in_interval;
} SourceStar;

/* The tag of the wake-up for `start`. */
enum { FIRST_ARRIVAL = 1 };

static OrrTime redraw_interval(void *star, OrrTag tag, OrrTime left)
{
    SourceStar *self = star;
    return tag.number == FIRST_ARRIVAL ? left : orr_draw_rest(&self->interval, ORR_UNKNOWN_AGE, left);
}

static void setup(void *star)
{
    SourceStar *self = star;
    emitter_setup(&self->emitter);
    emitter_check_interval(&self->emitter, &self->interval);
    orr_allow_redrawing(&self->timer, redraw_interval);
    self->formula = orr_formula_of(&self->interval);
    if (!self->formula)
        return;
    if (orr_formula_reads_job(self->formula))
        orr_fail_as(star, "wrong-type", "interval", "'interval' cannot read a job, as it passes before there is one");
    orr_watch(self->formula, &self->levels_changed);
}

static void begin_interval(SourceStar *self)
{
    self->is_in_interval = true;
    orr_wake_after(&self->formula_timer, orr_begin_wait(self->formula), ORR_NO_TAG);
}

static void start(void *star)
{
    SourceStar *self = star;
    if (orr_given(star, "start"))
        orr_wake_after(self->formula ? &self->formula_timer : &self->timer, orr_draw_time(&self->start),
                       (OrrTag){FIRST_ARRIVAL});
    else if (self->formula)
        begin_interval(self);
    else
        orr_wake_after(&self->timer, orr_draw_gap(&self->interval), ORR_NO_TAG);
}

__attribute__((flatten)) static void arrive(void *star, OrrTag tag)
{
    (void)tag;
    SourceStar *self = star;
    if (emitter_send(&self->emitter))
        orr_wake_after(&self->timer, orr_draw_gap(&self->interval), ORR_NO_TAG);
}

static void arrive_by_formula(void *star, OrrTag tag)
{
    (void)tag;
    SourceStar *self = star;
    self->is_in_interval = false;
    if (emitter_send(&self->emitter))
        begin_interval(self);
}

static void revise_interval(void *star, OrrTag tag)
{
    SourceStar *self = star;
    if (!self->is_in_interval)
        return;
    orr_cancel(&self->formula_timer);
    orr_wake_after(&self->formula_timer, orr_revise_wait(self->formula), tag);
}

const OrrStarClass source_star = {
    .name = "Source",
    .doc = "Sends jobs at fixed or random intervals, one at a time or in batches.",
    .size = sizeof(SourceStar),
    .params =
        ORR_PARAMS({"interval", ORR_FIELD(SourceStar, interval), .unit = "s", .range = "[0, inf]",
                    .doc = "Time between arrivals; a formula follows the levels that it reads", .per_particle = true},
                   {"start", ORR_FIELD(SourceStar, start), .unit = "s", .range = "[0, inf]", .optional = true,
                    .doc = "Time of the first arrival; one interval after 0 if left out"},
                   EMITTER_PARAMS),
    .outputs = ORR_OUTPUTS(EMITTER_OUTPUT),
    .timers =
        ORR_TIMERS({ORR_FIELD(SourceStar, timer), arrive}, {ORR_FIELD(SourceStar, formula_timer), arrive_by_formula},
                   {ORR_FIELD(SourceStar, levels_changed), revise_interval}),
    .metrics = ORR_METRICS(EMITTER_METRICS),
    .setup = setup,
    .start = start,
    .symbol = "source",
};
