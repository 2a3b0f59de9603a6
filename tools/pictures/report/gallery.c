/* A report's plots, one panel to a picture so that the page can arrange them. */
#include "plot_transfers.h"
#include "plots.h"
#include "sections.h"

enum { MOST_PROBES = 4 };

typedef struct {
    const Report *report;
    Text html;
    Diagnostics trouble;
} Gallery;

/* `owner` is the block that the figure is about, or "". A caption that starts with a space follows the y axis's name.
 */
static void hang(Gallery *gallery, const Figure *figure, const char *owner, const char *caption)
{
    Arena *arena = figure->arena;
    for (size_t i = 0; i < figure->panels.count && !gallery->trouble.errors; i++) {
        Figure single = {arena, .time_unit = gallery->report->results->model->graph.time_unit, .is_small = true};
        PUSH(arena, single.panels, figure->panels.items[i]);
        Text svg = {arena};
        if (figure_is_empty(&single) || !figure_render(&single, PICTURE_SVG, &svg, &gallery->trouble))
            continue;
        const char *start = strstr(text_string(&svg), "<svg");
        const char *subject = *caption == ' ' ? figure->panels.items[i]->y.name : "";
        text_format(&gallery->html, "<figure data-owner=\"%s\"><figcaption>%s%s</figcaption>%s</figure>\n",
                    xml_escape(arena, owner), xml_escape(arena, subject), xml_escape(arena, caption),
                    start ? start : "");
    }
}

static void hang_series(Gallery *gallery)
{
    const Report *report = gallery->report;
    Strings show = report->options.show;
    Figure series = {report->arena}, usual = {report->arena};
    Strings leading = show.count ? show : plotted_page_times(report->results->catalog, report->arena);
    if (leading.count)
        plot_series(&series, report->results, leading, true);
    if (!show.count)
        plot_series(&usual, report->results, show, true);
    for (size_t i = 0; i < usual.panels.count; i++)
        PUSH(report->arena, series.panels, usual.panels.items[i]);
    figure_match_colours(&series);
    hang(gallery, &series, "", " over time");
}

const char *report_hung(const Report *report, const Figure *figure)
{
    Gallery gallery = {report, {report->arena}};
    DEFER(diagnostics_release, &gallery.trouble);
    for (size_t i = 0; i < figure->panels.count; i++) {
        Panel untitled = *figure->panels.items[i], *panel = &untitled;
        untitled.title = NULL;
        hang(&gallery, &(Figure){report->arena, .panels = {&panel, 1}}, "", figure->panels.items[i]->title);
    }
    escape_if_out_of_memory(&gallery.trouble);
    return text_string(&gallery.html);
}

const char *report_figures(const Report *report)
{
    Arena *arena = report->arena;
    const Results *results = report->results;
    Gallery gallery = {report, {arena}};
    DEFER(diagnostics_release, &gallery.trouble);
    Figure targets = {arena}, values = {arena}, comparisons = {arena};
    Figure transfers = {arena};
    plot_transfer_bands(&transfers, results);
    hang(&gallery, &transfers, "traffic", " by size of transfer");
    plot_targets(&targets, results);
    hang(&gallery, &targets, "", "Measured throughput against the target");
    if (results->times.count)
        hang_series(&gallery);

    Selection selection = {results->catalog, results->histogram_globs, {arena}};
    while (results->histogram_globs.count && selection_next(&selection)) {
        Figure histogram = {arena};
        plot_histogram(&histogram, results, &selection.metric);
        hang(&gallery, &histogram, selection.metric.owner,
             arena_format(arena, "Distribution of %s", selection_path(&selection)));
    }

    plot_values(&values, results, (Strings){0});
    for (size_t i = 0; i < values.panels.count; i++)
        if (values.panels.items[i]->x.categories.count > 2 && comparisons.panels.count < 2)
            PUSH(arena, comparisons.panels, values.panels.items[i]);
    hang(&gallery, &comparisons, "", " by block");

    const char *glob = "*.hurst";
    selection = (Selection){results->catalog, {&glob, 1}, {arena}};
    for (size_t probes = 0; probes < MOST_PROBES && selection_next(&selection);) {
        Figure diagram = {arena};
        if (!selection.metric.hidden)
            plot_probe(&diagram, results, selection.metric.owner);
        hang(&gallery, &diagram, selection.metric.owner, "Wavelet log-scale diagram");
        probes += diagram.panels.count;
    }
    escape_if_out_of_memory(&gallery.trouble);
    if (gallery.trouble.errors)
        report_warning(report->options.diagnostics, CODE_MISSING_TOOL, (Place){0}, "the report has no plots: %s",
                       gallery.trouble.list.items[0].text);
    return text_string(&gallery.html);
}
