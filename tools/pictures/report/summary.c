/* What the results say, in words. */
#include "graph/timeline.h"
#include "model/xml.h"
#include "pictures/film/change_log.h"
#include "sections.h"

#include <math.h>

enum { MOST_WARNINGS = 12, MOST_SHOWN = 8 };

/* What one pass over the main metrics finds. */
typedef struct {
    Metric vaguest; /* `info` is NULL where there is none */
    size_t estimated, too_short;
    size_t exact, exact_differing, approximate, approximate_differing;
    Metric differing; /* from an exact formula */
} Highlights;

static double relative_error(const Results *results, const Metric *metric)
{
    return results->ci95[metric->slot] / fabs(results->values[metric->slot]);
}

static void survey_theory(const Report *report, Highlights *survey, const Metric *metric)
{
    Counterpart prediction = report_prediction(report, metric);
    if (!isfinite(prediction.value) || !prediction.note || isnan(results_doubt(report->results, metric->slot)))
        return;
    bool is_exact = prediction.accuracy == ORR_EXACT;
    ++*(is_exact ? &survey->exact : &survey->approximate);
    *(is_exact ? &survey->exact_differing : &survey->approximate_differing) += prediction.is_unexplained;
    if (is_exact && prediction.is_unexplained)
        survey->differing = *metric;
}

/* A formula may be a difference, such as the error against a target. Near zero, any interval is many times that. */
static Map find_formulas(const Report *report)
{
    Map paths = {0};
    const Model *model = report->results->model;
    for (const MetricDefinition *metric = model->metrics.items;
         metric && metric < model->metrics.items + model->metrics.count; metric++)
        if (metric->value)
            map_put(report->arena, &paths,
                    metric->block->parent ? arena_format(report->arena, "%s.%s", metric->block->path, metric->name)
                                          : metric->name,
                    (void *)metric);
    return paths;
}

static Highlights take_survey(const Report *report)
{
    const Results *results = report->results;
    Highlights survey = {0};
    Map formulas = find_formulas(report);
    for (Selection selection = {results->catalog, .text = {report->arena}}; selection_next(&selection);) {
        const Metric *metric = &selection.metric;
        double value = results->values[metric->slot];
        if (metric->info->detail || metric->label || isnan(value) || starts_with(metric->owner, "flow["))
            continue;
        survey.too_short += results->too_short[metric->slot] && !metric_is_variable(metric);
        if (isfinite(relative_error(results, metric))) {
            survey.estimated++;
            bool is_wider =
                !survey.vaguest.info || relative_error(results, metric) > relative_error(results, &survey.vaguest);
            if (is_wider && !metric_is_variable(metric) && !map_get(&formulas, selection_path(&selection)))
                survey.vaguest = *metric;
        }
        survey_theory(report, &survey, metric);
    }
    return survey;
}

static void add_goal(const Report *report, const Goal *goal, Text *html)
{
    static const char *const verdicts[] = {[GOAL_MISSED] = "<b class=\"differs\">Missed</b>",
                                           [GOAL_UNSURE] = "<b>Too close to tell</b>",
                                           [GOAL_MET] = "<b>Met</b>"};
    Arena *arena = report->arena;
    Standing standing = goal_judge(goal, report->results, arena);
    text_format(html, "<li>%s: <code>%s</code>. %s ", verdicts[standing.verdict], xml_escape(arena, goal->text),
                xml_escape(arena, standing.path));
    Metric metric;
    bool is_rough =
        catalog_find(report->results->catalog, standing.path, &metric) && report->results->too_short[metric.slot];
    if (isnan(standing.value))
        text_add(html, "has no value.</li>");
    else
        text_format(html, "is %s%s.</li>",
                    report_measured(report, (MetricValue){standing.value, standing.ci95, standing.unit,
                                                          .too_short = is_rough, .unseen = standing.unseen}),
                    is_rough ? ", but the run is too short or too unsteady to be sure" : "");
}

static void add_goals(const Report *report, Text *html)
{
    if (!report->options.goal_count)
        return;
    text_add(html, "<dt>Goals</dt><dd><ul>");
    for (size_t i = 0; i < report->options.goal_count; i++)
        add_goal(report, &report->options.goals[i], html);
    text_add(html, "</ul></dd>\n");
}

static void add_shown(const Report *report, Text *html)
{
    if (!report->options.show.count)
        return;
    text_add(html, "<dt>Asked for</dt><dd><ul>");
    size_t count = 0;
    for (Selection selection = {report->results->catalog, report->options.show, {report->arena}};
         selection_next(&selection);)
        if (count++ < MOST_SHOWN)
            report_add_figure(report, &selection.metric, html);
    if (count > MOST_SHOWN)
        text_format(html, "<li>and %zu more, under Results</li>", count - MOST_SHOWN);
    text_add(html, "</ul></dd>\n");
}

static void add_traffic(const Report *report, Text *html)
{
    Metric carried, error;
    double target = results_value(report->results, "traffic.target");
    if (!report_find(report, "traffic", "throughput", &carried))
        return;
    text_format(html, "<dt>Traffic</dt><dd>The network carries <b>%s</b>", report_estimate(report, &carried));
    if (target > 0 && report_find(report, "traffic", "error_abs", &error))
        text_format(html, " against a target of %s. Flow by flow, the misses add up to %s of the target",
                    report_amount(report, target, "bit/s"), report_estimate(report, &error));
    text_add(html, ".</dd>\n");
}

