/* Clock: sends values at fixed offsets within a repeating period. */
#include <orrery/job.h>
#include <orrery/star.h>

typedef struct {
    double period, start;
    OrrList offsets, values;
    int64_t cycles;
    OrrOutput out;
    OrrTimer timer;
    int64_t cycle;
    size_t tick;
} Clock;

static void setup(void *star)
{
    Clock *self = star;
    const OrrList *offsets = &self->offsets;
    if (orr_ticks(star, self->period) == 0)
        orr_fail_as(star, "out-of-range", "period", "the 'period' is shorter than one tick of the simulation's time");
    if (offsets->count == 0)
        orr_fail_as(star, "out-of-range", "offsets", "'offsets' is empty; give at least one");
    for (size_t i = 0; i < offsets->count; i++)
        if (offsets->items[i] >= self->period || (i > 0 && offsets->items[i] < offsets->items[i - 1]))
            orr_fail_as(star, "out-of-range", "offsets",
                        "'offsets' must be in order and less than the 'period', but one is %s",
                        orr_time_text(star, offsets->items[i]));
    if (self->values.count != 1 && self->values.count != offsets->count)
        orr_fail_as(star, "parameter-conflict", "values",
                    "there are %zu 'offsets' but %zu 'values'; give one value, or one for each offset", offsets->count,
                    self->values.count);
}

/* A period is a whole number of ticks and a remainder. Kept apart, they neither drift nor blur in a long run. */
static OrrTime time_of_cycle(Clock *self)
{
    OrrTime whole = orr_ticks(self, self->period);
    OrrTime time = 0;
    if (self->cycle == 0)
        return 0;
    if (__builtin_mul_overflow(whole, self->cycle, &time) || time == ORR_NEVER)
        return ORR_NEVER;
    double drift = (self->period - orr_seconds(self, whole)) * (double)self->cycle;
    return drift < 0 ? time - orr_ticks(self, -drift) : orr_time_add(time, orr_ticks(self, drift));
}

static void wait_for_tick(void *star)
{
    Clock *self = star;
    if (self->cycle == self->cycles)
        return;
    OrrTime offset = orr_time_add(orr_ticks(star, self->start), orr_ticks(star, self->offsets.items[self->tick]));
    OrrTime next = orr_time_add(time_of_cycle(self), offset);
    OrrTime now = orr_now(star);
    if (next != ORR_NEVER)
        orr_wake_after(&self->timer, next > now ? next - now : 0, ORR_NO_TAG);
}

static void tick(void *star, OrrTag tag)
{
    (void)tag;
    Clock *self = star;
    OrrParticle *particle = orr_particle(star);
    orr_job(particle)->value = self->values.items[self->values.count > 1 ? self->tick : 0];
    orr_send(&self->out, particle);
    if (++self->tick == self->offsets.count) {
        self->tick = 0;
        self->cycle++;
    }
    wait_for_tick(star);
}

const OrrStarClass clock_star = {
    .name = "Clock",
    .doc = "Sends values at fixed offsets within a repeating period.",
    .size = sizeof(Clock),
    .params = ORR_PARAMS(
        {"period", ORR_FIELD(Clock, period), .unit = "s", .range = "(0, inf)", .doc = "Length of one cycle"},
        {"offsets", ORR_FIELD(Clock, offsets), .unit = "s", .value = "[0s]", .range = "[0, inf)",
         .doc = "When it ticks within each cycle"},
        {"values", ORR_FIELD(Clock, values), .value = "[1]", .doc = "The value sent at each offset, or one for all"},
        {"start", ORR_FIELD(Clock, start), .unit = "s", .value = "0s", .range = "[0, inf]",
         .doc = "When the first cycle begins"},
        {"cycles", ORR_FIELD(Clock, cycles), .value = "inf", .range = "[0, inf]", .doc = "Cycles before it stops"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Clock, out), .doc = "Ticks"}),
    .timers = ORR_TIMERS({ORR_FIELD(Clock, timer), tick}),
    .setup = setup,
    .start = wait_for_tick,
    .symbol = "source",
};
