/* orrery optimize: finds the best values of several parameters. */
#include "documents/optimum.h"
#include "documents/utf8.h"
#include "operations/idle_options.h"
#include "operations/page.h"
#include "operations/ranges.h"
#include "pictures/report/plot_optimum.h"
#include "study/search/optimizer.h"

#include <inttypes.h>

typedef struct {
    OptimizerOptions options;
    Destination destination;
    Optimum *optimum;
    ShownOptimum shown;
} OptimizeState;

/* The page repeats the answer's confirmation, for its plots. */
static Status schedule_page(Invocation *invocation, const OptimizeState *self, Status status)
{
    const Optimum *optimum = self->optimum;
    const TriedDesign *shown = optimum->answer ? optimum->answer : optimum->nearest;
    Arena *arena = invocation->arena;
    Figure *figure = arena_copy(arena, &(Figure){arena}, 1, sizeof *figure);
    plot_optimum(figure, optimum);
    const Results *results = optimum->scenario.results;
    Page page = {self->destination.path,
                 {results->model->options,
                  {self->options.study.run, self->options.study.jobs, results->replications, .show = self->shown.show}},
                 .finding = {"Decision", invocation->result,
                             arena_format(arena, "With %s", optimum_design_text(optimum, shown, arena)), figure},
                 status};
    return page_schedule(invocation, &page);
}

static Status drop_journal(Invocation *invocation, void *state)
{
    const OptimizeState *self = state;
    if (self->options.journal && !invocation->diagnostics->errors)
        host()->files->remove(host()->files, self->options.journal);
    return self->optimum->answer ? STATUS_DONE : STATUS_NOT_REACHED;
}

static Status deliver_optimum(Invocation *invocation, void *state)
{
    OptimizeState *self = state;
    const Optimum *optimum = self->shown.optimum = self->optimum;
    if (!optimum)
        return STATUS_FAILED;
    if (optimum->resumed && !option_value(invocation, "quiet"))
        fprintf(console_log(invocation), "%" PRIu64 " of %" PRIu64 " runs were taken from %s\n", optimum->resumed,
                optimum->runs, utf8_mended(invocation->arena, self->options.journal));
    invocation->result = (Document){write_optimum, &self->shown};
    if (optimum->partial) {
        report_warning(invocation->diagnostics, CODE_INTERRUPTED, (Place){0}, "interrupted; the search is partial; %s",
                       self->options.journal
                           ? "the same command goes on from there"
                           : arena_format(invocation->arena, "with %s, it resumes", output_option(invocation)));
        return deliver_document(invocation, (Destination){self->destination.format}, invocation->result,
                                STATUS_INTERRUPTED);
    }
    if (wants_page(invocation) && !optimum->scenario.results) {
        report_error(invocation->diagnostics, CODE_NO_ANSWER, (Place){self->destination.path},
                     "there is no design to show on a page");
        return deliver_document(invocation, (Destination){FORMAT_TABLE}, invocation->result, STATUS_FAILED);
    }
    Status status = wants_page(invocation)
                        ? schedule_page(invocation, self, STATUS_DONE)
                        : deliver_document(invocation, self->destination, invocation->result, STATUS_DONE);
    schedule_stage(invocation, drop_journal, self);
    return status;
}

static Status read_variable(Invocation *invocation, const char *text, Variable *variable)
{
    Strings sides = split_list(invocation->arena, text, '=');
    const char *values = sides.items[sides.count - 1];
    if (split_list(invocation->arena, values, ',').count == 1 &&
        split_list(invocation->arena, values, ':').count == 2) {
        *variable = (Variable){.kind = VARIABLE_RANGE};
        return read_bounds(invocation, text, &variable->axis);
    }
    Axis axis;
    Status status = read_axis(invocation, text, &axis);
    if (status == STATUS_DONE)
        *variable = variable_of_list(axis);
    return status;
}

static Status read_space(Invocation *invocation, Space *space)
{
    Strings texts = option_values(invocation, "vary");
    if (texts.count > MOST_VARIABLES)
        return usage_error(invocation, "at most %d parameters can be varied", MOST_VARIABLES);
    for (size_t i = 0; i < texts.count; i++) {
        Variable variable;
        if (read_variable(invocation, texts.items[i], &variable) != STATUS_DONE)
            return STATUS_USAGE;
        for (size_t k = 0; k < i; k++)
            if (same(space->items[k].axis.name, variable.axis.name))
                return usage_error(invocation, "'%s' is varied twice", variable.axis.name);
        PUSH(invocation->arena, *space, variable);
    }
    return STATUS_DONE;
}

