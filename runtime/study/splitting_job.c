#include "study/splitting_job.h"

#include "study/inputs.h"
#include "study/record.h"

typedef struct {
    Job *job;
    SplittingTrial trial;
} SplittingJob;

static void pack_yield(const Yield *yield, size_t sources, Text *outcome)
{
    put_whole(outcome, yield->events);
    put_whole(outcome, yield->work);
    put_whole(outcome, yield->is_given_up);
    for (size_t i = 0; i < sources; i++) {
        put_number(outcome, yield->sums[i].amount);
        put_number(outcome, yield->sums[i].weight);
    }
    put_whole(outcome, yield->scores.count);
    for (size_t i = 0; i < yield->scores.count; i++)
        put_number(outcome, yield->scores.items[i]);
}

Yield yield_unpack(const Text *outcome, size_t sources, Arena *arena)
{
    const char *next = outcome->items;
    Yield yield = {take_whole(&next), .sums = ARENA_NEW(arena, MetricSums, sources)};
    yield.work = take_whole(&next);
    yield.is_given_up = take_whole(&next);
    for (size_t i = 0; i < sources; i++) {
        yield.sums[i].amount = take_number(&next);
        yield.sums[i].weight = take_number(&next);
    }
    for (uint64_t count = take_whole(&next); count; count--)
        PUSH(arena, yield.scores, take_number(&next));
    return yield;
}

static void conclude(void *context)
{
    const SplittingJob *self = context;
    if (self->trial.has_ended)
        pack_yield(&self->trial.yield, self->trial.plan->event->sources.count, &self->job->outcome);
    self->job->scheduler.progress->done += PROGRESS_OF_A_RUN;
    arena_free(self->trial.arena);
}

void splitting_job_begin(Job *job, const SplittingPlan *plan, uint64_t number)
{
    SplittingJob *self = ARENA_NEW(&job->arena, SplittingJob, 1);
    *self = (SplittingJob){job, {&job->scheduler, plan, number, arena_child(&job->arena), &job->diagnostics}};
    splitting_schedule(&self->trial);
    schedule(&job->scheduler, conclude, self);
}

void splitting_order_write(const SplittingPlan *plan, uint64_t inputs, uint64_t number, Text *order)
{
    const RareEvent *event = plan->event;
    put_text(order, SPLITTING_ORDER);
    put_load_options(order, &event->model->options);
    put_whole(order, inputs);
    put_text(order, event->path);
    put_text(order, event->level_text);
    put_whole(order, event->sources.count);
    for (size_t i = 0; i < event->sources.count; i++)
        put_whole(order, event->cases[i]);
    put_whole(order, (uint64_t)plan->warmup);
    put_whole(order, plan->roots);
    put_whole(order, plan->slices);
    put_whole(order, plan->most_slice_work);
    put_whole(order, plan->most_work);
    put_whole(order, plan->thresholds.count);
    for (size_t i = 0; i < plan->thresholds.count; i++) {
        put_number(order, plan->thresholds.items[i].level);
        put_number(order, plan->thresholds.items[i].floor);
        put_whole(order, plan->thresholds.items[i].factor);
    }
    put_whole(order, number);
}

static bool take_event(RareEvent *event, const char **next, const OrrRegistry *registry, Arena *arena,
                       Diagnostics *diagnostics)
{
    LoadOptions load = take_load_options(next, registry, arena);
    const Model *model = model_load_into(arena, &load, diagnostics);
    if (!model || inputs_hash(model, arena) != take_whole(next) ||
        !rare_event_open(event, model, take_text(next), arena, diagnostics) ||
        !rare_event_set_level(event, take_text(next)) || event->sources.count != take_whole(next))
        return false;
    for (size_t i = 0; i < event->sources.count; i++)
        event->cases[i] = (Cases)take_whole(next);
    return true;
}

static void take_plan(SplittingPlan *plan, const char **next, Arena *arena)
{
    plan->warmup = (OrrTime)take_whole(next);
    plan->roots = take_whole(next);
    plan->slices = take_whole(next);
    plan->most_slice_work = take_whole(next);
    plan->most_work = take_whole(next);
    for (uint64_t count = take_whole(next); count; count--) {
        Threshold threshold = {take_number(next)};
        threshold.floor = take_number(next);
        threshold.factor = take_whole(next);
        PUSH(arena, plan->thresholds, threshold);
    }
}

void splitting_job_from_order(Job *job, const char *order, const OrrRegistry *registry)
{
    RareEvent *event = ARENA_NEW(&job->arena, RareEvent, 1);
    Diagnostics *messages = diagnostics_in(&job->arena);
    if (!take_event(event, &order, registry, &job->arena, messages)) {
        report_other_model(&job->diagnostics, messages);
        return;
    }
    SplittingPlan *plan = ARENA_NEW(&job->arena, SplittingPlan, 1);
    plan->event = event;
    take_plan(plan, &order, &job->arena);
    splitting_job_begin(job, plan, take_whole(&order));
}
