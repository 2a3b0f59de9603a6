/* Measures rates, gaps and sizes since the start or the warm-up, and feeds them to the node's own formula. */
#include "hybrid.h"

#include "network.h"

#include <math.h>
#include <string.h>

enum { FIRST_SOLUTION = 16, MOST_KINDS = 64 };
static const double GROWTH_BETWEEN_SOLUTIONS = 1.1;

struct Hybrid {
    Vertex vertex;
    QueueingNetwork network; /* lends its scratch memory */
    bool by_priority;
    OrrNodeVisit visits[MOST_KINDS];
    OrrJobKind kinds[MOST_KINDS];
    OrrTally sizes[MOST_KINDS];
    OrrTally gaps;
    OrrTime since, last_arrival;
    double next_solution; /* in arrivals */
    OrrRandom random;
};

Hybrid *hybrid_create(void *star, const OrrNodeClass *node_class, bool by_priority)
{
    Hybrid *hybrid = orr_alloc(star, 1, sizeof *hybrid);
    hybrid->vertex = (Vertex){{star, node_class}, *node_class, &hybrid->network};
    hybrid->network.lasting = hybrid->network.work = (Scratch){orr_alloc, star};
    hybrid->by_priority = by_priority;
    hybrid->random = orr_stream(star, "formula");
    return hybrid;
}

OrrNode *hybrid_node(Hybrid *hybrid)
{
    return &hybrid->vertex.node;
}

static double variance_of(const OrrTally *tally)
{
    double mean = tally->sum / tally->count, variance = tally->squares / tally->count - mean * mean;
    return variance > 1e-9 * mean * mean ? variance : 0;
}

/* Gaps whose scv is within four standard errors of 1 are taken for Poisson, which opens the exact formulas. */
static OrrJobStream measured_stream(const Hybrid *hybrid, double rate)
{
    const OrrTally *gaps = &hybrid->gaps;
    double scv = gaps->sum > 0 ? variance_of(gaps) * pow(gaps->count / gaps->sum, 2) : 1;
    bool is_poisson = hybrid->vertex.node.is_memoryless && gaps->count > 1000 && fabs(scv - 1) < 8 / sqrt(gaps->count);
    return is_poisson ? job_stream_poisson(rate) : job_stream_general(rate, scv);
}

/* A load that is measured near or above 100% makes the formula's wait endless. No queue can have grown beyond the
 * excess work so far and its fluctuation, so that is the limit. */
static void limit_waits(Hybrid *hybrid, double seconds)
{
    OrrNode *node = hybrid_node(hybrid);
    double work = 0, fluctuation = 0, servers = node->servers;
    for (const OrrNodeVisit *visit = hybrid->visits; visit < hybrid->visits + node->visits.count; visit++) {
        double square = visit->service.mean * visit->service.mean;
        work += visit->rate * seconds * visit->service.mean;
        fluctuation +=
            visit->rate * seconds * (fmin(visit->service.variance, 1e6 * square) + node->arrivals.scv * square);
    }
    double limit = fmax(work / servers - seconds, 0) + sqrt(fluctuation) / servers;
    for (OrrNodeVisit *visit = hybrid->visits; visit < hybrid->visits + node->visits.count; visit++)
        visit->time = fmin(visit->fate.wait, limit);
}

static void solve(Hybrid *hybrid, bool for_report)
{
    OrrNode *node = hybrid_node(hybrid);
    double seconds = orr_seconds(node->star, orr_now(node->star) - hybrid->since), rate = 0;
    scratch_rewind(&hybrid->network.lasting, (ScratchMark){0});
    scratch_rewind(&hybrid->network.work, (ScratchMark){0});
    for (size_t i = 0; i < node->visits.count; i++) {
        const OrrTally *sizes = &hybrid->sizes[i];
        double mean = sizes->count > 0 ? sizes->sum / sizes->count : 0;
        hybrid->kinds[i].size =
            mixture_gamma(&hybrid->network.lasting, mean > 0 ? mean * mean / variance_of(sizes) : 1, mean);
        rate += hybrid->visits[i].rate = seconds > 0 ? sizes->count / seconds : 0;
    }
    node->arrivals = measured_stream(hybrid, rate);
    hybrid->vertex.steps.prepare(node);
    hybrid->vertex.steps.solve(node, for_report);
    limit_waits(hybrid, seconds);
}

