/* Rounds: each node in turn sums its incoming wires, is solved, and replaces what is on its outgoing wires. Outside a
 * loop one round is enough. In a loop, the unknowns are what is on the wires that lead back. */
#include "network.h"

#include "math/fixed_point.h"
#include "passages.h"

#include <math.h>

enum { NAMES_SHOWN = 6 };

typedef struct {
    QueueingNetwork *network;
    Vertex **vertices;
    size_t count;
    VECTOR(Edge *) feedback;
    size_t unknowns;
    ScratchMark streams;
    bool is_last;
    /* What is assumed of the feedback. A loop whose rounds bear out a Poisson stream is in product form. */
    bool is_poisson;
    OrrHistory history;
} Loop;

static bool leads_back(const Edge *edge)
{
    return edge->strands.count > 0 && edge->to->position <= edge->from->position;
}

static OrrHistory merge_histories(OrrHistory a, OrrHistory b)
{
    bool alike = a.random_stages == b.random_stages && a.fixed_age == b.fixed_age && a.percentiles == b.percentiles;
    return (OrrHistory){a.rates_exact && b.rates_exact, a.ages_exact && b.ages_exact, alike ? a.random_stages : 2,
                        a.fixed_age, alike ? a.percentiles : NULL};
}

static void gather(Vertex *vertex)
{
    OrrNode *node = &vertex->node;
    for (size_t i = 0; i < node->visits.count; i++)
        node->visits.items[i]->rate = node->visits.items[i]->injected;
    node->arrivals = job_stream_poisson(0);
    node->history = (OrrHistory){.rates_exact = true, .ages_exact = true};
    for (size_t i = 0, merged = 0; i < vertex->incoming.count; i++) {
        const Edge *edge = vertex->incoming.items[i];
        if (edge->stream.rate == 0 && !leads_back(edge))
            continue;
        for (size_t k = 0; k < edge->strands.count; k++)
            edge->strands.items[k].to->rate += edge->strands.items[k].rate;
        node->arrivals =
            merged > 0 ? job_stream_merged(&vertex->network->lasting, node->arrivals, edge->stream) : edge->stream;
        node->history = merged > 0 ? merge_histories(node->history, edge->history) : edge->history;
        merged++;
    }
    if (vertex->traits & TRAIT_UNSETTLED)
        node->history.rates_exact = node->history.ages_exact = false;
}

/* The share of every kind that takes the edge; NaN if they differ. One visit's strands stand together. */
static double common_share(const Edge *edge)
{
    const Strand *strands = edge->strands.items;
    double common = NAN;
    size_t visits = 0;
    for (size_t first = 0, end = 0; first < edge->strands.count; first = end) {
        double share = 0;
        for (; end < edge->strands.count && strands[end].from == strands[first].from; end++)
            share += strands[end].share;
        if (end > first + 1 && fabs(share - 1) < 1e-12) /* the chances of its new classes */
            share = 1;
        if (visits++ > 0 && share != common)
            return NAN;
        common = share;
    }
    return visits == edge->from->node.visits.count ? common : NAN;
}

/* The pieces of a job have its size, where the jobs of any other batch each draw their own. */
static OrrJobStream in_batches(Vertex *fork, OrrJobStream stream, double pieces)
{
    OrrMixture size = mixture_gamma(&fork->network->lasting, INFINITY, pieces);
    stream = job_stream_batched(&fork->network->lasting, stream, &size);
    for (size_t i = 0; pieces > 1 && i < fork->node.visits.count; i++)
        if (fork->node.visits.items[i]->kind->size.variance > 0)
            stream.shape = ORR_GENERAL;
    return stream;
}

