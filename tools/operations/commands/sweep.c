/* orrery sweep: runs a universe over a grid of parameters. */
#include "documents/sweep.h"
#include "analysis/comparison.h"
#include "documents/utf8.h"
#include "operations/experiment.h"
#include "operations/idle_options.h"
#include "operations/picture.h"
#include "operations/ranges.h"
#include "operations/scenarios.h"

static bool sets_parameter(Axes axes, const char *name)
{
    for (const Axis *axis = axes.items; axis && axis < axes.items + axes.count; axis++)
        if (axis->parameters.count ? sets_parameter(axis->parameters, name) : same(axis->name, name))
            return true;
    return false;
}

/* Scenarios come first. */
static Status read_axes(Invocation *invocation, const LoadOptions *load, Axes *axes)
{
    Strings texts = option_values(invocation, "vary");
    const char *table = option_value(invocation, "scenarios");
    if (!texts.count && !table)
        return usage_error(invocation,
                           "say what to vary, as in " OPTION("vary") " load=0.1:0.9:0.2, or give " OPTION("scenarios"));
    if (table) {
        Axis axis;
        if (!read_scenarios(table, load, invocation->arena, invocation->diagnostics, &axis))
            return STATUS_FAILED;
        PUSH(invocation->arena, *axes, axis);
    }
    for (size_t i = 0; i < texts.count; i++) {
        Axis axis;
        if (read_axis(invocation, texts.items[i], &axis) != STATUS_DONE)
            return STATUS_USAGE;
        if (sets_parameter(*axes, axis.name))
            return usage_error(invocation, "'%s' is varied twice; list all its values in one " OPTION("vary"),
                               axis.name);
        if (table && same(axes->items[0].name, axis.name))
            axes->items[0].name = "scenario name";
        PUSH(invocation->arena, *axes, axis);
    }
    return STATUS_DONE;
}

/* Finds a misspelt metric before any time is spent. A model that does not load is left to the sweep. */
static bool check_directions(Invocation *invocation, const SweepOptions *options, const char *option)
{
    Strings globs = option_values(invocation, option);
    SCRATCH_DIAGNOSTICS(ignored);
    SCRATCH_ARENA(scratch);
    const Model *model = globs.count ? model_load_into(&scratch, &options->load, &ignored) : NULL;
    const Catalog *catalog = model ? study_catalog(model, &scratch, &ignored) : NULL;
    escape_if_out_of_memory(&ignored);
    return !catalog || globs_select_metrics(catalog, globs, arena_format(invocation->arena, OPTION("%s"), option),
                                            &scratch, invocation->diagnostics);
}

static Status read_pairing(Invocation *invocation, SweepOptions *options, ShownSweep *shown)
{
    StudyOptions *study = &options->study;
    *shown = (ShownSweep){NULL, study->show.count > 0, option_value(invocation, "paired") != NULL,
                          option_values(invocation, "minimize"), option_values(invocation, "maximize")};
    study->keeps_deviations = shown->is_paired;
    if (!shown->is_paired && shown->minimized.count + shown->maximized.count)
        return usage_error(invocation, OPTION("%s") " says which way is better for " OPTION("paired") "; add that",
                           shown->minimized.count ? "minimize" : "maximize");
    if (shown->is_paired && options->axes.count == 1 && options->axes.items[0].values.count == 1)
        return usage_error(invocation, OPTION("paired") " compares designs, so it needs at least two");
    study->show = strings_copy(invocation->arena, study->show);
    const Strings directed[] = {shown->minimized, shown->maximized};
    for (size_t i = 0; shown->columns_were_chosen && i < COUNT_OF(directed); i++)
        for (size_t k = 0; k < directed[i].count; k++)
            PUSH(invocation->arena, study->show, directed[i].items[k]);
    bool are_known =
        check_directions(invocation, options, "minimize") && check_directions(invocation, options, "maximize");
    return are_known ? STATUS_DONE : STATUS_FAILED;
}

static Status status_of(const Invocation *invocation, const Sweep *sweep)
{
    if (invocation->diagnostics->errors)
        return STATUS_FAILED;
    if (sweep->done < sweep->point_count)
        return STATUS_INTERRUPTED;
    for (size_t i = 0; i < sweep->point_count; i++)
        if (sweep->points[i].imprecise)
            return STATUS_NOT_REACHED;
    return STATUS_DONE;
}

typedef struct {
    SweepOptions options;
    Destination destination;
    const Sweeper *sweeper;
    Sweep *sweep, *theory;
    ShownSweep shown;
} SweepState;

static Document tell_points_so_far(const void *state, Arena *arena)
{
    const SweepState *self = state;
    ShownSweep *shown = arena_copy(arena, &self->shown, 1, sizeof *shown);
    shown->sweep = sweep_so_far(self->sweeper, arena);
    return (Document){shown->sweep ? write_sweep : NULL, shown};
}

