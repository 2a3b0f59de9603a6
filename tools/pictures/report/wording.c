/* A report's figures and names as HTML. */
#include "model/xml.h"
#include "sections.h"

#include <math.h>

const char *report_time_unit(const Report *report, double value, const char *unit)
{
    enum { HOUR = 3600, DAY = 24 * HOUR };
    const char *own = report->results->model->graph.time_unit;
    if (own || !unit || !same(unit, "s") || !isfinite(value))
        return own;
    return fabs(value) >= 2 * DAY ? "d" : fabs(value) >= 2 * HOUR ? "h" : NULL;
}

const char *report_set_time(const Report *report, double seconds)
{
    const char *own = report->results->model->graph.time_unit;
    return arena_string(report->arena,
                        quantity_text(seconds, shown_unit("s", own ? own : whole_time_unit(seconds)), 6).text);
}

const char *report_amount(const Report *report, double value, const char *unit)
{
    return xml_escape(report->arena,
                      quantity_text(value, shown_unit(unit, report_time_unit(report, value, unit)), 3).text);
}

const char *report_measured(const Report *report, MetricValue estimate)
{
    Arena *arena = report->arena;
    estimate.time_unit = report_time_unit(report, estimate.value, estimate.unit);
    const char *value = xml_escape(arena, readable_estimate(arena, &estimate));
    const char *error = xml_escape(arena, readable_error(arena, &estimate));
    return *error ? arena_format(arena, bound_of(&estimate) ? "%s (%s)" : "%s %s", value, error) : value;
}

const char *report_estimate(const Report *report, const Metric *metric)
{
    return report_measured(report, estimate_in(report->results, metric));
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
