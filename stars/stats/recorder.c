/* Recorder: writes a row of CSV for each particle that passes. */
#include "base/containers.h"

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
    size_t fields; /* of the whole model */
    VECTOR(size_t) local_fields;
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
    const char *name = NULL;
    for (size_t number = 0; (number = orr_next_local_field(star, number, &name));) {
        STAR_PUSH(star, self->local_fields, number);
        (void)fputc(',', self->file);
        orr_write_cell(self->file, name);
    }
    (void)fputc('\n', self->file);
}

static double cell_of(const RecorderStar *self, const OrrParticle *job, size_t column)
{
    if (column > self->fields)
        return orr_local_field(self, self->local_fields.items[column - self->fields - 1], job);
    return column == 0 ? orr_job_read(job)->value : orr_job_field_read(job, column - 1);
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
    for (size_t column = 0; column <= self->fields + self->local_fields.count; column++) {
        (void)fputc(',', file);
        if (particle->kind == ORR_JOB)
            (void)fprintf(file, "%.15g", cell_of(self, particle, column));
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