static Status drop_journal(const SweepState *self, Status status)
{
    if (self->options.journal && status != STATUS_FAILED)
        host()->files->remove(host()->files, self->options.journal);
    return status;
}

static Status plot_points(Invocation *invocation, void *state)
{
    const SweepState *self = state;
    Figure figure = {invocation->arena, .time_unit = self->sweep->time_unit};
    plot_sweep(&figure, self->sweep, self->theory, self->shown.columns_were_chosen);
    return drop_journal(self,
                        picture_write(invocation, &self->destination, &figure, status_of(invocation, self->sweep)));
}

/* An unfinished sweep shows what it has, and leaves the output file alone. */
static Status deliver_some_points(Invocation *invocation, const SweepState *self, Status status)
{
    report_warning(invocation->diagnostics, CODE_INTERRUPTED, (Place){0}, "only %zu of %zu points are done; %s",
                   self->sweep->done, self->sweep->point_count,
                   self->options.journal
                       ? "the same command goes on from there"
                       : arena_format(invocation->arena, "with %s, a sweep resumes", output_option(invocation)));
    return deliver_document(invocation, (Destination){self->destination.format}, invocation->result, status);
}

static Status deliver_points(Invocation *invocation, void *state)
{
    SweepState *self = state;
    const Sweep *sweep = self->sweep;
    place_in_scenarios(&self->options.axes.items[0], invocation->arena, invocation->diagnostics);
    if (!sweep)
        return STATUS_FAILED;
    Status status = status_of(invocation, sweep);
    if (sweep->resumed && !option_value(invocation, "quiet"))
        fprintf(console_log(invocation), "%zu of %zu points were taken from %s\n", sweep->resumed, sweep->point_count,
                utf8_mended(invocation->arena, self->options.journal));
    if (!sweep->done)
        return status;
    self->shown.sweep = sweep;
    invocation->result = (Document){write_sweep, &self->shown};
    if (sweep->done < sweep->point_count)
        return deliver_some_points(invocation, self, status);
    if (!wants_picture(invocation))
        return drop_journal(self, deliver_document(invocation, self->destination, invocation->result, status));
    theory_schedule_sweep(invocation->scheduler, &self->options, sweep_theory_axes(sweep, invocation->arena),
                          invocation->arena, &self->theory);
    schedule_stage(invocation, plot_points, self);
    return STATUS_DONE;
}

static Status sweep(Invocation *invocation)
{
    SweepState *self = ARENA_NEW(invocation->arena, SweepState, 1);
    Experiment experiment;
    Axes axes = {0};
    Status status = experiment_read(invocation, &experiment);
    if (status == STATUS_DONE)
        status = experiment_check_method(invocation, &experiment);
    if (status == STATUS_DONE)
        status = read_axes(invocation, &experiment.load, &axes);
    if (status == STATUS_DONE)
        status = destination_or_picture_read(invocation, &self->destination);
    if (status != STATUS_DONE)
        return status;
    warn_of_idle_options(invocation, &experiment, NULL);
    self->options = (SweepOptions){experiment.load, experiment.study, axes,
                                   journal_beside(invocation, self->destination.path), ORRERY_VERSION};
    if ((status = read_pairing(invocation, &self->options, &self->shown)) != STATUS_DONE)
        return status;
    self->sweeper =
        sweep_schedule(invocation->scheduler, &self->options, invocation->arena, invocation->diagnostics, &self->sweep);
    invocation->interim = (Interim){tell_points_so_far, self};
    schedule_stage(invocation, deliver_points, self);
    return STATUS_DONE;
}

static const Option options[] = {
    {"vary", OPTION_AXIS, "NAME=VALUES", "a,b,c or FROM:TO:STEP; a step of *2 multiplies", .repeats = true},
    {"scenarios", OPTION_PATH, "FILE", "a table with a column for each parameter, and a row for each design"},
    {"paired", OPTION_FLAG, NULL, "give each point's differences from the first, with intervals and verdicts"},
    {"minimize", OPTION_TEXT, "METRIC", "for those verdicts: less of this metric is better", .repeats = true},
    {"maximize", OPTION_TEXT, "METRIC", "more of this one is", .repeats = true},
    {0},
};

const Command sweep_command = {
    .name = "sweep",
    .arguments = "MODEL",
    .summary = "run a universe over a grid of parameters, or compare designs",
    .details = "All points use the same random numbers. With -o, a sweep that was killed resumes when it is run again.",
    .example = "orrery sweep universes/mm1.xml --vary load=0.1:0.9:0.2 --vary desk.servers=1,2 -o waits.csv",
    .option_groups = (const Option *const[]){options, model_options, replication_options, precision_options,
                                             rare_options, each_options, percentile_options, show_options,
                                             destination_options, picture_options, NULL},
    .run = sweep,
};
