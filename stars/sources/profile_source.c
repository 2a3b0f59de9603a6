/* ProfileSource: Poisson arrivals with a rate that changes over time. After Tran-Gia, each arrival comes when the
 * integral of the rate has grown by an exponential amount. */
#include "base/containers.h"
#include "emitter.h"
#include "log_reader.h"
#include "profile.h"

#include <math.h>

typedef enum { SHAPE_STEP, SHAPE_LINEAR } ProfileShape;

typedef struct {
    Emitter emitter;
    OrrList times, rates;
    ProfileShape shape;
    const char *file;
    LogChoices log;
    double bin, period;
    OrrTimer timer;
    OrrRandom gaps;
    Profile profile;
    double area; /* the integral of the rate up to the next arrival */
} ProfileSource;

static void check_points(ProfileSource *self)
{
    static const char *const of_log[] = {"bin", "time_column", "time_unit", "filter"};
    for (size_t i = 0; i < COUNT_OF(of_log); i++)
        if (orr_given(self, of_log[i]))
            orr_fail_as(self, "parameter-conflict", of_log[i], "'%s' has no meaning without a 'file'", of_log[i]);
    if (!orr_given(self, "times") || !orr_given(self, "rates"))
        orr_fail_as(self, "missing-parameter", NULL, "it needs 'times' and 'rates', or else a 'file' and a 'bin'");
    const OrrList *times = &self->times;
    if (times->count == 0)
        orr_fail_as(self, "out-of-range", "times", "'times' is empty; give at least one time and its rate");
    if (times->count != self->rates.count)
        orr_fail_as(self, "parameter-conflict", "rates",
                    "there are %zu 'times' but %zu 'rates'; give one rate for each time", times->count,
                    self->rates.count);
    for (size_t i = 1; i < times->count; i++)
        if (times->items[i] < times->items[i - 1])
            orr_fail_as(self, "out-of-range", "times", "'times' must not decrease, but %s follows %s",
                        orr_time_text(self, times->items[i]), orr_time_text(self, times->items[i - 1]));
    if (times->items[times->count - 1] > self->period)
        orr_fail_as(self, "parameter-conflict", "period", "'times' go up to %s, beyond the 'period' of %s",
                    orr_time_text(self, times->items[times->count - 1]), orr_time_text(self, self->period));
}

/* A step holds for its bin, and a line passes through the bin's middle. Without a period, the rate is 0 before and
 * after the time that the log covers. */
static void take_points(ProfileSource *self, const OrrArrivals *log)
{
    bool repeats = orr_given(self, "period");
    double from = repeats ? 0 : log->from, to = repeats ? self->period : log->to;
    double *times = orr_alloc(self, log->rates.count + 3, sizeof *times);
    double *rates = orr_alloc(self, log->rates.count + 3, sizeof *rates);
    size_t count = !repeats;
    for (size_t i = 0; i < log->rates.count; i++) {
        double start = fmax(from, (double)i * self->bin), end = fmin(to, (double)(i + 1) * self->bin);
        if (end <= start)
            continue;
        times[count] = self->shape == SHAPE_LINEAR ? (start + end) / 2 : start;
        rates[count++] = log->rates.items[i];
    }
    if (!repeats) {
        times[0] = from;
        rates[0] = rates[1];
        times[count] = times[count + 1] = to;
        rates[count] = rates[count - 1];
        count += 2;
    }
    self->times = (OrrList){times, count};
    self->rates = (OrrList){rates, count};
}

static void read_points(ProfileSource *self)
{
    if (orr_given(self, "times") || orr_given(self, "rates"))
        orr_fail_as(self, "parameter-conflict", "file", "the rates come from 'file', so leave out 'times' and 'rates'");
    if (!orr_given(self, "bin"))
        orr_fail_as(self, "missing-parameter", "file", "'file' needs a 'bin' to count its rows in, such as bin=\"1h\"");
    take_points(self, orr_arrivals(self));
}

static void setup(void *star)
{
    ProfileSource *self = star;
    emitter_setup(&self->emitter);
    if (self->file)
        read_points(self);
    else
        check_points(self);
    ProfilePoints points = {self->times.items, self->rates.items, self->times.count, self->shape == SHAPE_LINEAR,
                            orr_given(star, "period") ? self->period : 0};
    self->profile = profile_create(points, orr_alloc(star, points.count + 2, sizeof(ProfilePiece)));
    self->gaps = orr_stream(star, "gaps");
}

static void wait_for_next_arrival(void *star)
{
    ProfileSource *self = star;
    self->area += orr_exponential(&self->gaps);
    OrrTime next = orr_ticks(star, profile_time_of_area(&self->profile, self->area));
    OrrTime now = orr_now(star);
    if (next != ORR_NEVER)
        orr_wake_after(&self->timer, next > now ? next - now : 0, ORR_NO_TAG);
}

static void arrive(void *star, OrrTag tag)
{
    (void)tag;
    if (emitter_send(star))
        wait_for_next_arrival(star);
}

const OrrStarClass profile_source_star = {
    .name = "ProfileSource",
    .doc = "Sends Poisson arrivals whose rate follows a timetable, or is counted from a log.",
    .size = sizeof(ProfileSource),
    .params =
        ORR_PARAMS({"times", ORR_FIELD(ProfileSource, times), .unit = "s", .range = "[0, inf)",
                    .doc = "Instants at which the rate is given, in order", .example = "[0s, 500s]", .optional = true},
                   {"rates", ORR_FIELD(ProfileSource, rates), .unit = "1/s", .range = "[0, inf)",
                    .doc = "Arrival rate at each of those instants", .example = "[0.5/s, 1/s]", .optional = true},
                   {"shape", ORR_FIELD(ProfileSource, shape), .value = "step", .choices = "step linear",
                    .doc = "Whether a rate holds until the next instant or moves towards the next rate"},
                   {"period", ORR_FIELD(ProfileSource, period), .unit = "s", .range = "(0, inf)", .optional = true,
                    .doc = "Time after which the profile repeats; without it, the last rate holds for ever"},
                   {"file", ORR_FIELD(ProfileSource, file), .optional = true,
                    .doc = "A log or a capture whose rows give the rates, in place of times and rates"},
                   {"bin", ORR_FIELD(ProfileSource, bin), .unit = "s", .range = "(0, inf)", .optional = true,
                    .doc = "Time over which the file's rows are counted for each rate"},
                   LOG_TIME_PARAMS(ProfileSource), LOG_SELECTION_PARAMS(ProfileSource), EMITTER_PARAMS),
    .outputs = ORR_OUTPUTS(EMITTER_OUTPUT),
    .timers = ORR_TIMERS({ORR_FIELD(ProfileSource, timer), arrive}),
    .metrics = ORR_METRICS(EMITTER_METRICS),
    .setup = setup,
    .start = wait_for_next_arrival,
    .symbol = "source",
    .role = ORR_ROLE_LOG_READER,
};
