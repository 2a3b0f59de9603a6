/* Ranks all that can be busy: stations, links, web servers' cores and workers, pools and resources. */
#include "model/xml.h"
#include "sections.h"

#include <orrery/roles.h>

#include <math.h>

enum { RUNNERS_UP = 3 };

static const double saturation = 0.95;

typedef struct {
    Metric metric;
    double share;
} BlockLoad;

typedef VECTOR(BlockLoad) BlockLoads;

static bool is_of_workers(const Metric *metric)
{
    return same(metric->name, "worker_utilization");
}

/* A machine may call anything its utilization. What is inside a galaxy that has a twin shows only as drawn. */
static bool is_load(const Metric *metric, double value)
{
    const Block *block = metric->block;
    if ((!same(metric->name, "utilization") && !is_of_workers(metric)) || metric->label || isnan(value) ||
        !*metric->owner || starts_with(metric->owner, "flow["))
        return false;
    if (!block)
        return !metric->info->detail;
    if (orr_has_role(block, ORR_ROLE_WEB_SERVERS))
        return value > 0;
    if (orr_has_role(block, ORR_ROLE_MACHINE) && (metric_is_variable(metric) || value > 1))
        return false;
    return !metric->info->detail && !(metric->hidden && (value == 0 || block->parent->is_fused));
}

/* Whether a galaxy around it already stands for it. `taken` has the shares by path. */
static bool is_repeated(const Map *taken, const Metric *metric, double share)
{
    for (const Block *outer = metric->block ? metric->block->parent : NULL; outer; outer = outer->parent) {
        const double *other = map_get(taken, outer->path);
        if (other && *other == share)
            return true;
    }
    return false;
}

static int busiest_first(const void *a, const void *b)
{
    const BlockLoad *first = a, *second = b;
    if (first->share != second->share)
        return first->share < second->share ? 1 : -1;
    int order = natural_compare(first->metric.owner, second->metric.owner);
    return order ? order : strcmp(first->metric.name, second->metric.name);
}

/* A galaxy's metrics come before those of the blocks inside it. */
static BlockLoads rank_loads(const Report *report)
{
    const Results *results = report->results;
    BlockLoads loads = {0};
    Map taken[2] = {0};
    for (size_t i = 0; i < catalog_count(results->catalog); i++) {
        Metric metric = catalog_metric(results->catalog, i);
        double *share = &results->values[metric.slot];
        if (!is_load(&metric, *share) || is_repeated(&taken[is_of_workers(&metric)], &metric, *share))
            continue;
        map_put(report->arena, &taken[is_of_workers(&metric)], metric.owner, share);
        PUSH(report->arena, loads, (BlockLoad){metric, *share});
    }
    sort(loads.items, loads.count, sizeof *loads.items, busiest_first);
    return loads;
}

/* Workers, and the units of pools and resources, stay with a job while it waits elsewhere. */
static bool is_held(const Report *report, const Metric *metric)
{
    return is_of_workers(metric) || report_find(report, metric->owner, "in_use", &(Metric){0});
}

/* A saturated server fills what its jobs hold meanwhile, and more of that would not help. */
static size_t find_bottleneck(const Report *report, BlockLoads loads)
{
    for (size_t i = 0; i < loads.count && loads.items[i].share >= saturation; i++)
        if (!is_held(report, &loads.items[i].metric))
            return i;
    return 0;
}

static void add_runners_up(const Report *report, BlockLoads loads, size_t bottleneck, Text *html)
{
    for (size_t i = 0, named = 0; i < loads.count && named < RUNNERS_UP; i++) {
        const Metric *metric = &loads.items[i].metric;
        if (i != bottleneck)
            text_format(html, "%s%s%s at %s",
                        named++ ? ", " : "After it: ", is_of_workers(metric) ? "the workers of " : "",
                        xml_escape(report->arena, metric->owner), report_estimate(report, metric));
    }
    text_add(html, loads.count > 1 ? ". " : "");
    text_add(html, bottleneck ? "What is held meanwhile can be fuller than the server that it waits for. " : "");
}

static void add_highest_loss(const Report *report, Text *html)
{
    const Results *results = report->results;
    Metric lossiest = {0};
    for (Selection selection = {results->catalog, .text = {report->arena}}; selection_next(&selection);) {
        const Metric *metric = &selection.metric;
        if (same(metric->name, "loss") && !metric->info->detail && !metric->label && *metric->owner &&
            !starts_with(metric->owner, "flow[") &&
            results->values[metric->slot] > (lossiest.info ? results->values[lossiest.slot] : 0))
            lossiest = *metric;
    }
    if (lossiest.info)
        text_format(html, "The highest loss is %s, at <b>%s</b>.", report_estimate(report, &lossiest),
                    xml_escape(report->arena, lossiest.owner));
}

void report_add_bottleneck(const Report *report, Text *html)
{
    BlockLoads loads = rank_loads(report);
    if (!loads.count)
        return;
    size_t bottleneck = find_bottleneck(report, loads), saturated = 0;
    const Metric *busiest = &loads.items[bottleneck].metric;
    text_format(html, "<dt>Bottleneck</dt><dd><b>%s</b> %s busy <b>%s</b> of the time",
                xml_escape(report->arena, busiest->owner), is_of_workers(busiest) ? "has its workers" : "is",
                report_estimate(report, busiest));
    if (loads.count > 1 && !bottleneck)
        text_format(html, ", the most of %zu", loads.count);
    Metric wait;
    if (report_find(report, busiest->owner, "wait", &wait) ||
        report_find(report, busiest->owner, "request_wait", &wait))
        text_format(html, ". The mean wait there is %s", report_estimate(report, &wait));
    text_add(html, ". ");
    while (saturated < loads.count && loads.items[saturated].share >= saturation)
        saturated++;
    if (saturated == 1)
        text_add(html, "It is saturated, or nearly so. ");
    else if (saturated)
        text_format(html, "%zu are over %.0f%% busy. ", saturated, 100 * saturation);
    add_runners_up(report, loads, bottleneck, html);
    add_highest_loss(report, html);
    text_add(html, "</dd>\n");
}
