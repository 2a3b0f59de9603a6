/* Closed networks with pools of servers, where mean-value analysis loses all its digits: Buzen's convolution.
 * With x the sum over chains of demand times z, a centre of c servers has the generating function P(x) / (1 - x / c),
 * where P(x) is the sum over j < c of (1 - j / c) x^j / j!. Every term is positive, and all are kept as logarithms.
 * A centre that does m(j) seconds of work in one with j jobs has the sum over j of x^j / (m(1) ... m(j)). */
#include "closed.h"

#include "centre_states.h"
#include "speeds.h"

#include <math.h>
#include <string.h>

typedef struct {
    const ClosedNetwork *network;
    const PopulationLattice *lattice;
    double *log_demands; /* of the centre in hand */
    double *before;      /* scratch for one series */
    size_t customers;
    CentreStates *states; /* by centre, of those that have any */
} Convolution;

/* One coefficient of x times a series. */
static double times_x(const Convolution *work, const double *series, size_t point)
{
    double sum = -INFINITY;
    for (size_t r = 0; r < work->network->chains; r++)
        if (lattice_customers(work->lattice, point, r) > 0)
            sum = log_sum(sum, work->log_demands[r] + series[point - work->lattice->strides[r]]);
    return sum;
}

static void take_centre(const Convolution *work, const Centre *centre)
{
    for (size_t r = 0; r < work->network->chains; r++)
        work->log_demands[r] = log(centre->visits[r] * centre->service[r]);
}

/* Divides by 1 - x / c. */
static void add_queue(const Convolution *work, double servers, double *series)
{
    double log_servers = log(servers);
    for (size_t point = 1; point < work->lattice->size; point++)
        series[point] = log_sum(series[point], times_x(work, series, point) - log_servers);
}

/* Multiplies by P(x), by Horner's rule. */
static void add_idle_servers(const Convolution *work, double servers, double *series)
{
    size_t size = work->lattice->size;
    memcpy(work->before, series, size * sizeof *series);
    for (size_t point = 0; point < size; point++)
        series[point] = -INFINITY;
    for (size_t j = (size_t)servers; j-- > 0;) {
        double log_factor = log((double)j + 1), log_weight = log1p(-(double)j / servers);
        for (size_t point = size; point-- > 0;)
            series[point] = log_sum(work->before[point] + log_weight, times_x(work, series, point) - log_factor);
    }
}

/* Multiplies by the centre's generating function: by a division where the work rate is steady, and by Horner's rule. */
static void add_states(const Convolution *work, const Centre *centre, double *series)
{
    const double *log_weights = work->states[centre - work->network->centres].log_weights;
    size_t size = work->lattice->size, steady = steady_from(centre->speeds, centre->servers);
    memcpy(work->before, series, size * sizeof *series);
    add_queue(work, work_rate_with(centre->speeds, centre->servers, steady) - centre->open_load, series);
    for (size_t j = steady < work->customers ? steady : work->customers; j > 0; j--) {
        double log_rate = log_weights[j - 1] - log_weights[j];
        for (size_t point = size; point-- > 0;)
            series[point] = log_sum(work->before[point], times_x(work, series, point) - log_rate);
    }
}

/* The normalising constants of the network without one centre, which may be NULL. */
static void constants_without(const Convolution *work, const Centre *left_out, double *series)
{
    const ClosedNetwork *network = work->network;
    series[0] = 0;
    for (size_t point = 1; point < work->lattice->size; point++) {
        size_t r = 0;
        while (lattice_customers(work->lattice, point, r) == 0)
            r++;
        series[point] = series[point - work->lattice->strides[r]] +
                        log(network->delay[r] / (double)lattice_customers(work->lattice, point, r));
    }
    for (const Centre *centre = network->centres; centre < network->centres + network->centre_count; centre++) {
        if (centre == left_out)
            continue;
        take_centre(work, centre);
        if (centre_has_states(centre)) {
            add_states(work, centre, series);
            continue;
        }
        if (centre->servers > 1)
            add_idle_servers(work, centre->servers, series);
        add_queue(work, centre->servers, series);
    }
}

/* An arriving job sees the network without itself. The states in which every server is busy have the generating
 * function x^c / c! / (1 - x / c); dividing once more weights each by the services that the job waits for. */
