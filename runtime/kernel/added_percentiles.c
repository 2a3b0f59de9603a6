#include "kernel/added_percentiles.h"

#include "kernel/run_state.h"
#include "stats/percentile.h"

#include <orrery/analytic.h>

#include <math.h>

typedef VECTOR(OrrMetric) MetricList;

typedef struct {
    char text[48];
} AddressKey;

static AddressKey key_of(const void *address, size_t count)
{
    AddressKey key;
    snprintf(key.text, sizeof key.text, "%p %zu", address, count);
    return key;
}

/* ---- Formulas ---- */

size_t percentile_count(const void *star)
{
    return ORR_PERCENTILES + run_of(star)->graph->percentiles.count;
}

double percentile_probability(const void *star, size_t index)
{
    static const double usual[ORR_PERCENTILES] = {0.5, 0.95, 0.99};
    return index < ORR_PERCENTILES ? usual[index]
                                   : run_of(star)->graph->percentiles.items[index - ORR_PERCENTILES].percent / 100;
}

/* A simulation's threads may ask too, so nothing is added once one is under way. */
static OrrAnswer *added_answers(Run *run, const void *usual)
{
    AddressKey key = key_of(usual, 0);
    OrrAnswer *answers = map_get(&run->added_percentiles.answers, key.text);
    if (answers || (run->has_started && run->graph->method == ORR_SIMULATION))
        return answers;
    answers = ARENA_NEW(&run->arena, OrrAnswer, run->graph->percentiles.count);
    for (size_t i = 0; i < run->graph->percentiles.count; i++)
        answers[i].value = NAN;
    map_put(&run->arena, &run->added_percentiles.answers, arena_string(&run->arena, key.text), answers);
    return answers;
}

OrrAnswer get_percentile(const void *star, const OrrAnswer *usual, size_t index)
{
    if (index < ORR_PERCENTILES)
        return usual[index];
    const OrrAnswer *added = added_answers(run_of(star), usual);
    return added ? added[index - ORR_PERCENTILES] : (OrrAnswer){NAN};
}

void set_percentile(const void *star, OrrAnswer *usual, size_t index, OrrAnswer answer)
{
    OrrAnswer *answers = index < ORR_PERCENTILES ? usual : added_answers(run_of(star), usual);
    if (answers)
        answers[index < ORR_PERCENTILES ? index : index - ORR_PERCENTILES] = answer;
}

/* ---- Metrics ---- */

static bool is_declared(const MetricGroup *group, const char *name)
{
    for (size_t i = 0; i < group->count; i++)
        if (same(group->metrics[i].name, name))
            return true;
    return false;
}

/* Adds nothing unless the metric is the last of its siblings. A formula's are read from a record of their own. */
static void add_siblings(Run *run, const MetricGroup *group, const OrrMetric *metric, MetricList *list)
{
    const OrrMetric *last = NULL;
    bool is_main = false;
    for (const OrrMetric *other = group->metrics; other < group->metrics + group->count; other++) {
        if (are_sibling_percentiles(metric->name, other->name)) {
            last = other;
            is_main |= !other->detail;
        }
    }
    for (size_t i = 0; last == metric && i < run->graph->percentiles.count; i++) {
        OrrMetric added = percentile_metric(&run->arena, metric, &run->graph->percentiles.items[i], is_main);
        if (metric->field.type == ORR_TYPE_ANSWER)
            added.field.offset = (uint32_t)(i * sizeof(OrrAnswer));
        if (!is_declared(group, added.name))
            PUSH(&run->arena, *list, added);
    }
}

/* Many records share one declaration. `answer` is NULL for the whole of it with its histograms' added percentiles, or
 * else the formula whose added ones alone are wanted. */
static const MetricList *declarations_for(Run *run, const MetricGroup *group, const OrrMetric *answer)
{
    AddressKey key = answer ? key_of(answer, 0) : key_of(group->metrics, group->count);
    MetricList *list = map_get(&run->added_percentiles.declarations, key.text);
    if (list)
        return list;
    list = ARENA_NEW(&run->arena, MetricList, 1);
    if (answer)
        add_siblings(run, group, answer, list);
    for (const OrrMetric *metric = group->metrics; !answer && metric < group->metrics + group->count; metric++) {
        PUSH(&run->arena, *list, *metric);
        if (metric->statistic == ORR_QUANTILE)
            add_siblings(run, group, metric, list);
    }
    map_put(&run->arena, &run->added_percentiles.declarations, arena_string(&run->arena, key.text), list);
    return list;
}

static void add_list(Run *run, MetricGroup group, const MetricList *list, void *record)
{
    group.metrics = list->items;
    group.count = list->count;
    group.record = record;
    if (list->count)
        metric_table_add(&run->metrics, group);
}

/* As ORR_PERCENTILES has them. */
static bool ends_usual_answers(const MetricGroup *group, const OrrMetric *metric)
{
    return metric->field.type == ORR_TYPE_ANSWER && metric - group->metrics >= ORR_PERCENTILES - 1 &&
           ends_with(metric->name, "p99") && ends_with(metric[1 - ORR_PERCENTILES].name, "p50");
}

void add_with_percentiles(void *star, MetricGroup group)
{
    Run *run = run_of(star);
    add_list(run, group, declarations_for(run, &group, NULL), group.record);
    for (const OrrMetric *metric = group.metrics; metric < group.metrics + group.count; metric++)
        if (ends_usual_answers(&group, metric))
            add_list(run, group, declarations_for(run, &group, metric),
                     added_answers(run, (char *)group.record + metric[1 - ORR_PERCENTILES].field.offset));
}
