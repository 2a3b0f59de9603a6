#include "comparison.h"

#include <math.h>

/* Two exact answers may differ by this share, through rounding. */
static const double rounding = 1e-6;

typedef struct {
    MethodAnswer *answer;
    StudyOptions study;
    double start;
} Answering;

static void conclude(void *context)
{
    const Answering *self = context;
    MethodAnswer *answer = self->answer;
    escape_if_out_of_memory(answer->messages);
    answer->seconds = wall_seconds() - self->start;
    answer->obstacle = answer->results ? NULL : first_error(answer->messages)->text;
}

void answer_schedule(Scheduler *scheduler, const LoadOptions *load, const StudyOptions *study, Arena *arena,
                     MethodAnswer *answer)
{
    Answering *self = ARENA_NEW(arena, Answering, 1);
    *answer = (MethodAnswer){load->method, .messages = diagnostics_in(arena)};
    *self = (Answering){answer, *study, wall_seconds()};
    const Model *model = model_load_into(arena, load, answer->messages);
    if (model)
        study_schedule(scheduler, model, &self->study, arena, answer->messages, &answer->results);
    schedule(scheduler, conclude, self);
}

static LoadOptions by_theory(LoadOptions load)
{
    load.method = ORR_ANALYTIC;
    load.as_drawn = false;
    return load;
}

void theory_schedule(Scheduler *scheduler, const LoadOptions *simulated, Arena *arena, MethodAnswer *answer)
{
    LoadOptions load = by_theory(*simulated);
    *answer = (MethodAnswer){0};
    if (simulated->method == ORR_SIMULATION)
        answer_schedule(scheduler, &load, &(StudyOptions){0}, arena, answer);
}

typedef struct {
    Scheduler *scheduler;
    Arena *arena;
    SweepOptions fine, coarse;
    Diagnostics *messages;
    Sweep **theory;
} TheorySweep;

static void judge_coarse_sweep(void *context)
{
    const TheorySweep *self = context;
    escape_if_out_of_memory(self->messages);
    if (*self->theory && !(*self->theory)->done)
        *self->theory = NULL;
}

static void judge_fine_sweep(void *context)
{
    TheorySweep *self = context;
    escape_if_out_of_memory(self->messages);
    if (*self->theory && (*self->theory)->done == (*self->theory)->point_count)
        return;
    *self->theory = NULL;
    self->messages = diagnostics_in(self->arena);
    sweep_schedule(self->scheduler, &self->coarse, self->arena, self->messages, self->theory);
    schedule(self->scheduler, judge_coarse_sweep, self);
}

void theory_schedule_sweep(Scheduler *scheduler, const SweepOptions *simulated, Axes fine_axes, Arena *arena,
                           Sweep **theory)
{
    *theory = NULL;
    if (simulated->load.method != ORR_SIMULATION)
        return;
    TheorySweep *self = ARENA_NEW(arena, TheorySweep, 1);
    SweepOptions options = {by_theory(simulated->load), {.show = simulated->study.show}, simulated->axes};
    *self = (TheorySweep){scheduler, arena, options, options, diagnostics_in(arena), theory};
    self->fine.axes = fine_axes;
    sweep_schedule(scheduler, &self->fine, arena, self->messages, theory);
    schedule(scheduler, judge_fine_sweep, self);
}

double explained_gap(const Results *reference, size_t slot)
{
    if (reference->model->graph.method != ORR_SIMULATION)
        return NAN;
    return results_doubt(reference, slot) + rounding * fabs(reference->values[slot]);
}

Counterpart counterpart_in(const Results *results, const Results *reference, const char *path)
{
    Metric metric, twin;
    if (!results || !catalog_find(results->catalog, path, &metric))
        return (Counterpart){NAN, NAN, .difference = NAN};
    Counterpart found = {results->values[metric.slot], results->ci95[metric.slot], results->notes[metric.slot],
                         results->accuracies[metric.slot], NAN};
    if (results == reference || !catalog_find(reference->catalog, path, &twin))
        return found;
    double expected = reference->values[twin.slot], gap = found.value - expected;
    found.difference = gap == 0 ? 0 : gap / fabs(expected);
    found.is_unexplained = fabs(gap) > explained_gap(reference, twin.slot);
    return found;
}