static void send_on(Vertex *vertex, Edge *edge)
{
    double rate = 0, share = common_share(edge);
    bool by_chance = !isnan(share);
    for (size_t i = 0; i < edge->strands.count; i++) {
        Strand *strand = &edge->strands.items[i];
        const OrrNodeVisit *visit = strand->from;
        strand->rate = visit->rate * exit_share(&visit->fate, edge->exit) * strand->share;
        rate += strand->rate;
    }
    const OrrJobStream *whole = edge->exit == EXIT_SERVED ? &vertex->node.departures : &vertex->node.arrivals;
    if (edge->exit != EXIT_SERVED || !by_chance)
        edge->stream = job_stream_sorted(*whole, whole->rate > 0 ? fmin(rate / whole->rate, 1) : 1);
    else if (vertex->role == ROLE_FORK)
        edge->stream = in_batches(vertex, *whole, share);
    else if (vertex->steps.takes_turns)
        edge->stream = job_stream_dealt(&vertex->network->lasting, *whole, round(1 / share));
    else
        edge->stream = job_stream_thinned(&vertex->network->lasting, *whole, share);
    edge->stream.rate = rate;
    edge->stream.has_sibling |= edge->is_copy || vertex->role == ROLE_FORK;
    edge->history = vertex->node.onward;
    /* Turns and kinds depend on what went before, and so may a job's age. */
    bool is_choosy = edge->exit != EXIT_SERVED || !by_chance || (vertex->steps.takes_turns && vertex->node.in_loop);
    if (is_choosy && edge->history.random_stages > 0) {
        edge->history.random_stages = 2;
        edge->history.percentiles = NULL;
    }
    if (edge->exit != EXIT_SERVED) {
        edge->stream.shape = ORR_GENERAL;
        edge->history = (OrrHistory){vertex->node.onward.rates_exact, false, 2};
    }
}

static bool takes_time(const OrrNode *node)
{
    for (size_t i = 0; i < node->visits.count; i++)
        if (node->visits.items[i]->time > 0)
            return true;
    return false;
}

/* Turns that fall into step with their jobs send each kind, or each place in a batch, its own way. */
static void doubt_turns(Vertex *vertex)
{
    OrrNode *node = &vertex->node;
    if (!(vertex->traits & TRAIT_TURNS) || !(vertex->traits & TRAIT_RHYTHM))
        return;
    node->onward.rates_exact &= node->visits.count == 1;
    node->onward.ages_exact &= node->onward.rates_exact && node->onward.random_stages == 0;
}

static void solve_vertex(Vertex *vertex, bool is_last)
{
    OrrNode *node = &vertex->node;
    gather(vertex);
    node->departures = node->arrivals;
    node->onward = node->history;
    vertex->has_told_stage = false;
    ScratchMark mark = vertex->network->work.top;
    if (vertex->steps.solve)
        vertex->steps.solve(node, is_last);
    scratch_rewind(&vertex->network->work, mark);
    if (!vertex->has_told_stage && takes_time(node))
        orr_add_stage(node, NAN, NULL);
    if (node->is_closed && vertex->feeds_mixed) /* the product form holds, so the open jobs act as if they were */
        node->departures = job_stream_poisson(node->departures.rate);
    if (vertex->role == ROLE_RELEASE)
        node->departures = job_stream_general(node->departures.rate, node->departures.scv);
    doubt_turns(vertex);
    for (size_t i = 0; i < vertex->edges.count; i++)
        if (vertex->edges.items[i].strands.count > 0)
            send_on(vertex, &vertex->edges.items[i]);
}

static void age_vertex(Vertex *vertex)
{
    for (size_t i = 0; i < vertex->node.visits.count; i++)
        vertex->node.visits.items[i]->age = 0;
    for (size_t i = 0; i < vertex->incoming.count; i++) {
        const Edge *edge = vertex->incoming.items[i];
        for (size_t k = 0; k < edge->strands.count; k++)
            edge->strands.items[k].to->age += edge->strands.items[k].age;
    }
    for (size_t i = 0; i < vertex->edges.count; i++) {
        Edge *edge = &vertex->edges.items[i];
        for (size_t k = 0; k < edge->strands.count; k++) {
            Strand *strand = &edge->strands.items[k];
            const OrrNodeVisit *visit = strand->from;
            const OrrFate *fate = &visit->fate;
            double stay = edge->exit == EXIT_SERVED ? visit->time
                          : edge->exit == EXIT_LOST ? 0
                                                    : (fate->queue_time - fate->wait * fate->served) / fate->abandoned;
            bool ages = strand->rate > 0 && !visit->kind->circulates;
            strand->age = ages ? strand->rate * (visit->age / visit->rate + stay) : 0;
        }
    }
}

/* Jobs that circulate for ever have no source to set their rate, so it is held at their anchor. */
static double rate_fed_back(const Strand *strand)
{
    const ClosedChain *chain = outermost_chain(strand->from->kind);
    return chain && chain->anchor == strand ? chain->throughput : strand->rate;
}

