/* Mean-value analysis (Reiser and Lavenberg), and Schweitzer's approximation to it for populations beyond its reach. */
#include "closed.h"

#include "counting.h"
#include "formulas.h"
#include "math/matrix.h"
#include "speeds.h"

#include <math.h>

enum { MOST_ENTRIES = 1 << 23, SCHWEITZER_ROUNDS = 200000 };

/* What an arriving job finds at a centre. */
typedef struct {
    double jobs, busy;
    double work; /* the time that it takes to serve them */
} Found;

static bool is_product_form(const ClosedNetwork *network)
{
    for (const Centre *centre = network->centres; centre < network->centres + network->centre_count; centre++) {
        double service = NAN;
        for (size_t r = 0; r < network->chains && !centre->is_shared; r++) {
            if (centre->visits[r] == 0)
                continue;
            if (centre->scv[r] != 1 || (!isnan(service) && centre->service[r] != service))
                return false;
            service = centre->service[r];
        }
    }
    return true;
}

/* Sets a chain's waits and throughput from what its jobs find, with so many of them in the network. */
static void go_round(const ClosedNetwork *network, size_t r, double customers, const Found *found)
{
    double cycle = network->delay[r];
    for (size_t i = 0; i < network->centre_count; i++) {
        const Centre *centre = &network->centres[i];
        double use = fmin(found[i].busy / centre->servers, 1),
               ahead = centre->is_shared ? centre->service[r] * found[i].jobs : found[i].work;
        centre->wait_probability[r] = use;
        if (centre->servers > 1) {
            /* Only the jobs beyond those in service are waited for, and one more if every server is busy. */
            centre->wait_probability[r] = use < 1 ? erlang_c(centre->servers, found[i].busy) : 1;
            double queued = fmax(found[i].jobs - found[i].busy, 0) + centre->wait_probability[r];
            ahead *= found[i].jobs > 0 ? queued / (found[i].jobs * centre->servers) : 0;
        }
        Overlap overlap = centre->overlaps ? centre->overlaps[r] : (Overlap){1, 0};
        centre->wait[r] = ahead + overlap.sibling_wait;
        cycle += overlap.weight * centre->visits[r] * (centre->wait[r] + centre->service[r]);
    }
    network->throughput[r] = customers / cycle;
}

/* Adds a share of a chain's jobs. A job in service has (1 + scv) / 2 of its mean left, to the extent of `residual`. */
static void add_chain(const ClosedNetwork *network, size_t r, double share, double residual, Found *found)
{
    for (size_t i = 0; i < network->centre_count; i++) {
        const Centre *centre = &network->centres[i];
        double rate = share * network->throughput[r] * centre->visits[r], busy = rate * centre->service[r];
        double jobs = busy + rate * centre->wait[r];
        found[i].jobs += jobs;
        found[i].busy += busy;
        found[i].work += centre->service[r] * (jobs + busy * residual * (centre->scv[r] - 1) / 2);
    }
}

/* False if some centre ends up more than busy, which the residual times can bring about. */
static bool mean_value_analysis(Scratch *scratch, const ClosedNetwork *network, const PopulationLattice *lattice,
                                double residual)
{
    /* No point looks further back than the last chain's stride. */
    size_t centres = network->centre_count, kept = lattice->strides[network->chains - 1] + 1;
    ScratchMark mark = scratch->top;
    Found *ring = scratch_take(scratch, kept * centres, sizeof *ring), *here = ring;
    for (size_t point = 1; point < lattice->size; point++) {
        here = ring + point % kept * centres;
        for (size_t i = 0; i < centres; i++)
            here[i] = (Found){0};
        for (size_t r = 0; r < network->chains; r++) {
            size_t customers = lattice_customers(lattice, point, r);
            if (customers == 0)
                continue;
            go_round(network, r, (double)customers, ring + (point - lattice->strides[r]) % kept * centres);
            add_chain(network, r, 1, residual, here);
        }
    }
    bool feasible = true;
    for (size_t i = 0; i < centres; i++)
        feasible = feasible && here[i].busy <= network->centres[i].servers + 1e-12;
    scratch_rewind(scratch, mark);
    return feasible;
}

