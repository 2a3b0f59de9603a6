/* A report's figures and names as HTML. */
#include "model/xml.h"
#include "sections.h"

#include <math.h>
#include <stdlib.h>

const char *report_amount(const Report *report, double value, const char *unit)
{
    return xml_escape(report->arena,
                      quantity_text(value, shown_unit(unit, report->results->model->graph.time_unit), 3).text);
}

const char *report_interval(const Report *report, double value, double ci95, const char *unit)
{
    const char *text = report_amount(report, value, unit);
    char *ending = NULL;
    double number = strtod(text, &ending);
    return ci95 > 0 && value > 0 ? arena_format(report->arena, "%s ± %s%s", text,
                                                quantity_text(ci95 * number / value, NULL, 2).text, ending)
                                 : text;
}

const char *report_estimate(const Report *report, const Metric *metric)
{
    const Results *results = report->results;
    return report_interval(report, results->values[metric->slot], results->ci95[metric->slot], metric->info->unit);
}

const char *report_name(const Report *report, const Metric *metric)
{
    return xml_escape(report->arena, metric_path(metric, &(Text){report->arena}));
}

bool report_find(const Report *report, const char *owner, const char *name, Metric *metric)
{
    return catalog_find(report->results->catalog, arena_format(report->arena, "%s.%s", owner, name), metric) &&
           isfinite(report->results->values[metric->slot]);
}

void report_add_figure(const Report *report, const Metric *metric, Text *html)
{
    bool has_value = !isnan(report->results->values[metric->slot]);
    text_format(html, "<li><b>%s</b> %s<b>%s</b>", report_name(report, metric), has_value ? "is " : "has no value",
                has_value ? report_estimate(report, metric) : "");
    const char *remark = has_value ? metric->info->doc : report->results->notes[metric->slot];
    if (remark)
        text_format(html, " <span class=\"note\">%s</span>", xml_escape(report->arena, remark));
    text_add(html, "</li>");
}
