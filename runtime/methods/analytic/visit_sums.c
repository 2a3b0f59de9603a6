/* Sums a node's visits, by class or over all. */
#include "visit_sums.h"

#include "kernel/added_percentiles.h"
#include "traits.h"

Sums sum_visits(const OrrNode *node, size_t job_class)
{
    Sums sums = {0};
    for (size_t i = 0; i < node->visits.count; i++) {
        const OrrNodeVisit *visit = node->visits.items[i];
        if (visit->rate == 0 || (job_class != ALL_CLASSES && visit->kind->job_class != job_class))
            continue;
        double served = visit->rate * visit->fate.served;
        sums.arriving += visit->rate;
        sums.served += served;
        sums.lost += visit->rate * visit->fate.lost;
        sums.abandoned += visit->rate * visit->fate.abandoned;
        sums.bits += 8 * served * visit->kind->size.mean;
        sums.age += visit->age;
        sums.waited += isinf(visit->fate.wait) ? INFINITY : served * visit->fate.wait;
        sums.busy += served * visit->service.mean;
        sums.queue_length += visit->rate * visit->fate.queue_time;
        sums.delayed += visit->rate * visit->wait_probability;
    }
    return sums;
}

void answer_ages(const OrrNode *node, size_t job_class, OrrAnswer *mean, OrrAnswer percentiles[ORR_PERCENTILES])
{
    const OrrHistory *history = &node->history;
    Sums sums = sum_visits(node, job_class);
    OrrBasis basis = basis_of(history->ages_exact, "the sum of the mean times on the way");
    if (isinf(sums.age))
        basis = (OrrBasis){ORR_UNSTABLE, "some queue on the way has no finite mean wait"};
    else if (node->is_closed || node_has_trait(node, TRAIT_UNSETTLED))
        basis = orr_rate_basis(node, history);
    *mean = orr_answer(sums.age / sums.arriving, basis);
    bool has_percentiles = sums.arriving > 0 && (history->random_stages == 0 || history->percentiles);
    for (size_t i = 0; has_percentiles && i < percentile_count(node->star); i++) {
        OrrAnswer age = orr_answer(history->fixed_age, basis);
        if (history->random_stages > 0) {
            OrrAnswer stage = get_percentile(node->star, history->percentiles, i);
            age = orr_answer(history->fixed_age + stage.value, no_better_than(stage.basis, basis));
        }
        set_percentile(node->star, percentiles, i, age);
    }
}
