#include "study/replication_job.h"

#include "study/inputs.h"
#include "study/pool.h"
#include "study/record.h"

#include <inttypes.h>

typedef struct {
    Job *job;
    uint64_t number;
    Diagnostics messages;
    Arena run_arena; /* so that a job that waits to be collected holds only its outcome */
    Replication replication;
} ReplicationJob;

static void conclude(void *context)
{
    ReplicationJob *self = context;
    const Replication *replication = &self->replication;
    if (replication->has_succeeded)
        sample_pack(replication->plan, &replication->sample, replication->run, &self->job->outcome);
    arena_free(&self->run_arena);
    for (size_t i = 0; i < self->messages.list.count; i++) {
        Diagnostic message = self->messages.list.items[i];
        if (!message.is_error && !replication->has_succeeded)
            continue;
        message.text =
            arena_format(&self->job->arena, "%s (in replication %" PRIu64 ")", message.text, self->number + 1);
        diagnostics_add(&self->job->diagnostics, message);
    }
}

static void release_replication_job(void *context)
{
    ReplicationJob *self = context;
    arena_free(&self->run_arena);
    diagnostics_free(&self->messages);
}

void replication_job_begin(Job *job, const Plan *plan, uint64_t number)
{
    ReplicationJob *self = ARENA_NEW(&job->arena, ReplicationJob, 1);
    *self = (ReplicationJob){job, number};
    arena_own(&job->arena, release_replication_job, self);
    Run *run = replication_create(plan->model, plan->options, number, job->scheduler.progress, &self->run_arena,
                                  &self->messages);
    self->replication = (Replication){&job->scheduler, plan, run, &self->run_arena};
    if (run)
        replication_schedule(&self->replication);
    schedule(&job->scheduler, conclude, self);
}

Text replication_order_start(const Plan *plan, Arena *arena)
{
    SCRATCH_ARENA(scratch);
    Text start = {arena};
    put_load_options(&start, &plan->model->options);
    put_study_options(&start, plan->options);
    put_whole(&start, inputs_hash(plan->model, &scratch));
    put_whole(&start, plan->slots);
    put_whole(&start, (uint64_t)plan->warmup);
    return start;
}

void replication_order_write(const Text *start, uint64_t number, Text *order)
{
    put_text(order, REPLICATION_ORDER);
    put_whole(order, number);
    put_whole(order, start->count);
    text_append(order, start->items, start->count);
}

/* The study that gave the order has already passed on the model's warnings. */
static bool make_plan(RemotePlan *kept, const char *next, const OrrRegistry *registry, Diagnostics *diagnostics)
{
    Arena *arena = &kept->arena;
    LoadOptions load = take_load_options(&next, registry, arena);
    kept->options = take_study_options(&next, arena);
    uint64_t inputs = take_whole(&next), slots = take_whole(&next);
    SCRATCH_ARENA(scratch);
    const Model *model = model_load_into(arena, &load, diagnostics);
    Run *run = model ? replication_create(model, &kept->options, 1, NULL, &scratch, diagnostics) : NULL;
    if (!run || !plan_create(&kept->plan, model, &kept->options, run, arena, diagnostics))
        return false;
    kept->plan.warmup = (OrrTime)take_whole(&next);
    return inputs_hash(model, &scratch) == inputs && kept->plan.slots == slots &&
           plan_series(&kept->plan, arena, diagnostics);
}

static bool prepare_plan(RemotePlan *kept, const char *start, size_t size, const OrrRegistry *registry,
                         Diagnostics *diagnostics)
{
    if (kept->order_start.count == size && memcmp(kept->order_start.items, start, size) == 0)
        return true;
    arena_free(&kept->arena);
    kept->order_start = (Text){0};
    char *copy = arena_copy(&kept->arena, start, size, 1);
    SCRATCH_DIAGNOSTICS(messages);
    if (make_plan(kept, copy, registry, &messages)) {
        kept->order_start = (Text){&kept->arena, copy, size, size};
        return true;
    }
    report_other_model(diagnostics, &messages);
    return false;
}

void replication_job_from_order(Job *job, const char *order, const OrrRegistry *registry, RemotePlan *kept)
{
    uint64_t number = take_whole(&order);
    size_t size = (size_t)take_whole(&order);
    if (prepare_plan(kept, order, size, registry, &job->diagnostics))
        replication_job_begin(job, &kept->plan, number);
}
