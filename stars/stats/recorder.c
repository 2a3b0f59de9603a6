/* Recorder: writes a row of CSV for each particle that passes. */
#include <orrery/job.h>
#include <orrery/star.h>
#include <orrery/table.h>

#include <inttypes.h>

typedef struct {
    const char *file_name;
    double start;
    int64_t limit;
    OrrOutput out;
    FILE *file;
    OrrTime first;
    const char **class_names;
    size_t fields;
} RecorderStar;

static void setup(void *star)
{
    RecorderStar *self = star;
    self->first = orr_ticks(star, self->start);
    self->fields = orr_symbol_count(star, "field") - 1;
    size_t classes = orr_symbol_count(star, "job_class");
    self->class_names = (const char **)orr_alloc(star, classes, sizeof *self->class_names);
    for (size_t number = 0; number < classes; number++)
        self->class_names[number] = orr_symbol_name(star, "job_class", number);
}

static void start(void *star)
{
    RecorderStar *self = star;
    self->file = orr_create_file(star, "file", self->file_name);
    if (!self->file)
        return;
    (void)fputs("time (s),id,age (s),job_class,size (B),priority,value", self->file);
    for (size_t field = 1; field <= self->fields; field++)
        (void)fprintf(self->file, ",%s", orr_symbol_name(star, "field", field));
    (void)fputc('\n', self->file);
}

/* A packet has no value and no fields of the model's own, so those cells stay empty. */
static void write_row(RecorderStar *self, const OrrParticle *particle, OrrTime now)
{
    FILE *file = self->file;
    (void)fprintf(file, "%.15g,%" PRIu64 ",%.15g,", orr_seconds(self, now), particle->id,
                  orr_seconds(self, now - particle->created));
    if (particle->job_class != 0)
        orr_write_cell(file, self->class_names[particle->job_class]);
    (void)fprintf(file, ",%.15g,%" PRId32, particle->size, particle->priority);
    const OrrJob *job = orr_job_read(particle);
    for (size_t column = 0; column <= self->fields; column++) {
        (void)fputc(',', file);
        if (particle->kind == ORR_JOB)
            (void)fprintf(file, "%.15g", column == 0 ? job->value : job->fields[column - 1]);
    }
    (void)fputc('\n', file);
}

static void receive(void *star, OrrParticle *particle)
{
    RecorderStar *self = star;
    OrrTime now = orr_now(star);
    if (self->file && now >= self->first && self->limit > 0) {
        self->limit--;
        write_row(self, particle, now);
    }
    orr_send(&self->out, particle);
}

const OrrStarClass recorder_star = {
    .name = "Recorder",
    .doc = "Writes the time and the fields of each particle that passes to a CSV file.",
    .size = sizeof(RecorderStar),
    .params = ORR_PARAMS(
        {"file", ORR_FIELD(RecorderStar, file_name), .doc = "The file, under the output folder", .example = "jobs.csv"},
        {"start", ORR_FIELD(RecorderStar, start), .unit = "s", .value = "0s", .range = "[0, inf]",
         .doc = "When it begins to write"},
        {"limit", ORR_FIELD(RecorderStar, limit), .value = "inf", .range = "[0, inf]", .doc = "Most rows to write"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Particles to record"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(RecorderStar, out), .optional = true, .doc = "The same, unchanged"}),
    .setup = setup,
    .start = start,
};