static Status read_question(Invocation *invocation, OptimizerOptions *options)
{
    const char *least = option_value(invocation, "minimize"), *greatest = option_value(invocation, "maximize");
    if (!option_value(invocation, "vary") || !least == !greatest)
        return usage_error(
            invocation,
            "give " OPTION("vary") ", and one of " OPTION("minimize") " and " OPTION("maximize") ", as in: %s",
            invocation->request.command->example);
    options->maximizes = greatest != NULL;
    options->is_exhaustive = option_value(invocation, "exhaustive") != NULL;
    Strings goals = option_values(invocation, "goal");
    if (goals.count >= MOST_CRITERIA)
        return usage_error(invocation, "there can be at most %d goals; one with a glob covers many metrics",
                           MOST_CRITERIA - 1);
    PUSH(invocation->arena, options->criteria, least ? least : greatest);
    for (size_t i = 0; i < goals.count; i++)
        PUSH(invocation->arena, options->criteria, goals.items[i]);
    if (!criteria_parse(&(Criteria){0}, options->criteria, options->maximizes, invocation->arena,
                        invocation->diagnostics) ||
        !option_positive(invocation, "tolerance", DIMENSION_NONE, &options->tolerance) ||
        !option_whole(invocation, "max-runs", 1, UINT32_MAX, &options->most_runs))
        return STATUS_USAGE;
    if (options->tolerance >= 1)
        return usage_error(invocation, OPTION("tolerance") " takes a share below 100%%, such as 0.1%%");
    return read_space(invocation, &options->space);
}

static Status optimize(Invocation *invocation)
{
    OptimizeState *self = ARENA_NEW(invocation->arena, OptimizeState, 1);
    Experiment experiment;
    Status status = experiment_read(invocation, &experiment);
    self->options = (OptimizerOptions){experiment.load, experiment.study, .version = ORRERY_VERSION};
    if (status == STATUS_DONE)
        status = experiment_check_method(invocation, &experiment);
    if (status == STATUS_DONE)
        status = read_question(invocation, &self->options);
    if (status == STATUS_DONE)
        status = destination_or_page_read(invocation, &self->destination);
    if (status != STATUS_DONE)
        return status;
    warn_of_idle_options(invocation, &experiment, NULL);
    self->shown.show = experiment.study.show;
    self->options.journal = journal_beside(invocation, self->destination.path);
    optimizer_schedule(invocation->scheduler, &self->options, invocation->arena, invocation->diagnostics,
                       &self->optimum);
    schedule_stage(invocation, deliver_optimum, self);
    return STATUS_DONE;
}

static const Option search_options[] = {
    {"vary", OPTION_BOUNDS, "NAME=LOW:HIGH", "a parameter to choose; or among a,b,c or FROM:TO:STEP", .repeats = true},
    {"minimize", OPTION_TEXT, "EXPR", "the objective, over parameters and metrics: '5 * servers + 2 * desk.in_system'"},
    {"maximize", OPTION_TEXT, "EXPR", "the same, if more is better"},
    {"goal", OPTION_TEXT, "'EXPR <= VALUE'", "or >=; a glob asks it of every metric that matches", .repeats = true},
    {"tolerance", OPTION_QUANTITY, "SHARE",
     "a difference in the objective that does not matter (default: 0.25%, or 1% with a continuous range)"},
    {"max-runs", OPTION_WHOLE, "N", "stop searching after about so many runs (default: 10,000 by simulation)"},
    {"exhaustive", OPTION_FLAG, NULL, "try every design that could be better, which proves the answer"},
    {0},
};

const Command optimize_command = {
    .name = "optimize",
    .arguments = "MODEL",
    .summary = "find the best values of several parameters, for an objective and under goals",
    .details =
        "By simulation it spends runs where the choice is close, at most 256 on a design unless --max-replications\n"
        "says otherwise, and confirms the answer on fresh seeds. -o FILE.html writes a page. With -o, a search that\n"
        "was killed resumes. The status is 3 if no design meets the goals.",
    .example = "orrery optimize universes/mm1.xml --vary desk.servers=1:6 --minimize 'desk.servers + desk.in_system'",
    .option_groups = (const Option *const[]){search_options, model_options, replication_options, percentile_options,
                                             show_options, destination_options, NULL},
    .run = optimize,
};
