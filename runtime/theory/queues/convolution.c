/* Closed networks with pools of servers, where mean-value analysis loses all its digits: Buzen's convolution.
 * With x the sum over chains of demand times z, a centre of c servers has the generating function P(x) / (1 - x / c),
 * where P(x) is the sum over j < c of (1 - j / c) x^j / j!. Every term is positive, and all are kept as logarithms.
 * A centre that does m(j) seconds of work in one with j jobs has the sum over j of x^j / (m(1) ... m(j)). */
#include "closed.h"

#include "speeds.h"

#include <math.h>
#include <string.h>

typedef struct {
    const ClosedNetwork *network;
    const PopulationLattice *lattice;
    double *log_demands; /* of the centre in hand */
    double *before;      /* scratch for one series */
} Convolution;

static double log_sum(double a, double b)
{
    double high = fmax(a, b), gap = fmin(a, b) - high;
    return gap > -40 ? high + log1p(exp(gap)) : high;
}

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

/* What a job meets that finds j - 1 others at a centre with speeds, for each second of its work. */
typedef double Encounter(const Centre *centre, size_t j);

static double certainty(const Centre *centre, size_t j)
{
    (void)centre, (void)j;
    return 1;
}

static double finds_all_busy(const Centre *centre, size_t j)
{
    return (double)j > centre->servers;
}

static double time_in_service(const Centre *centre, size_t j)
{
    return 1 / speed_with(centre->speeds, j);
}

static double time_in_line(const Centre *centre, size_t j)
{
    return fmax((double)j - centre->servers, 0) / work_rate_with(centre->speeds, centre->servers, j);
}

/* Multiplies by the centre's generating function, with the term of j - 1 jobs weighted by the encounter for j. Where
 * the work rate is steady each encounter is linear in j, and those terms come from two divisions. The rest is Horner's
 * rule.
 */
static void add_speeds(const Convolution *work, const Centre *centre, Encounter *encounter, double *series)
{
    size_t size = work->lattice->size, steady = steady_from(centre->speeds, centre->servers);
    double rate = work_rate_with(centre->speeds, centre->servers, steady);
    double first = encounter(centre, steady + 1), slope = encounter(centre, steady + 2) - first;
    double log_slope = log(slope), log_rest = log(fmax(first - slope, 0));
    memcpy(work->before, series, size * sizeof *series);
    add_queue(work, rate, series);
    for (size_t point = 0; point < size; point++)
        series[point] = log_sum(series[point] + log_slope, work->before[point] + log_rest);
    add_queue(work, rate, series);
    for (size_t j = steady; j > 0; j--) {
        double log_rate = log(work_rate_with(centre->speeds, centre->servers, j)),
               log_weight = log(encounter(centre, j));
        for (size_t point = size; point-- > 0;)
            series[point] = log_sum(work->before[point] + log_weight, times_x(work, series, point) - log_rate);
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
        if (centre->speeds.count) {
            add_speeds(work, centre, certainty, series);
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

/* `others` is scratch, like `series`. */
static void solve_centre_with_speeds(const Convolution *work, const Centre *centre, const double *constants,
                                     double *series, double *others)
{
    Encounter *const encounters[] = {finds_all_busy, time_in_service, time_in_line};
    double *const means[] = {centre->wait_probability, centre->slowness, centre->wait};
    size_t size = work->lattice->size;
    constants_without(work, centre, others);
    take_centre(work, centre);
    for (size_t i = 0; i < sizeof means / sizeof *means; i++) {
        memcpy(series, others, size * sizeof *series);
        add_speeds(work, centre, encounters[i], series);
        for (size_t r = 0; r < work->network->chains; r++) {
            size_t point = size - 1 - work->lattice->strides[r];
            means[i][r] = exp(series[point] - constants[point]);
        }
    }
    for (size_t r = 0; r < work->network->chains; r++)
        centre->wait[r] *= centre->service[r];
}

void convolution_solve(Scratch *scratch, const ClosedNetwork *network, const PopulationLattice *lattice)
{
    size_t size = lattice->size;
    Convolution work = {network, lattice, scratch_numbers(scratch, network->chains), scratch_numbers(scratch, size)};
    double *constants = scratch_numbers(scratch, size), *series = scratch_numbers(scratch, size);
    constants_without(&work, NULL, constants);
    for (size_t r = 0; r < network->chains; r++)
        network->throughput[r] = exp(constants[size - 1 - lattice->strides[r]] - constants[size - 1]);
    double *others = NULL;
    for (const Centre *centre = network->centres; centre < network->centres + network->centre_count; centre++) {
        if (centre->speeds.count) {
            others = others ? others : scratch_numbers(scratch, size);
            solve_centre_with_speeds(&work, centre, constants, series, others);
        } else {
            solve_centre(&work, centre, constants, series);
        }
    }
}