/* The unknowns are each strand's rate, then the edge's scv. */
static void flow_round(void *context, const double *values, double *results)
{
    Loop *loop = context;
    scratch_rewind(&loop->network->lasting, loop->streams);
    for (size_t i = 0; i < loop->feedback.count; i++) {
        Edge *edge = loop->feedback.items[i];
        double rate = 0;
        for (size_t k = 0; k < edge->strands.count; k++)
            rate += edge->strands.items[k].rate = *values++;
        edge->stream = loop->is_poisson ? job_stream_poisson(rate) : job_stream_general(rate, *values);
        edge->history = loop->history;
        values++;
    }
    for (size_t i = 0; i < loop->count; i++)
        solve_vertex(loop->vertices[i], loop->is_last);
    for (size_t i = 0; i < loop->feedback.count; i++) {
        const Edge *edge = loop->feedback.items[i];
        for (size_t k = 0; k < edge->strands.count; k++)
            *results++ = rate_fed_back(&edge->strands.items[k]);
        *results++ = edge->from->node.is_closed ? 1 : edge->stream.scv;
    }
}

static void age_round(void *context, const double *values, double *results)
{
    Loop *loop = context;
    for (size_t i = 0; i < loop->feedback.count; i++)
        for (size_t k = 0; k < loop->feedback.items[i]->strands.count; k++)
            loop->feedback.items[i]->strands.items[k].age = *values++;
    for (size_t i = 0; i < loop->count; i++)
        age_vertex(loop->vertices[i]);
    for (size_t i = 0; i < loop->feedback.count; i++)
        for (size_t k = 0; k < loop->feedback.items[i]->strands.count; k++)
            *results++ = loop->feedback.items[i]->strands.items[k].age;
}

/* Drops the assumptions that the last round did not bear out. False if there were none. */
static bool revise_assumptions(Loop *loop)
{
    bool was_poisson = loop->is_poisson;
    OrrHistory before = loop->history;
    for (size_t i = 0; i < loop->feedback.count; i++) {
        const Edge *edge = loop->feedback.items[i];
        loop->is_poisson &= edge->stream.shape == ORR_POISSON && !edge->stream.has_sibling;
        loop->history = merge_histories(loop->history, edge->history);
    }
    return loop->is_poisson != was_poisson || loop->history.rates_exact != before.rates_exact ||
           loop->history.ages_exact != before.ages_exact;
}

static void settle(Loop *loop, Round *round, double *values, size_t count)
{
    if (fixed_point_find(&loop->network->work, round, loop, values, count))
        return;
    void *star = loop->vertices[0]->node.star;
    const char *names = orr_path(star);
    for (size_t i = 1; i < loop->count && i <= NAMES_SHOWN; i++)
        names = orr_format(star, "%s, %s", names, i < NAMES_SHOWN ? orr_path(loop->vertices[i]->node.star) : "...");
    orr_fail_as(star, "wrong-method", NULL,
                "the flows do not settle in the loop through %s; give its jobs a way out, or use simulation", names);
}

static void solve_loop(Loop *loop, bool is_last)
{
    for (size_t i = 0; i < loop->count; i++) {
        for (size_t k = 0; k < loop->vertices[i]->edges.count; k++) {
            Edge *edge = &loop->vertices[i]->edges.items[k];
            if (leads_back(edge)) {
                STAR_PUSH(edge->from->node.star, loop->feedback, edge);
                loop->unknowns += edge->strands.count + 1;
            }
        }
    }
    double *values = scratch_numbers(&loop->network->work, loop->unknowns);
    double *results = scratch_numbers(&loop->network->work, loop->unknowns);
    flow_round(loop, values, results);
    revise_assumptions(loop);
    do
        settle(loop, flow_round, values, loop->unknowns);
    while (revise_assumptions(loop));
    if (!is_last)
        return;
    loop->is_last = true;
    flow_round(loop, values, results);
    size_t strands = loop->unknowns - loop->feedback.count;
    settle(loop, age_round, scratch_numbers(&loop->network->work, strands), strands);
}

void network_run_rounds(QueueingNetwork *network, const size_t *ends, bool is_last)
{
    for (size_t first = 0; first < network->vertices.count; first = ends[first]) {
        Vertex **vertices = network->vertices.items + first;
        if (!vertices[0]->node.in_loop) {
            solve_vertex(vertices[0], is_last);
            age_vertex(vertices[0]);
            continue;
        }
        ScratchMark mark = network->work.top;
        Loop loop = {network,
                     vertices,
                     ends[first] - first,
                     .streams = network->lasting.top,
                     .is_poisson = true,
                     .history = {.rates_exact = true, .ages_exact = true, .random_stages = 2}};
        solve_loop(&loop, is_last);
        scratch_rewind(&network->work, mark);
    }
}