static size_t find_kind(Hybrid *hybrid, const OrrParticle *particle)
{
    OrrNode *node = hybrid_node(hybrid);
    int64_t priority = hybrid->by_priority ? particle->priority : 0;
    for (size_t i = 0; i < node->visits.count; i++)
        if (hybrid->kinds[i].job_class == particle->job_class && hybrid->kinds[i].priority == priority)
            return i;
    if (node->visits.count == MOST_KINDS)
        orr_no_formula(node->star, NULL, orr_format(node->star, "more than %d classes and priorities", MOST_KINDS));
    size_t number = node->visits.count;
    hybrid->kinds[number] = (OrrJobKind){.job_class = particle->job_class, .priority = priority};
    hybrid->visits[number] = (OrrNodeVisit){&hybrid->kinds[number], .fate = {.served = 1}};
    STAR_PUSH(node->star, node->visits, &hybrid->visits[number]);
    return number;
}

const OrrNodeVisit *hybrid_admit(Hybrid *hybrid, OrrParticle *particle, OrrOutput *dropped, OrrOutput *abandoned)
{
    OrrNode *node = hybrid_node(hybrid);
    OrrTime now = orr_now(node->star);
    size_t kind = find_kind(hybrid, particle);
    const OrrNodeVisit *visit = &hybrid->visits[kind];
    orr_tally(&hybrid->sizes[kind], particle->size);
    orr_tally(&hybrid->gaps, orr_seconds(node->star, now - hybrid->last_arrival));
    hybrid->last_arrival = now;
    if (hybrid->gaps.count >= hybrid->next_solution || !visit->kind->size.items) {
        solve(hybrid, false);
        hybrid->next_solution = fmax(hybrid->gaps.count * GROWTH_BETWEEN_SOLUTIONS, FIRST_SOLUTION);
    }
    double chance = visit->fate.lost + visit->fate.abandoned > 0 ? orr_uniform(&hybrid->random) : 1;
    if (chance >= visit->fate.lost + visit->fate.abandoned)
        return visit;
    orr_drop(node->star, chance < visit->fate.lost ? dropped : abandoned, particle);
    return NULL;
}

/* A share of the jobs waits an exponential time, as in M/M/c. Under processor sharing a job is slowed in proportion. */
double hybrid_draw_wait(Hybrid *hybrid, const OrrNodeVisit *visit, double service, const StationAnswer *answer)
{
    double wait = visit->time;
    if (wait == 0)
        return 0;
    if (hybrid->vertex.node.is_shared)
        return wait * service / visit->service.mean;
    double share = answer->wait_probability > 0 ? answer->wait_probability : 1, longest = answer->longest_wait;
    if (!(orr_uniform(&hybrid->random) < share))
        return 0;
    double mean = wait / share, drawn = orr_exponential(&hybrid->random);
    if (isinf(longest))
        return mean * drawn;
    /* The beta law of the same mean that ends where the buffer does. It tends to the exponential one. */
    return mean < longest ? -longest * expm1(-drawn * mean / (longest - mean)) : longest;
}

/* Taking a reading must not change what happens next. */
void hybrid_report(Hybrid *hybrid)
{
    OrrNode *node = hybrid_node(hybrid);
    OrrNodeVisit in_use[MOST_KINDS];
    memcpy(in_use, hybrid->visits, node->visits.count * sizeof *in_use);
    solve(hybrid, true);
    hybrid->vertex.steps.report(node);
    memcpy(hybrid->visits, in_use, node->visits.count * sizeof *in_use);
}

/* The answer in use stays until the new measurements are as many as the old. */
void hybrid_reset(Hybrid *hybrid)
{
    hybrid->next_solution = hybrid->gaps.count;
    hybrid->since = orr_now(hybrid->vertex.node.star);
    hybrid->gaps = (OrrTally){0};
    memset(hybrid->sizes, 0, sizeof hybrid->sizes);
}