/* A job finds the network as it is, with its own chain scaled down by one customer. */
static void schweitzer(Scratch *scratch, const ClosedNetwork *network)
{
    Found *found = scratch_take(scratch, network->centre_count, sizeof *found);
    double change = 1;
    for (size_t round = 0; round < SCHWEITZER_ROUNDS && change > 1e-13; round++) {
        change = 0;
        for (size_t r = 0; r < network->chains; r++) {
            double customers = (double)network->customers[r], before = network->throughput[r];
            for (size_t i = 0; i < network->centre_count; i++)
                found[i] = (Found){0};
            for (size_t other = 0; other < network->chains; other++)
                add_chain(network, other, other == r ? 1 - 1 / customers : 1, 0, found);
            go_round(network, r, customers, found);
            change = fmax(change, fabs(1 - before / network->throughput[r]));
        }
    }
}

/* The steps of convolution for one point and chain, where some centre has states. Such a centre is never convolved for
 * its own sake, so one alone takes a few steps however many customers there are. */
static double steps_with_states(const ClosedNetwork *network, double customers)
{
    double all = 0, passes = 0, spared = 0, summing = 0;
    bool needs_whole = false;
    for (const Centre *centre = network->centres; centre < network->centres + network->centre_count; centre++) {
        double steady = (double)steady_from(centre->speeds, centre->servers);
        bool has_states = centre_has_states(centre);
        double steps = has_states ? fmin(steady, customers) : steady;
        all += steps;
        passes += has_states || centre->servers > 1;
        spared += has_states ? steps : 0;
        summing += has_states ? 2 * (double)network->chains : 0;
        needs_whole |= !has_states;
    }
    return all * (passes + needs_whole) - spared + summing;
}

static PopulationLattice lattice_of(Scratch *scratch, const ClosedNetwork *network)
{
    size_t *strides = scratch_take(scratch, network->chains + 1, sizeof *strides);
    strides[0] = 1;
    for (size_t r = 0; r < network->chains; r++)
        strides[r + 1] = strides[r] * (network->customers[r] + 1);
    return (PopulationLattice){strides[network->chains], strides};
}

static bool analyse_with_residuals(Scratch *scratch, const ClosedNetwork *network)
{
    PopulationLattice lattice = lattice_of(scratch, network);
    for (int quarters = 4; quarters >= 0; quarters--)
        if (mean_value_analysis(scratch, network, &lattice, quarters / 4.0))
            return true;
    return false;
}

/* It is solved many times over, so it may take less work. Schweitzer's method keeps single servers within their means.
 */
static ClosedMethod solve_with_forks(Scratch *scratch, const ClosedNetwork *network)
{
    double work = 20 * (double)network->chains * (double)(network->centre_count + 1);
    for (size_t r = 0; r < network->chains; r++)
        work *= (double)network->customers[r] + 1;
    if (work > WORK_LIMIT / 100 || !analyse_with_residuals(scratch, network))
        schweitzer(scratch, network);
    return CLOSED_PARALLEL;
}

ClosedMethod closed_solve(Scratch *scratch, const ClosedNetwork *network)
{
    if (network->has_forks)
        return solve_with_forks(scratch, network);
    double points = 1, customers = 0, servers = 0, pools = 0, open_states = 0, centres = (double)network->centre_count;
    bool has_states = false;
    for (size_t r = 0; r < network->chains; r++) {
        points *= (double)network->customers[r] + 1;
        customers += (double)network->customers[r];
    }
    for (const Centre *centre = network->centres; centre < network->centres + network->centre_count; centre++) {
        double steady = (double)steady_from(centre->speeds, centre->servers);
        servers += steady;
        pools += centre->servers > 1 || centre_has_states(centre);
        open_states += centre->open_load > 0 ? steady * (fmin(steady, customers) + 50) : 0;
        has_states |= centre_has_states(centre);
    }
    double steps = has_states ? steps_with_states(network, customers) : (servers + 1) * (1 + 2 * pools);
    double work = 20 * points * (double)network->chains * steps + 4 * open_states;
    double entries = pools > 0 ? points : points / ((double)network->customers[network->chains - 1] + 1) * centres;
    if (work > WORK_LIMIT || entries > MOST_ENTRIES) {
        if (has_states)
            return CLOSED_TOO_LARGE;
        schweitzer(scratch, network);
        return CLOSED_SCHWEITZER;
    }

    bool exact = is_product_form(network);
    if (pools > 0) {
        PopulationLattice lattice = lattice_of(scratch, network);
        convolution_solve(scratch, network, &lattice);
        return exact ? CLOSED_CONVOLUTION : CLOSED_AS_EXPONENTIAL;
    }
    analyse_with_residuals(scratch, network);
    return exact ? CLOSED_MVA : CLOSED_MVA_RESIDUAL;
}