static void solve_centre(const Convolution *work, const Centre *centre, const double *constants, double *series)
{
    size_t size = work->lattice->size;
    if (centre->servers > 1)
        constants_without(work, centre, series);
    else
        memcpy(series, constants, size * sizeof *series);
    take_centre(work, centre);
    for (size_t j = 1; j <= (size_t)centre->servers; j++) {
        double log_factor = log((double)j);
        for (size_t point = size; point-- > 0;)
            series[point] = times_x(work, series, point) - log_factor;
    }
    if (centre->servers > 1)
        add_queue(work, centre->servers, series);
    for (size_t r = 0; r < work->network->chains; r++) {
        size_t others = size - 1 - work->lattice->strides[r];
        centre->wait_probability[r] = exp(series[others] - constants[others]);
    }
    add_queue(work, centre->servers, series);
    for (size_t r = 0; r < work->network->chains; r++) {
        size_t others = size - 1 - work->lattice->strides[r];
        centre->wait[r] = exp(series[others] - constants[others]) * centre->service[r] / centre->servers;
    }
}

static size_t customers_at(const Convolution *work, size_t point)
{
    size_t customers = 0;
    for (size_t r = 0; r < work->network->chains; r++)
        customers += lattice_customers(work->lattice, point, r);
    return customers;
}

/* What a job of a chain meets, which sees the network without itself. The number of chains stands for an open job.
 * `own` and `others` are the constants of the centre and of the rest. Gives that of the network which the job sees. */
static double meet(const Convolution *work, const CentreStates *states, const double *own, const double *others,
                   size_t chain, Encounter *mean)
{
    bool is_closed = chain < work->network->chains;
    size_t seen = work->lattice->size - 1 - (is_closed ? work->lattice->strides[chain] : 0);
    double *log_chances = work->before, highest = -INFINITY, total = 0;
    for (size_t point = 0; point <= seen; point++) {
        bool fits = !is_closed || lattice_customers(work->lattice, point, chain) < work->network->customers[chain];
        log_chances[point] = fits ? own[point] + others[seen - point] : -INFINITY;
        highest = fmax(highest, log_chances[point]);
    }
    Encounter sum = {0};
    for (size_t point = 0; point <= seen; point++) {
        double chance = exp(log_chances[point] - highest);
        total += chance;
        encounter_add(&sum, states->encounters[customers_at(work, point)], chance);
    }
    *mean = (Encounter){0};
    encounter_add(mean, sum, 1 / total);
    return highest + log(total);
}

/* It finds the throughputs too. `own` and `others` are scratch. */
static void solve_centre_by_states(const Convolution *work, const Centre *centre, double *own, double *others)
{
    const ClosedNetwork *network = work->network;
    const CentreStates *states = &work->states[centre - network->centres];
    constants_without(work, centre, others);
    take_centre(work, centre);
    for (size_t point = 0; point < work->lattice->size; point++)
        own[point] = point > 0 ? times_x(work, own, point) : 0;
    for (size_t point = 0; point < work->lattice->size; point++)
        own[point] += states->log_weights[customers_at(work, point)];
    double log_whole = meet(work, states, own, others, network->chains, centre->open);
    for (size_t r = 0; r < network->chains; r++) {
        Encounter met;
        network->throughput[r] = exp(meet(work, states, own, others, r, &met) - log_whole);
        centre->wait_probability[r] = met.all_busy;
        centre->slowness[r] = met.in_service;
        centre->wait[r] = met.in_line * centre->service[r];
    }
}

void convolution_solve(Scratch *scratch, const ClosedNetwork *network, const PopulationLattice *lattice)
{
    size_t size = lattice->size, with_states = 0;
    Convolution work = {network, lattice, scratch_numbers(scratch, network->chains), scratch_numbers(scratch, size)};
    work.customers = customers_at(&work, size - 1);
    work.states = scratch_take(scratch, network->centre_count, sizeof *work.states);
    for (size_t i = 0; i < network->centre_count; i++) {
        if (centre_has_states(&network->centres[i])) {
            work.states[i] = centre_states(scratch, &network->centres[i], work.customers);
            with_states++;
        }
    }
    double *constants = scratch_numbers(scratch, size), *series = scratch_numbers(scratch, size);
    for (size_t i = 0; i < network->centre_count; i++)
        if (centre_has_states(&network->centres[i]))
            solve_centre_by_states(&work, &network->centres[i], series, constants);
    if (with_states == network->centre_count)
        return;
    constants_without(&work, NULL, constants);
    for (size_t r = 0; r < network->chains; r++)
        network->throughput[r] = exp(constants[size - 1 - lattice->strides[r]] - constants[size - 1]);
    for (size_t i = 0; i < network->centre_count; i++)
        if (!centre_has_states(&network->centres[i]))
            solve_centre(&work, &network->centres[i], constants, series);
}
