/* orrery size: finds the value of one parameter that just meets some goals. */
#include "documents/sizing.h"
#include "operations/destination.h"
#include "operations/experiment.h"
#include "operations/idle_options.h"
#include "operations/ranges.h"

typedef struct {
    Destination destination;
    SizingSearch search;
} SizeState;

static Status deliver_sizing(Invocation *invocation, void *state)
{
    SizeState *self = state;
    const Sizing *sizing = self->search.sizing;
    if (!sizing)
        return STATUS_FAILED;
    if (sizing->partial) {
        report_warning(invocation->diagnostics, CODE_INTERRUPTED, (Place){0},
                       "interrupted; the search is partial, and has no answer");
        self->destination.path = NULL;
    }
    Status status = !sizing->answer                       ? STATUS_INTERRUPTED
                    : sizing->answer->verdict == GOAL_MET ? STATUS_DONE
                                                          : STATUS_NOT_REACHED;
    return deliver_document(invocation, self->destination, (Document){write_sizing, &self->search}, status);
}

static Status read_search(Invocation *invocation, SizingOptions *options)
{
    Strings ranges = option_values(invocation, "vary"), goals = option_values(invocation, "goal");
    if (ranges.count != 1 || !goals.count)
        return usage_error(invocation, "give one " OPTION("vary") " and at least one " OPTION("goal") ", as in: %s",
                           invocation->request.command->example);
    Axis axis;
    if (read_bounds(invocation, ranges.items[0], &axis) != STATUS_DONE ||
        !option_positive(invocation, "tolerance", DIMENSION_NONE, &options->tolerance))
        return STATUS_USAGE;
    if (options->tolerance >= 1)
        return usage_error(invocation, OPTION("tolerance") " takes a share below 100%%, such as 0.1%%");
    options->name = axis.name;
    options->unit = axis.unit;
    options->low = axis.values.items[0].number;
    options->high = axis.values.items[1].number;
    for (size_t i = 0; i < goals.count; i++) {
        Goal goal;
        if (!goal_parse(&goal, goals.items[i], invocation->arena, invocation->diagnostics))
            return STATUS_USAGE;
        PUSH(invocation->arena, options->goals, goal);
    }
    return STATUS_DONE;
}

static Status size(Invocation *invocation)
{
    SizeState *self = ARENA_NEW(invocation->arena, SizeState, 1);
    SizingOptions *options = &self->search.options;
    Experiment experiment;
    Status status = experiment_read(invocation, &experiment);
    *options = (SizingOptions){experiment.load, experiment.study};
    if (status == STATUS_DONE)
        status = experiment_check_method(invocation, &experiment);
    if (status == STATUS_DONE)
        status = read_search(invocation, options);
    if (status == STATUS_DONE)
        status = destination_read(invocation, &self->destination);
    if (status != STATUS_DONE)
        return status;
    warn_of_idle_options(invocation, &experiment, NULL);
    sizing_schedule(invocation->scheduler, options, invocation->arena, invocation->diagnostics, &self->search.sizing);
    schedule_stage(invocation, deliver_sizing, self);
    return STATUS_DONE;
}

static const Option search_options[] = {
    {"vary", OPTION_BOUNDS, "NAME=LOW:HIGH", "the parameter to size, and the range to search"},
    {"goal", OPTION_TEXT, "'METRIC <= VALUE'", "or >=; a glob asks it of every metric that matches", .repeats = true},
    {"tolerance", OPTION_QUANTITY, "SHARE",
     "how near the boundary to get (default: 1% by simulation, otherwise 0.001%)"},
    {0},
};

const Command size_command = {
    .name = "size",
    .arguments = "MODEL",
    .summary = "find the least buffer, rate or number of servers, or the greatest load, that meets a goal",
    .details = "By simulation each value gets replications until its verdict is beyond doubt, but at most 512 unless\n"
               "--max-replications says otherwise. The status is 3 if no value meets the goals.",
    .example = "orrery size universes/mm1.xml --vary desk.buffer=0:100 --goal 'desk.loss <= 1e-6' --method analytic",
    .option_groups = (const Option *const[]){search_options, model_options, replication_options, rare_options,
                                             percentile_options, show_options, destination_options, NULL},
    .run = size,
};
