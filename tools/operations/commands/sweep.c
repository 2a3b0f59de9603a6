/* orrery sweep: runs a universe over a grid of parameters. */
#include "documents/write_sweep.h"
#include "operations/experiment.h"
#include "operations/picture.h"
#include "operations/ranges.h"

#include <sys/stat.h>

static Status read_axes(Invocation *invocation, Axes *axes)
{
    Strings texts = option_values(invocation, "--vary");
    if (!texts.count)
        return usage_error(invocation, "say what to vary, as in --vary load=0.1:0.9:0.2");
    for (size_t i = 0; i < texts.count; i++) {
        Axis axis;
        if (read_axis(invocation, texts.items[i], &axis) != STATUS_DONE)
            return STATUS_USAGE;
        for (size_t k = 0; k < i; k++)
            if (same(axes->items[k].name, axis.name))
                return usage_error(invocation, "'%s' is varied twice; list all its values in one --vary", axis.name);
        PUSH(invocation->arena, *axes, axis);
    }
    return STATUS_DONE;
}

/* A device or a pipe gets none. */
static const char *journal_beside(Arena *arena, const char *path)
{
    struct stat file;
    return !path || (stat(path, &file) == 0 && !S_ISREG(file.st_mode)) ? NULL : arena_format(arena, "%s.journal", path);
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

/* An unfinished sweep shows what it has, and leaves the output file alone. */
static Status deliver(Invocation *invocation, Destination *destination, const Sweep *sweep, const SweepOptions *options)
{
    const char *journal = options->journal;
    Status status = status_of(invocation, sweep);
    bool is_complete = sweep->done == sweep->point_count;
    if (sweep->resumed && !option_value(invocation, "--quiet"))
        fprintf(stderr, "%zu of %zu points were taken from %s\n", sweep->resumed, sweep->point_count, journal);
    if (!is_complete && !sweep->done)
        return status;
    if (!is_complete) {
        report_warning(invocation->diagnostics, CODE_INTERRUPTED, (Place){0}, "only %zu of %zu points are done; %s",
                       sweep->done, sweep->point_count,
                       journal ? "the same command goes on from there" : "with -o, a sweep resumes");
        destination->path = NULL;
    }
    if (is_complete && wants_picture(invocation)) {
        status = picture_of_sweep(invocation, destination, sweep, options, status);
    } else {
        FILE *stream = destination_open(invocation, destination);
        if (!stream)
            return STATUS_FAILED;
        write_sweep(invocation, stream, destination->format, sweep);
        status = destination_close(invocation, destination, status);
    }
    if (journal && is_complete && status != STATUS_FAILED)
        remove(journal);
    return status;
}

static Status sweep(Invocation *invocation)
{
    Experiment experiment;
    Destination destination;
    Axes axes = {0};
    Status status = experiment_read(invocation, &experiment);
    if (status == STATUS_DONE)
        status = experiment_check_method(invocation, &experiment);
    if (status == STATUS_DONE)
        status = read_axes(invocation, &axes);
    if (status == STATUS_DONE)
        status = destination_or_picture_read(invocation, &destination);
    if (status != STATUS_DONE)
        return status;
    SweepOptions options = {experiment.load, experiment.study, axes,
                            journal_beside(invocation->arena, destination.path), ORRERY_VERSION};
    Sweep *points = NULL;
    sweep_schedule(invocation->scheduler, &options, invocation->arena, invocation->diagnostics, &points);
    meter_run(invocation, option_value(invocation, "--quiet"));
    return points ? deliver(invocation, &destination, points, &options) : STATUS_FAILED;
}

static const Option options[] = {
    {"--vary", "NAME=VALUES", "a,b,c or FROM:TO:STEP; a step of *2 multiplies", .repeats = true},
    {0},
};

const Command sweep_command = {
    .name = "sweep",
    .operands = "MODEL",
    .summary = "run a universe over a grid of parameters",
    .details = "All points use the same random numbers. With -o, a sweep that was killed resumes when it is run again.",
    .example = "orrery sweep universes/mm1.xml --vary load=0.1:0.9:0.2 --vary desk.servers=1,2 -o waits.csv",
    .option_groups = (const Option *const[]){options, model_options, replication_options, precision_options,
                                             show_options, destination_options, picture_options, NULL},
    .run = sweep,
};
