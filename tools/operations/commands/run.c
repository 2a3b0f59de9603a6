/* orrery run: runs a universe and prints its metrics. */
#include "documents/writing.h"
#include "operations/experiment.h"
#include "operations/picture.h"

static void warn_if_slot_is_idle(Invocation *invocation, const Graph *graph)
{
    if (!option_value(invocation, "--slot") || graph->method == ORR_TFA)
        return;
    for (size_t i = 0; i < graph->stars.count; i++)
        if (graph->stars.items[i]->star->methods == ORR_TFA)
            return;
    report_warning(invocation->diagnostics, CODE_NO_EFFECT, (Place){"--slot"},
                   "this has no effect without --method tfa");
}

static Status run(Invocation *invocation)
{
    Experiment experiment;
    Destination destination;
    Status status = experiment_read(invocation, &experiment);
    if (status == STATUS_DONE)
        status = experiment_check_method(invocation, &experiment);
    if (status == STATUS_DONE)
        status = destination_or_picture_read(invocation, &destination);
    if (status != STATUS_DONE)
        return status;
    Model *model = model_load_into(invocation->arena, &experiment.load, invocation->diagnostics);
    if (!model)
        return STATUS_FAILED;
    warn_if_slot_is_idle(invocation, &model->graph);
    Results *results = experiment_run(invocation, &experiment, model);
    if (!results)
        status = STATUS_FAILED;
    else
        status = (wants_picture(invocation) ? picture_of_results : write_results)(invocation, &destination, results);
    return status;
}

const Command run_command = {
    .name = "run",
    .operands = "MODEL",
    .summary = "run a universe and print its metrics",
    .details = "A value's ± is the half-width of its 95% confidence interval. Ctrl-C prints the results so far.",
    .example = "orrery run universes/mm1.xml --set load=0.9 --precision 2% --watch desk.wait",
    .option_groups =
        (const Option *const[]){model_options, replication_options, precision_options, series_options, show_options,
                                destination_options, picture_options, recording_options, NULL},
    .run = run,
};
