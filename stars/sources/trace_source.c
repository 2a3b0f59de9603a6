/* TraceSource: replays the arrivals that a file records, one row a job. */
#include "emitter.h"

#include <orrery/table.h>

#include <math.h>

typedef enum { TIMES_INSTANTS, TIMES_GAPS } Times;

typedef struct {
    Emitter emitter;
    const char *file, *time_column, *time_unit, *size_column, *size_unit;
    Times times_are;
    double start, speed, period;
    OrrTimer timer;
    double *offsets; /* of each row from the first, in the file's seconds */
    OrrList sizes, priorities;
    size_t rows, row;
    double round;
} TraceSource;

static void read_times(TraceSource *self, const OrrTable *table)
{
    bool gaps = self->times_are == TIMES_GAPS;
    size_t column =
        orr_table_find(table, self->time_column, gaps ? "gap interval time t" : "time timestamp arrival t", 1);
    if (column == 0)
        orr_fail_as(self, "unknown-column", "file",
                    "'%s' has no column called 'time'; name the right one with 'time_column'", self->file);
    OrrList times = orr_table_numbers(table, column, self->time_unit, "s");
    self->rows = times.count;
    self->offsets = orr_alloc(self, times.count, sizeof(double));
    for (size_t row = 1; row < times.count; row++) {
        self->offsets[row] = gaps ? self->offsets[row - 1] + times.items[row] : times.items[row] - times.items[0];
        if (self->offsets[row] < self->offsets[row - 1])
            orr_table_fail(table, row,
                           gaps ? "this gap is negative"
                                : "this time is before the last one; sort the rows, or set times=\"gaps\"");
    }
    if (!isnan(self->start))
        return;
    self->start = times.items[0] / self->speed;
    if (self->start < 0)
        orr_table_fail(table, 0, "the first time is negative; set 'start' to when the first job should come");
    /* Over ten years: seconds since 1970, no doubt. */
    if (times.items[0] > 3.2e8)
        orr_table_fail(table, 0, "the times look like dates; set start=\"0s\" to replay them from the first");
}

static void read_sizes(TraceSource *self, const OrrTable *table)
{
    size_t column = orr_table_find(table, self->size_column, "size bytes length len", self->time_column ? 0 : 2);
    if (column == 0)
        return;
    if (self->emitter.job.fixed_size != 0)
        orr_fail_as(self, "parameter-conflict", "size",
                    "'size' is set, but column %zu of '%s' gives sizes too; leave one out", column, self->file);
    self->sizes = orr_table_numbers(table, column, self->size_unit, "B");
    for (size_t row = 0; row < self->rows; row++)
        if (self->sizes.items[row] < 0)
            orr_table_fail(table, row, "this size is negative");
}

static void read_priorities(TraceSource *self, const OrrTable *table)
{
    size_t column = orr_table_find(table, NULL, "priority", 0);
    if (column == 0)
        return;
    if (self->emitter.job.priority != 0)
        orr_fail_as(self, "parameter-conflict", "priority",
                    "'priority' is set, but '%s' gives priorities too; leave one out", self->file);
    self->priorities = orr_table_numbers(table, column, NULL, NULL);
    for (size_t row = 0; row < self->rows; row++) {
        double priority = self->priorities.items[row];
        if (priority != floor(priority) || fabs(priority) > INT32_MAX)
            orr_table_fail(table, row, "a priority must be a whole number of at most nine digits");
    }
}

static void setup(void *star)
{
    TraceSource *self = star;
    emitter_setup(&self->emitter);
    const OrrTable *table = orr_read_table(star, "file");
    read_times(self, table);
    read_sizes(self, table);
    read_priorities(self, table);
    double length = self->offsets[self->rows - 1];
    if (self->period < length)
        orr_fail_as(star, "parameter-conflict", "period", "the trace lasts %s, longer than its 'period' of %s",
                    orr_time_text(star, length), orr_time_text(star, self->period));
}

static void wait_for_row(void *star)
{
    TraceSource *self = star;
    double offset = self->offsets[self->row] + (self->round > 0 ? self->round * self->period : 0);
    OrrTime next = orr_ticks(star, self->start + offset / self->speed);
    OrrTime now = orr_now(star);
    if (next != ORR_NEVER)
        orr_wake_after(&self->timer, next > now ? next - now : 0, ORR_NO_TAG);
}

/* Rows of one instant are sent together, as a batch is. */
static void arrive(void *star, OrrTag tag)
{
    (void)tag;
    TraceSource *self = star;
    double offset = self->offsets[self->row];
    for (; self->row < self->rows && self->offsets[self->row] == offset; self->row++) {
        if (self->sizes.items)
            self->emitter.job.fixed_size = self->sizes.items[self->row];
        if (self->priorities.items)
            self->emitter.job.priority = (int64_t)self->priorities.items[self->row];
        if (!emitter_send(&self->emitter))
            return;
    }
    if (self->row == self->rows) {
        if (isnan(self->period))
            return;
        self->row = 0;
        self->round++;
    }
    wait_for_row(star);
}

const OrrStarClass trace_source_star = {
    .name = "TraceSource",
    .doc = "Replays the arrivals in a file: a time on each row, and perhaps a size and a priority.",
    .size = sizeof(TraceSource),
    .params = ORR_PARAMS(
        {"file", ORR_FIELD(TraceSource, file), .doc = "CSV or plain columns, beside the model",
         .example = "arrivals.csv"},
        {"time_column", ORR_FIELD(TraceSource, time_column), .optional = true,
         .doc = "Heading or number of the times; 'time', or the first of a file without headings, if left out"},
        {"time_unit", ORR_FIELD(TraceSource, time_unit), .optional = true,
         .doc = "Unit of the times where the file states none; seconds if left out"},
        {"times", ORR_FIELD(TraceSource, times_are), .value = "instants", .choices = "instants gaps",
         .doc = "Whether a row gives when its job came, or how long after the last"},
        {"size_column", ORR_FIELD(TraceSource, size_column), .optional = true,
         .doc = "Heading or number of the sizes; 'size', or the second of a file without headings, if left out"},
        {"size_unit", ORR_FIELD(TraceSource, size_unit), .optional = true,
         .doc = "Unit of the sizes where the file states none; bytes if left out"},
        {"start", ORR_FIELD(TraceSource, start), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "Time of the first row's job; as the file says if left out"},
        {"speed", ORR_FIELD(TraceSource, speed), .value = "1", .range = "(0, inf)",
         .doc = "2 replays it twice as fast"},
        {"period", ORR_FIELD(TraceSource, period), .unit = "s", .range = "(0, inf)", .optional = true,
         .doc = "Time in the file after which it repeats; it plays once if left out"},
        EMITTER_PARAMS),
    .outputs = ORR_OUTPUTS(EMITTER_OUTPUT),
    .timers = ORR_TIMERS({ORR_FIELD(TraceSource, timer), arrive}),
    .metrics = ORR_METRICS(EMITTER_METRICS),
    .setup = setup,
    .start = wait_for_row,
    .symbol = "source",
};
