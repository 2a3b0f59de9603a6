/* orrery run: runs a universe and prints its metrics. */
#include "documents/results.h"
#include "operations/experiment.h"
#include "operations/idle_options.h"
#include "operations/picture.h"
#include "study/rare.h"

typedef struct {
    Experiment experiment;
    Destination destination;
    const Study *study;
    Results *results;
    ShownResults shown;
} RunState;

static Document tell_results_so_far(const void *state, Arena *arena)
{
    const RunState *self = state;
    ShownResults *shown = ARENA_NEW(arena, ShownResults, 1);
    *shown = (ShownResults){self->study ? study_so_far(self->study, arena) : NULL, self->experiment.study.show};
    return (Document){shown->results ? write_results : NULL, shown};
}

static Status deliver_results(Invocation *invocation, void *state)
{
    RunState *self = state;
    const Results *results = self->results;
    if (!recording_finish(invocation, &self->experiment.recording, results != NULL) || !results)
        return STATUS_FAILED;
    self->shown = (ShownResults){results, self->experiment.study.show};
    warn_of_shortcomings(results, self->shown.show, invocation->arena, invocation->diagnostics);
    invocation->result = (Document){write_results, &self->shown};
    /* Partial results go to the console, so that they replace no complete ones. */
    if (results->partial)
        self->destination.path = NULL;
    else if (wants_picture(invocation))
        return picture_of_results(invocation, &self->destination, results);
    return deliver_document(invocation, self->destination, invocation->result, results_status(results));
}

static Status run(Invocation *invocation)
{
    RunState *self = ARENA_NEW(invocation->arena, RunState, 1);
    Experiment *experiment = &self->experiment;
    Status status = experiment_read(invocation, experiment);
    if (status == STATUS_DONE)
        status = experiment_check_method(invocation, experiment);
    if (status == STATUS_DONE)
        status = destination_or_picture_read(invocation, &self->destination);
    if (status != STATUS_DONE)
        return status;
    const Model *model = model_load_into(invocation->arena, &experiment->load, invocation->diagnostics);
    if (!model)
        return STATUS_FAILED;
    warn_of_idle_options(invocation, experiment, &model->graph);
    if (!recording_start(invocation, &experiment->recording, &model->graph, &experiment->study.run))
        return STATUS_FAILED;
    self->study = rare_study_schedule(invocation->scheduler, model, &experiment->study, invocation->arena,
                                      invocation->diagnostics, &self->results);
    invocation->interim = (Interim){tell_results_so_far, self};
    schedule_stage(invocation, deliver_results, self);
    return STATUS_DONE;
}

const Command run_command = {
    .name = "run",
    .arguments = "MODEL",
    .summary = "run a universe and print its metrics",
    .details = "A value's ± is the half-width of its 95% confidence interval. Ctrl-C prints the results so far.",
    .example = "orrery run universes/mm1.xml --set load=0.9 --precision 2% --watch desk.wait",
    .option_groups = (const Option *const[]){model_options, replication_options, precision_options, rare_options,
                                             each_options, percentile_options, series_options, show_options,
                                             destination_options, picture_options, recording_options, NULL},
    .run = run,
};
