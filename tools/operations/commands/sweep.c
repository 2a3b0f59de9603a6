/* orrery sweep: runs a universe over a grid of parameters. */
#include "documents/sweep.h"
#include "analysis/comparison.h"
#include "documents/utf8.h"
#include "operations/experiment.h"
#include "operations/idle_options.h"
#include "operations/picture.h"
#include "operations/ranges.h"

static Status read_axes(Invocation *invocation, Axes *axes)
{
    Strings texts = option_values(invocation, "vary");
    if (!texts.count)
        return usage_error(invocation, "say what to vary, as in " OPTION("vary") " load=0.1:0.9:0.2");
    for (size_t i = 0; i < texts.count; i++) {
        Axis axis;
        if (read_axis(invocation, texts.items[i], &axis) != STATUS_DONE)
            return STATUS_USAGE;
        for (size_t k = 0; k < i; k++)
            if (same(axes->items[k].name, axis.name))
                return usage_error(invocation, "'%s' is varied twice; list all its values in one " OPTION("vary"),
                                   axis.name);
        PUSH(invocation->arena, *axes, axis);
    }
    return STATUS_DONE;
}

/* A device, a pipe and a file that goes into the answer get none. */
static const char *journal_beside(const Invocation *invocation, const char *path)
{
    bool has_journal = path && !invocation->request.output_files && file_status(path).kind <= FILE_REGULAR;
    return has_journal ? arena_format(invocation->arena, "%s.journal", path) : NULL;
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
    ShownSweep *shown = ARENA_NEW(arena, ShownSweep, 1);
    *shown = (ShownSweep){sweep_so_far(self->sweeper, arena), self->options.study.show.count > 0};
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
    if (!sweep)
        return STATUS_FAILED;
    Status status = status_of(invocation, sweep);
    if (sweep->resumed && !option_value(invocation, "quiet"))
        fprintf(console_log(invocation), "%zu of %zu points were taken from %s\n", sweep->resumed, sweep->point_count,
                utf8_mended(invocation->arena, self->options.journal));
    if (!sweep->done)
        return status;
    self->shown = (ShownSweep){sweep, self->options.study.show.count > 0};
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
        status = read_axes(invocation, &axes);
    if (status == STATUS_DONE)
        status = destination_or_picture_read(invocation, &self->destination);
    if (status != STATUS_DONE)
        return status;
    warn_of_idle_options(invocation, &experiment, NULL);
    self->options = (SweepOptions){experiment.load, experiment.study, axes,
                                   journal_beside(invocation, self->destination.path), ORRERY_VERSION};
    self->sweeper =
        sweep_schedule(invocation->scheduler, &self->options, invocation->arena, invocation->diagnostics, &self->sweep);
    invocation->interim = (Interim){tell_points_so_far, self};
    schedule_stage(invocation, deliver_points, self);
    return STATUS_DONE;
}

static const Option options[] = {
    {"vary", OPTION_AXIS, "NAME=VALUES", "a,b,c or FROM:TO:STEP; a step of *2 multiplies", .repeats = true},
    {0},
};

const Command sweep_command = {
    .name = "sweep",
    .arguments = "MODEL",
    .summary = "run a universe over a grid of parameters",
    .details = "All points use the same random numbers. With -o, a sweep that was killed resumes when it is run again.",
    .example = "orrery sweep universes/mm1.xml --vary load=0.1:0.9:0.2 --vary desk.servers=1,2 -o waits.csv",
    .option_groups =
        (const Option *const[]){options, model_options, replication_options, precision_options, percentile_options,
                                show_options, destination_options, picture_options, NULL},
    .run = sweep,
};
