/* TraceSource: replays the arrivals that a file records, one row a job. */
#include "audit/systems.h"
#include "emitter.h"
#include "log_reader.h"

#include <math.h>

typedef struct {
    OrrCount jobs;
    bool is_listed;
} SentClass;

typedef struct {
    Emitter emitter;
    const char *file, *size_column, *size_unit, *class_column;
    LogChoices log;
    unsigned times_are, missing;
    OrrAssignments columns;
    double start, speed, period;
    OrrTimer timer;
    const OrrArrivals *arrivals;
    uint16_t *class_numbers; /* in the model, of those that the log lists */
    SentClass *classes;      /* by those numbers */
    size_t row;
    double round;
} TraceSource;

static const OrrMetrics class_metrics =
    ORR_METRICS({"count", ORR_FIELD(SentClass, jobs), .doc = "Jobs sent"},
                {"rate", ORR_FIELD(SentClass, jobs), ORR_RATE, .unit = "1/s", .doc = "Jobs sent per second"});

static void check_against_log(TraceSource *self)
{
    const OrrArrivals *arrivals = self->arrivals;
    if (arrivals->sizes && self->emitter.job.fixed_size != 0)
        orr_fail_as(self, "parameter-conflict", "size",
                    "'size' is set, but 'size_column' gives sizes too; leave one out");
    if (arrivals->priorities && self->emitter.job.priority != 0)
        orr_fail_as(self, "parameter-conflict", "priority",
                    "'priority' is set, but '%s' gives priorities too; leave one out", self->file);
    if (self->start < 0)
        orr_fail_as(self, "bad-table", "file",
                    "the first time in '%s' is negative; set 'start' to when the first job should come", self->file);
    double length = arrivals->times[arrivals->count - 1];
    if (self->period < length)
        orr_fail_as(self, "parameter-conflict", "period", "the trace lasts %s, longer than its 'period' of %s",
                    orr_time_text(self, length), orr_time_text(self, self->period));
}

/* Rows that give no class have the star's own. */
static void add_classes(TraceSource *self)
{
    const OrrArrivals *arrivals = self->arrivals;
    self->classes = orr_alloc(self, orr_symbol_count(self, "job_class"), sizeof(SentClass));
    self->class_numbers = orr_alloc(self, arrivals->class_count, sizeof(uint16_t));
    for (size_t i = 0; i < arrivals->class_count; i++) {
        size_t number =
            i ? orr_symbol_number(self, "job_class", arrivals->class_names[i]) : self->emitter.job.job_class.number;
        SentClass *class = &self->classes[number];
        self->class_numbers[i] = (uint16_t)number;
        if (class->is_listed)
            continue;
        class->is_listed = true;
        system_add_origin(self, &class->jobs, number);
        if (number)
            orr_add_metrics(self, &class_metrics, class, orr_symbol_name(self, "job_class", number));
    }
}

static void setup(void *star)
{
    TraceSource *self = star;
    self->arrivals = orr_arrivals(star);
    if (self->arrivals->classes) {
        emitter_note_constants(&self->emitter);
        add_classes(self);
    } else {
        emitter_setup(&self->emitter);
    }
    if (isnan(self->start))
        self->start = self->arrivals->origin / self->speed;
    check_against_log(self);
}

/* The jobs of no class are counted for the stations' visits, but in no metric. */
static void reset(void *star)
{
    TraceSource *self = star;
    if (self->classes)
        self->classes[0].jobs = (OrrCount){0};
}

static void wait_for_row(void *star)
{
    TraceSource *self = star;
    double offset = self->arrivals->times[self->row] + (self->round > 0 ? self->round * self->period : 0);
    OrrTime next = orr_ticks(star, self->start + offset / self->speed);
    OrrTime now = orr_now(star);
    if (next != ORR_NEVER)
        orr_wake_after(&self->timer, next > now ? next - now : 0, ORR_NO_TAG);
}

static OrrParticle *job_of_row(TraceSource *self)
{
    const OrrArrivals *arrivals = self->arrivals;
    OrrParticle *job = job_create(self, &self->emitter.job);
    if (arrivals->sizes)
        job->size = arrivals->sizes[self->row];
    if (arrivals->priorities)
        job->priority = (int32_t)arrivals->priorities[self->row];
    if (arrivals->classes) {
        job->job_class = self->class_numbers[arrivals->classes[self->row]];
        orr_count(&self->classes[job->job_class].jobs, 1);
    }
    if (self->columns.count > 0)
        orr_assign_columns(&self->columns, arrivals, self->row, job);
    return job;
}

/* Rows of one instant are sent together, as a batch is. */
static void arrive(void *star, OrrTag tag)
{
    (void)tag;
    TraceSource *self = star;
    const OrrArrivals *arrivals = self->arrivals;
    double time = arrivals->times[self->row];
    for (; self->row < arrivals->count && arrivals->times[self->row] == time; self->row++) {
        for (int64_t jobs = emitter_take_batch(&self->emitter); jobs > 0; jobs--)
            orr_send(&self->emitter.out, job_of_row(self));
        if (self->emitter.limit == 0)
            return;
    }
    if (self->row == arrivals->count) {
        if (isnan(self->period))
            return;
        self->row = 0;
        self->round++;
    }
    wait_for_row(star);
}

const OrrStarClass trace_source_star = {
    .name = "TraceSource",
    .doc = "Replays the arrivals in a log or a capture, with their sizes, priorities, classes and fields.",
    .size = sizeof(TraceSource),
    .params = ORR_PARAMS(
        {"file", ORR_FIELD(TraceSource, file), .doc = "A table, a web server's log or a capture, beside the model",
         .example = "arrivals.csv"},
        LOG_TIME_PARAMS(TraceSource),
        {"times", ORR_FIELD(TraceSource, times_are), .value = "instants", .choices = "instants gaps",
         .doc = "Whether a row gives when its job came, or how long after the last"},
        {"size_column", ORR_FIELD(TraceSource, size_column), .optional = true,
         .doc = "Heading or number of the sizes; 'size' or the like, or the second of a file without headings, if left "
                "out"},
        {"size_unit", ORR_FIELD(TraceSource, size_unit), .optional = true,
         .doc = "Unit of the sizes where the file states none; bytes, with a warning, if left out"},
        {"class_column", ORR_FIELD(TraceSource, class_column), .optional = true,
         .doc = "Heading or number of the column that names each job's class"},
        {"columns", ORR_FIELD(TraceSource, columns), .optional = true, .family = "column",
         .doc = "Fields of the job and the columns that fill them: [talk: 'talk time', stay: 'left - arrived']"},
        {"missing", ORR_FIELD(TraceSource, missing), .value = "skip", .choices = "skip zero",
         .doc = "Whether a row that lacks a size, a priority or a field is left out, or gets 0 for it"},
        LOG_SELECTION_PARAMS(TraceSource),
        {"start", ORR_FIELD(TraceSource, start), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "Time of the earliest row; if left out, as plain times say, and 0 for dates, clock times and captures"},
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
    .reset = reset,
    .symbol = "source",
    .added_metrics = ORR_ADDITIONS({&class_metrics, "*[CLASS]", "with `class_column`"}),
    .role = ORR_ROLE_LOG_READER,
};