static void add_transfers(const Report *report, Text *html)
{
    static const char *const names[] = {"transfers",    "completion_time", "slowdown",
                                        "slowdown_p99", "goodput",         "fairness"};
    Metric metric;
    if (!report_find(report, "traffic", "open_transfers", &metric))
        return;
    text_add(html, "<dt>Transfers</dt><dd><ul>");
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (report_find(report, "traffic", names[i], &metric) && report->results->values[metric.slot] > 0)
            report_add_figure(report, &metric, html);
    text_add(html, "</ul></dd>\n");
}

static void add_changes(const Report *report, Text *html)
{
    enum { MOST_CHANGES = 6 };
    ChangeNotes notes = change_notes(&report->drawn->graph, report->arena);
    if (!notes.count)
        return;
    text_add(html, "<dt>Changes</dt><dd><ul>");
    for (size_t i = 0; i < notes.count && i < MOST_CHANGES; i++)
        text_format(html, "<li>At %s, %s</li>", report_set_time(report, notes.items[i].time),
                    xml_escape(report->arena, notes.items[i].text));
    if (notes.count > MOST_CHANGES)
        text_format(html, "<li>and %zu more</li>", notes.count - MOST_CHANGES);
    Metric lost;
    if (report_find(report, "traffic", "lost_to_failures", &lost))
        report_add_figure(report, &lost, html);
    text_add(html, "</ul></dd>\n");
}

static void add_trust(const Report *report, const Highlights *survey, Text *html)
{
    const Results *results = report->results;
    OrrMethod method = results->model->graph.method;
    text_add(html, "<dt>Confidence</dt><dd>");
    if (method != ORR_SIMULATION) {
        text_format(html, "These values come from %s, not from simulation; their notes say how each was found.</dd>\n",
                    method == ORR_ANALYTIC ? "queueing theory" : "traffic-flow analysis");
        return;
    }
    if (results->replications > 1)
        text_format(html, "%llu independent runs", (unsigned long long)results->replications);
    else
        text_add(html, "One run");
    text_format(html, " of %s, %s. ", report_set_time(report, results->reached),
                results->warmup > 0
                    ? arena_format(report->arena, "less a warm-up of %s", report_set_time(report, results->warmup))
                    : "with no warm-up, so the start counts too");
    double error = survey->vaguest.info ? relative_error(results, &survey->vaguest) : 0;
    if (error > 0)
        text_format(
            html,
            "Each ± is half of a 95%% confidence interval; the widest on a measurement is %s of its value, on %s. ",
            quantity_text(error, "%", 2).text, report_name(report, &survey->vaguest));
    if (survey->too_short)
        text_add(html, "A value with ± ? has no interval that can be trusted. ");
    if (graph_changes_within(&results->model->graph, results->warmup, results->reached))
        text_add(html, "<b>The model changes during the run</b>, so the values describe this stretch of time, and no "
                       "steady state.");
    else if (results->stopped)
        text_add(html, "<b>Activity came to a stop before the run ended</b>, so some values describe no steady state.");
    else if (survey->too_short)
        text_format(html,
                    "<b>The run is too short or too unsteady to give an interval on %zu of %zu main values</b>; "
                    "take those as rough, and raise --stop or --replications.",
                    survey->too_short, survey->too_short + survey->estimated);
    else if (error > 0.1)
        text_add(html, "Four times as long a run would about halve it.");
    text_add(html, "</dd>\n");
}

static void add_theory(const Report *report, const Highlights *survey, Text *html)
{
    const char *obstacle = report->options.theory->obstacle;
    if (obstacle)
        text_format(html, "<dt>Theory</dt><dd>No formula applies: %s.</dd>\n",
                    xml_escape(report->arena, spell_marks(report->arena, obstacle, SPELL_AS_FLAGS)));
    if (!survey->exact && !survey->approximate)
        return;
    text_add(html, "<dt>Theory</dt><dd>");
    if (survey->exact)
        text_format(html, "Exact formulas agree with the simulation, within its error, on <b>%zu of %zu</b> values. ",
                    survey->exact - survey->exact_differing, survey->exact);
    if (survey->exact_differing)
        text_format(
            html,
            "One that differs is %s: the formulas describe the steady state, which the run may not have reached. ",
            report_name(report, &survey->differing));
    if (survey->approximate)
        text_format(html, "Approximations are within the simulation's error on %zu of %zu values.",
                    survey->approximate - survey->approximate_differing, survey->approximate);
    text_add(html, "</dd>\n");
}

static void add_warnings(const Report *report, Text *html)
{
    const Diagnostics *diagnostics = report->options.diagnostics;
    if (!diagnostics->list.count)
        return;
    text_add(html, "<dt>Warnings</dt><dd><ul class=\"warnings\">");
    for (size_t i = 0; i < diagnostics->list.count && i < MOST_WARNINGS; i++) {
        const Diagnostic *warning = &diagnostics->list.items[i];
        const char *text = warning->place.file ? diagnostic_text(report->arena, warning)
                                               : spell_marks(report->arena, warning->text, SPELL_AS_FLAGS);
        text_format(html, "<li>%s</li>", xml_escape(report->arena, report_without_folders(report, text)));
    }
    if (diagnostics->list.count > MOST_WARNINGS)
        text_format(html, "<li>and %zu more</li>", diagnostics->list.count - MOST_WARNINGS);
    text_add(html, "</ul></dd>\n");
}

const char *report_summary(const Report *report)
{
    Highlights survey = take_survey(report);
    Text html = {report->arena};
    text_add(&html, "<dl class=\"summary\">\n");
    report_add_page_times(report, &html);
    add_goals(report, &html);
    add_shown(report, &html);
    report_add_bottleneck(report, &html);
    add_traffic(report, &html);
    add_transfers(report, &html);
    add_changes(report, &html);
    add_trust(report, &survey, &html);
    add_theory(report, &survey, &html);
    add_warnings(report, &html);
    text_add(&html, "</dl>");
    return text_string(&html);
}
