/* With the open load a and the work rates m(j), a state of n jobs of which k are closed has the weight
 * C(n, k) a^(n - k) / (m(1) ... m(n)). The states in which the rate still changes are summed one by one, and the
 * endless rest by Pascal's rule. No term is negative, so no digits cancel. */
#include "centre_states.h"

#include "math/special.h"
#include "speeds.h"

/* Of a job that makes the number present `jobs`, which may be a mean from the steady rate on. */
static Encounter encounter_with(const Centre *centre, double jobs)
{
    size_t whole = (size_t)fmin(ceil(jobs), 2 * MOST_SPEED_STATES + centre->servers);
    return (Encounter){jobs > centre->servers, 1 / speed_with(centre->speeds, whole),
                       fmax(jobs - centre->servers, 0) / work_rate_with(centre->speeds, centre->servers, whole),
                       whole > steady_from(centre->speeds, centre->servers)};
}

typedef struct {
    const Centre *centre;
    size_t steady;
    double *log_factorials, *log_terms; /* up to `steady`; the latter of n! a^n / (m(1) ... m(n)) */
    double log_tail, log_excess;        /* of the weights from `steady` on, and of those times the jobs beyond it */
} OpenSums;

/* Times k! a^k. */
static double log_state_weight(const OpenSums *sums, size_t jobs, size_t closed)
{
    return jobs < closed ? -INFINITY : sums->log_terms[jobs] - sums->log_factorials[jobs - closed];
}

/* From one closed job fewer. */
static void advance_tail(OpenSums *sums, size_t closed)
{
    const Centre *centre = sums->centre;
    double use = centre->open_load / work_rate_with(centre->speeds, centre->servers, sums->steady);
    double log_closed = log((double)closed), tail = sums->log_tail + log_closed, excess = sums->log_excess + log_closed;
    sums->log_tail = log_sum(log_state_weight(sums, sums->steady, closed), log(use) + tail) - log1p(-use);
    sums->log_excess = log(use) + log_sum(log_sum(sums->log_tail, tail), excess) - log1p(-use);
}

/* Gives the logarithm of the sum. */
static double sum_open_jobs(const OpenSums *sums, size_t closed, Encounter *mean)
{
    double highest = sums->log_tail;
    for (size_t jobs = closed; jobs < sums->steady; jobs++)
        highest = fmax(highest, log_state_weight(sums, jobs, closed));
    double total = exp(sums->log_tail - highest), beyond = exp(sums->log_excess - sums->log_tail);
    Encounter sum = {0};
    encounter_add(&sum, encounter_with(sums->centre, (double)sums->steady + 1 + beyond), total);
    for (size_t jobs = closed; jobs < sums->steady; jobs++) {
        double log_weight = log_state_weight(sums, jobs, closed) - highest;
        if (log_weight < -700)
            continue;
        total += exp(log_weight);
        encounter_add(&sum, encounter_with(sums->centre, (double)jobs + 1), exp(log_weight));
    }
    encounter_add(mean, sum, 1 / total);
    return highest + log(total);
}

static void fill_mixed(Scratch *scratch, const Centre *centre, size_t customers, const CentreStates *states)
{
    size_t steady = steady_from(centre->speeds, centre->servers);
    OpenSums sums = {centre, steady, scratch_numbers(scratch, steady + 1), scratch_numbers(scratch, steady + 1)};
    for (size_t jobs = 1; jobs <= steady; jobs++) {
        double rate = work_rate_with(centre->speeds, centre->servers, jobs);
        sums.log_factorials[jobs] = sums.log_factorials[jobs - 1] + log((double)jobs);
        sums.log_terms[jobs] = sums.log_terms[jobs - 1] + log((double)jobs * centre->open_load / rate);
    }
    for (size_t closed = 0; closed <= customers; closed++) {
        advance_tail(&sums, closed);
        states->log_weights[closed] = sum_open_jobs(&sums, closed, &states->encounters[closed]) -
                                      log_gamma((double)closed + 1) - (double)closed * log(centre->open_load);
    }
}

CentreStates centre_states(Scratch *scratch, const Centre *centre, size_t customers)
{
    CentreStates states = {scratch_numbers(scratch, customers + 1),
                           scratch_take(scratch, customers + 1, sizeof(Encounter))};
    if (centre->open_load > 0) {
        fill_mixed(scratch, centre, customers, &states);
        return states;
    }
    for (size_t jobs = 0; jobs <= customers; jobs++) {
        if (jobs > 0)
            states.log_weights[jobs] =
                states.log_weights[jobs - 1] - log(work_rate_with(centre->speeds, centre->servers, jobs));
        states.encounters[jobs] = encounter_with(centre, (double)jobs + 1);
    }
    return states;
}
