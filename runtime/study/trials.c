#include "study/trials.h"

#include <math.h>

static bool is_ruled_out(const OrrRegistry *registry, const Metric *metric)
{
    for (const Impossibility *rule = registry->impossibilities; metric->block && rule && rule->classes; rule++) {
        if (!same(metric->name, rule->metric) || word_index(rule->classes, metric->block->class_name) < 0)
            continue;
        const Setting *setting = block_setting(metric->block, rule->parameter);
        Value value = rule->word ? value_text(rule->word) : (Value){0};
        if (setting && (rule->word ? value_equal(&setting->value, &value)
                                   : setting->value.kind == VALUE_NUMBER && isinf(setting->value.number)))
            return true;
    }
    return false;
}

static bool is_all_or_nothing(double share)
{
    return share == 0 || share == 1;
}

/* One case more would move a share of n trials by 1/n. So a derived share has as many trials as the step shows that it
 * takes when each reading of this kind that has seen no case is given one. */
static void count_derived_trials(const Plan *plan, ReadingKind kind, const bool *is_random, Results *results,
                                 Arena *scratch)
{
    double *slots = arena_copy(scratch, results->values, plan->slots, sizeof *slots), *trials = results->trials;
    for (size_t i = 0; i < plan->readings; i++) {
        if (plan->kinds[i] != kind || !is_random[i])
            continue;
        if (kind == READING_TOTAL && slots[i] == 0)
            slots[i] = 1 / (double)results->replications;
        else if (kind == READING_SHARE && trials[i] > 0 && is_all_or_nothing(slots[i]))
            slots[i] = fabs(slots[i] - 1 / trials[i]);
    }
    catalog_derive(plan->catalog, slots);
    for (size_t i = plan->readings; i < plan->slots; i++) {
        double count = round(1 / fabs(slots[i] - results->values[i]));
        if (isfinite(count) && count > 0 && (trials[i] == 0 || count < trials[i]))
            trials[i] = count;
    }
}

/* Leaves trials only to the shares that could have had a case. Gives whether a derived one is 0 or 1. */
static bool keep_possible_shares(const Plan *plan, Results *results, Arena *scratch)
{
    bool *is_share = ARENA_NEW(scratch, bool, plan->slots), has_derived = false;
    for (size_t i = 0; i < catalog_count(plan->catalog); i++) {
        Metric metric = catalog_metric(plan->catalog, i);
        if (!is_all_or_nothing(results->values[metric.slot]) || !metric.info->unit || !same(metric.info->unit, "%"))
            continue;
        is_share[metric.slot] = true;
        has_derived |= metric.slot >= plan->readings;
        if (is_ruled_out(plan->model->graph.registry, &metric))
            results->trials[metric.slot] = 0;
    }
    for (size_t slot = 0; slot < plan->slots; slot++)
        results->trials[slot] = is_share[slot] ? results->trials[slot] : 0;
    return has_derived;
}

void count_trials(const Plan *plan, const double *weights, const bool *is_random, Results *results, Arena *scratch)
{
    for (size_t i = 0; i < plan->slots; i++)
        results->trials[i] = i < plan->readings && plan->kinds[i] == READING_SHARE && is_random[i] ? weights[i] : 0;
    if (!keep_possible_shares(plan, results, scratch))
        return;
    count_derived_trials(plan, READING_SHARE, is_random, results, scratch);
    count_derived_trials(plan, READING_TOTAL, is_random, results, scratch);
    keep_possible_shares(plan, results, scratch);
}
