/* What a command has found, as the first section of a report. */
#include "pictures/diagram/load_scale.h"
#include "sections.h"

#include <math.h>

/* Half a page is too narrow for the labels of more. */
enum { MOST_ARCS_SIDE_BY_SIDE = 48 };

static double load_in_map(void *utilizations, const char *path)
{
    const double *load = map_get(utilizations, path);
    return load ? *load : NAN;
}

static void add_map(const Report *report, const FindingMap *map, size_t number, Text *html)
{
    SCRATCH_ARENA(scratch);
    SCRATCH_DIAGNOSTICS(repeated);
    const Model *model = model_load_into(&scratch, &map->load, &repeated);
    escape_if_out_of_memory(&repeated);
    if (!model)
        return;
    DiagramSource source = {&scratch, model, load_in_map, (void *)&map->utilizations};
    Diagram diagram = {&source, {model->graph.universe, 1, .id_prefix = arena_format(&scratch, "finding%zu-", number)}};
    Text svg = {&scratch};
    if (diagram_draw(&diagram, PICTURE_SVG, &svg, report->options.diagnostics))
        text_format(html, "<figure><figcaption>%s</figcaption>%s</figure>\n", xml_escape(&scratch, map->caption),
                    strstr(text_string(&svg), "<svg"));
}

/* The document, with the maps and their key after its opening sentences. */
static const char *with_maps(const Report *report, const char *document)
{
    const ReportFinding *finding = &report->options.finding;
    if (!finding->maps.count)
        return document;
    const char *table = strstr(document, "<div");
    Text html = {report->arena};
    text_append(&html, document, table ? (size_t)(table - document) : strlen(document));
    text_format(&html, "<div class=\"maps%s\">",
                finding->maps.items[0].utilizations.count > MOST_ARCS_SIDE_BY_SIDE ? " large" : "");
    for (size_t i = 0; i < finding->maps.count; i++)
        add_map(report, &finding->maps.items[i], i, &html);
    text_add(&html, "</div>\n<p class=\"key\"><b>Offered load</b>");
    for (const LoadBand *band = load_bands; band < load_bands + LOAD_BANDS; band++)
        text_format(&html, "<span><i class=\"swatch\" style=\"background: %s; height: %gpt\"></i>%s</span>",
                    band->colour, band->width, xml_escape(report->arena, band->name));
    text_format(&html, "</p>\n%s", table ? table : "");
    return text_string(&html);
}

const char *report_finding(const Report *report)
{
    const ReportFinding *finding = &report->options.finding;
    Arena *arena = report->arena;
    if (!finding->document.write)
        return "";
    const char *figures = finding->figure ? report_hung(report, finding->figure) : "";
    return arena_format(arena, "<section id=\"finding\">\n<h2>%s</h2>\n%s%s%s%s</section>\n<h2>%s</h2>",
                        xml_escape(arena, finding->title),
                        with_maps(report, report_without_folders(report, document_html(finding->document, arena))),
                        *figures ? "<div class=\"figures\">" : "", figures, *figures ? "</div>" : "",
                        xml_escape(arena, finding->run_title));
}
