#include "study/point_job.h"

#include "study/inputs.h"
#include "study/record.h"
#include "study/scenario.h"
#include "study/sweep_points.h"

typedef struct {
    Job *job;
    PointOptions options;
    Arena *arena; /* of the scenario, which need not wait for the job to be collected */
    Diagnostics *messages;
    uint64_t inputs;
    Scenario scenario;
} PointJob;

static void conclude(void *context)
{
    const PointJob *self = context;
    const Results *results = self->scenario.results;
    if (!results)
        diagnostics_merge(&self->job->diagnostics, self->messages);
    else if (!results->partial)
        point_pack(&self->job->outcome, self->inputs, results, &self->options.study, self->messages);
    arena_free(self->arena);
}

void point_job_begin(Job *job, Scheduler *scheduler, PointOptions options)
{
    PointJob *self = ARENA_NEW(&job->arena, PointJob, 1);
    *self = (PointJob){job, options, arena_child(&job->arena)};
    self->messages = diagnostics_in(self->arena);
    scenario_schedule(scheduler, &options.load, options.changes, &options.study, self->arena, self->messages,
                      &self->scenario);
    /* Taken before the run, during which the files may be edited. */
    if (self->scenario.model && options.hashes_inputs)
        self->inputs = inputs_hash(self->scenario.model, self->arena);
    schedule(scheduler, conclude, self);
}

void point_order_write(const PointOptions *options, Text *order)
{
    put_text(order, POINT_ORDER);
    put_load_options(order, &options->load);
    put_strings(order, options->changes);
    put_study_options(order, &options->study);
    put_whole(order, options->hashes_inputs);
}

void point_job_from_order(Job *job, const char *order, const OrrRegistry *registry)
{
    PointOptions options = {take_load_options(&order, registry, &job->arena)};
    options.changes = take_strings(&order, &job->arena);
    options.study = take_study_options(&order, &job->arena);
    options.hashes_inputs = take_whole(&order);
    point_job_begin(job, &job->scheduler, options);
}
