#include "picture.h"

#include "experiment.h"
#include "pictures/report/plot_transfers.h"

const Option picture_options[] = {
    {"title", OPTION_TEXT, "TEXT", "the heading of a plot, which is made if -o ends in .svg, .png or .pdf"},
    {"log-axis", OPTION_CHOICE, "AXES", "which of its axes are logarithmic: x, y, xy or none",
     .choices = "x y xy none"},
    {0},
};

bool wants_picture(const Invocation *invocation)
{
    const char *path = option_value(invocation, "output");
    return path && picture_format(path) > PICTURE_DOT;
}

Status destination_or_picture_read(Invocation *invocation, Destination *destination)
{
    if (!wants_picture(invocation)) {
        for (const Option *option = picture_options; option->name; option++)
            if (option_value(invocation, option->name))
                return usage_error(invocation, OPTION("%s") " is for a plot; add %s FILE.svg, .png or .pdf",
                                   option->name, output_option(invocation));
        return destination_read(invocation, destination);
    }
    const char *axes = option_value(invocation, "log-axis"), *path = option_value(invocation, "output");
    if (axes && word_index(picture_options[1].choices, axes) < 0)
        return usage_error(invocation, OPTION("log-axis") " takes x, y, xy or none, not '%s'", axes);
    if (option_value(invocation, "format"))
        return usage_error(invocation, "'%s' names a plot; leave out " OPTION("format") ", or name another file", path);
    *destination = (Destination){FORMAT_TABLE, path};
    bool is_ready = gnuplot_is_installed(invocation->diagnostics) && reserve_output(invocation, path);
    return is_ready ? STATUS_DONE : STATUS_FAILED;
}

Status picture_write(Invocation *invocation, const Destination *destination, Figure *figure, Status status)
{
    if (figure_is_empty(figure)) {
        report_error(invocation->diagnostics, CODE_NOTHING_TO_PLOT, (Place){destination->path},
                     "there are no values to plot");
        return STATUS_FAILED;
    }
    if (option_value(invocation, "title"))
        figure->title = option_value(invocation, "title");
    const char *axes = option_value(invocation, "log-axis");
    for (size_t i = 0; axes && i < figure->panels.count; i++) {
        Panel *panel = figure->panels.items[i];
        panel->x.is_logarithmic = strchr(axes, 'x') && !panel->x.categories.count;
        panel->y.is_logarithmic = strchr(axes, 'y');
    }
    if (figure->curves_omitted)
        report_warning(invocation->diagnostics, CODE_NOTHING_TO_PLOT, (Place){destination->path},
                       "the plot is full, so %zu more curves or bars are left out; ask for fewer",
                       figure->curves_omitted);
    Text bytes = {invocation->arena};
    bool done = figure_render(figure, picture_format(destination->path), &bytes, invocation->diagnostics) &&
                write_output(invocation, destination->path, bytes.items, bytes.count);
    return done ? status : STATUS_FAILED;
}

/* The log-scale diagrams of the probes whose `hurst` or `log_scale` is selected. */
static void plot_probes(Figure *figure, const Results *results, Strings show)
{
    const char *last = "";
    for (Selection selection = {results->catalog, show, {figure->arena}}; selection_next(&selection);)
        if (word_index("hurst log_scale", selection.metric.name) >= 0 && !same(selection.metric.owner, last))
            plot_probe(figure, results, last = selection.metric.owner);
}

Status picture_of_results(Invocation *invocation, const Destination *destination, const Results *results)
{
    Figure figure = {invocation->arena, .time_unit = results->model->graph.time_unit};
    Strings show = option_values(invocation, "show");
    if (results->times.count)
        plot_series(&figure, results, show, option_value(invocation, "every"));
    Selection selection = {results->catalog, results->histogram_globs, {invocation->arena}};
    while (results->histogram_globs.count && selection_next(&selection)) {
        if (figure.panels.count < MOST_PANELS)
            plot_histogram(&figure, results, &selection.metric);
        else
            figure.curves_omitted++;
    }
    if (!results->times.count && !results->histogram_globs.count) {
        plot_probes(&figure, results, show);
        if (!figure.panels.count && !show.count)
            plot_transfer_bands(&figure, results);
        if (!figure.panels.count && !show.count)
            plot_targets(&figure, results);
        if (!figure.panels.count)
            plot_values(&figure, results, show);
    }
    return picture_write(invocation, destination, &figure, results_status(results));
}
