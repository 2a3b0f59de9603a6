#include "passages.h"

#include "pools.h"
#include "theory/queues/gamma_mixture.h"
#include "visit_sums.h"

enum { MOST_DEPTH = 8, MOST_PASSAGES = 5000, MOST_SWEEPS = 100000 };

/* ---- Kinds ---- */

ClosedChain *outermost_chain(const OrrJobKind *kind)
{
    while (kind->passage)
        kind = kind->passage->gate->visit.kind;
    return kind->chain;
}

static OrrJobKind enter(Stop *gate, OrrJobKind kind, size_t pieces)
{
    Vertex *vertex = gate->vertex;
    size_t depth = 1;
    for (const Passage *outer = kind.passage; outer; outer = passage_around(outer))
        if (outer->gate->vertex == vertex || ++depth > MOST_DEPTH)
            orr_no_formula(vertex->node.star, NULL,
                           orr_format(vertex->node.star, "forks and pools that lie within themselves, or over %d deep",
                                      MOST_DEPTH));
    if (++vertex->network->passage_count > MOST_PASSAGES)
        orr_no_formula(vertex->node.star, NULL,
                       orr_format(vertex->node.star, "over %d ways into branches and pools", MOST_PASSAGES));
    if (outermost_chain(&kind) && outermost_chain(&kind)->requests)
        orr_no_formula(vertex->node.star, NULL, "a Fork or a pool in the back end of web servers");
    Passage *passage = orr_alloc(vertex->node.star, 1, sizeof *passage);
    *passage = (Passage){gate, pieces, .weight = 1};
    STAR_PUSH(vertex->node.star, gate->passages, passage);
    kind.passage = passage;
    kind.chain = vertex->pool ? &vertex->pool->chain : kind.chain;
    kind.population = vertex->pool ? vertex->pool->units : kind.population * pieces;
    return kind;
}

static OrrJobKind leave(OrrJobKind kind)
{
    OrrJobKind outer = *kind.passage->gate->visit.kind;
    outer.job_class = kind.job_class;
    return outer;
}

static const PoolModel *innermost_pool(const OrrJobKind *kind)
{
    return kind->passage ? kind->passage->gate->vertex->pool : NULL;
}

/* As a job's end does. */
static OrrJobKind give_resources_back(OrrJobKind kind)
{
    while (innermost_pool(&kind) && innermost_pool(&kind)->is_resource)
        kind = leave(kind);
    return kind;
}

OrrJobKind passage_kind_released(const Vertex *vertex, const OrrJobKind *kind)
{
    return vertex->lender ? leave(*kind) : give_resources_back(*kind);
}

const OrrJobKind *passage_kind_after(Stop *from, const Edge *edge, const OrrJobKind *kind, double pieces)
{
    NodeRole role = edge->exit == EXIT_SERVED ? from->vertex->role : ROLE_NONE;
    bool ends = edge->to->edges.count == 0 && edge->to->role == ROLE_NONE;
    if (role == ROLE_NONE && !(ends && kind->passage))
        return kind;
    OrrJobKind changed = role == ROLE_FORK || role == ROLE_POOL ? enter(from, *kind, (size_t)pieces)
                         : role == ROLE_JOIN                    ? leave(*kind)
                         : role == ROLE_RELEASE                 ? passage_kind_released(from->vertex, kind)
                                                                : *kind;
    if (ends)
        changed = give_resources_back(changed);
    if (outermost_chain(kind))
        outermost_chain(kind)->changes_kind = true;
    return network_kind(from->vertex->network, &changed);
}

static void check_release(const Stop *stop)
{
    const Vertex *vertex = stop->vertex;
    const PoolModel *pool = innermost_pool(stop->visit.kind);
    bool is_sound = !vertex->lender || (pool && vertex_of(pool->station->node)->lender == vertex->lender);
    for (const Passage *left = give_resources_back(*stop->visit.kind).passage; left && !vertex->lender;
         left = passage_around(left))
        is_sound &= is_branch(left) || !left->gate->vertex->pool->is_resource;
    if (!is_sound)
        orr_no_formula(vertex->node.star, NULL,
                       "a job that gives back a unit which it has not taken itself, or not taken last");
}

static void add_end(Stop *stop)
{
    Vertex *join = stop->vertex;
    Passage *branch = stop->visit.kind->passage;
    if (!is_branch(branch))
        orr_no_formula(join->node.star, NULL,
                       "a Join of jobs that are no pieces, or hold units taken since their Fork");
    if (branch->gate->join && branch->gate->join != join)
        orr_no_formula(join->node.star, NULL, "a Fork whose pieces go to several Joins");
    if (!branch->gate->join)
        STAR_PUSH(join->node.star, join->forks, branch->gate);
    branch->gate->join = join;
    STAR_PUSH(join->node.star, branch->ends, stop);
}

void passage_add_stop(Stop *stop)
{
    if (stop->vertex->role == ROLE_RELEASE)
        check_release(stop);
    if (stop->vertex->role == ROLE_JOIN)
        add_end(stop);
    for (Passage *passage = stop->visit.kind->passage; passage; passage = passage->gate->visit.kind->passage)
        STAR_PUSH(stop->vertex->node.star, passage->stops, stop);
}

void passage_add_way(Stop *from, Stop *to, Exit exit, double share)
{
    if (from->visit.kind->passage)
        STAR_PUSH(from->vertex->node.star, from->ways, (StopWay){to, exit, share});
}

/* ---- Times ---- */

/* The variance of a wait, as if the jobs that it is for were geometric in number. */
static double wait_variance(const OrrNode *node, const OrrNodeVisit *visit, const Sums *sums, double room)
{
    double wait = visit->fate.wait, scv = mixture_scv(&visit->service), delayed = wait / (wait + visit->service.mean);
    if (node->is_shared)
        return pow(wait + visit->service.mean, 2) * delayed / (2 - delayed) * (1 + scv) * room * room;
    double step = (1 + scv) / 2 * sums->busy / sums->served / node->servers;
    if (node->is_closed)
        return wait * step + wait * (wait + step) * room * room;
    return wait * (2 * fmax(step / fmax(1 - sums->busy / node->servers, 1e-9), wait + step) - wait);
}

/* The share of a node's jobs that are pieces from the same Fork as a visit's. */
static double sibling_share(const OrrNode *node, const OrrNodeVisit *visit, const Sums *sums)
{
    double rate = 0;
    for (size_t i = 0; i < node->visits.count; i++) {
        const Passage *passage = node->visits.items[i]->kind->passage;
        if (is_branch(passage) && passage->gate->vertex == visit->kind->passage->gate->vertex)
            rate += node->visits.items[i]->rate;
    }
    return rate / sums->arriving;
}

/* Branches get their jobs at the same instants, so their waits move together as far as they come from the arrivals: by
 * half in heavy traffic if all is exponential, and wholly if service is fixed. In between it is chosen to follow Nelson
 * and Tantawi's (12 - load) / 8 for two M/M/1 queues. */
static PieceTime stay_at(const Stop *stop)
{
    const OrrNode *node = &stop->vertex->node;
    const OrrNodeVisit *visit = &stop->visit;
    double wait = visit->fate.wait, service = visit->service.mean;
    PieceTime stay = {visit->time, stop->vertex->role == ROLE_NONE && visit->time > 0 ? visit->service.variance : 0};
    if (isinf(node->servers) || !(wait > 0) || visit->rate == 0)
        return stay;
    Sums sums = sum_visits(node, ALL_CLASSES);
    double ahead = sums.busy > 0 ? wait * node->servers * sums.served / sums.busy : 0;
    const ClosedChain *chain = visit->kind->chain;
    double most =
        node_most_jobs(node) * (chain && chain->pool ? (double)chain->customers / (double)chain->pool->units : 1);
    double room = fmax(1 - ahead / fmax(most - 1, 1), 0); /* for more jobs to be ahead than usual */
    /* Within a burst, jobs come much as they do in a Poisson stream. */
    double arrivals = node->is_closed ? 1 : fmin(node->arrivals.scv, pow(node->arrivals.scv, 0.2));
    double variance = wait_variance(node, visit, &sums, room);
    double common = arrivals / fmax(arrivals + mixture_scv(&visit->service), 1e-9);
    common *= fmax(1 - 2 * (1 - common) * (1 - room), 0) * sibling_share(node, visit, &sums) /
              (1 + 2 * (1 - common) * service / (wait + service));
    if (node->is_shared && service > 0)
        stay.variance *= pow(1 + wait / service, 2);
    return (PieceTime){stay.mean, stay.variance + variance, common * variance};
}

/* Of a fork within the passage, one piece is followed. The time at its Join makes up for the others. */
static double way_chance(const Stop *stop, const StopWay *way)
{
    double pieces = 0;
    for (size_t i = 0; stop->vertex->role == ROLE_FORK && i < stop->passages.count; i++)
        pieces += (double)stop->passages.items[i]->pieces;
    if (stop->vertex->role == ROLE_JOIN)
        return way->exit == EXIT_SERVED ? way->share : 0;
    return exit_share(&stop->visit.fate, way->exit) * way->share / fmax(pieces, 1);
}

static TimeLeft time_left(const Stop *stop, const PieceTime *stay)
{
    double served = stop->vertex->role == ROLE_JOIN ? 1 : stop->visit.fate.served;
    TimeLeft left = {served * stay->mean, served * (stay->variance + stay->mean * stay->mean),
                     served * stay->shared_variance};
    for (const StopWay *way = stop->ways.items; way && way < stop->ways.items + stop->ways.count; way++) {
        double chance = way_chance(stop, way), here = way->exit == EXIT_SERVED ? stay->mean : 0;
        const TimeLeft *then = &way->to->left;
        left.mean += chance * then->mean;
        left.square += chance * (then->square + 2 * here * then->mean);
        left.shared_variance += chance * then->shared_variance;
    }
    return left;
}

/* False once they have settled. */
static bool sweep_back(const Passage *passage, const PieceTime *stays)
{
    bool has_moved = false;
    for (size_t i = passage->stops.count; i-- > 0;) {
        Stop *stop = passage->stops.items[i];
        if (stop->vertex->role == ROLE_JOIN && stop->visit.kind->passage == passage)
            continue;
        TimeLeft left = time_left(stop, &stays[i]);
        has_moved |= fabs(left.square - stop->left.square) > 1e-12 * left.square;
        stop->left = left;
    }
    return has_moved;
}

PieceTime passage_time(const Passage *passage)
{
    Scratch *scratch = &passage->gate->vertex->network->work;
    ScratchMark mark = scratch->top;
    PieceTime *stays = scratch_take(scratch, passage->stops.count, sizeof *stays);
    for (size_t i = 0; i < passage->stops.count; i++) {
        const Stop *stop = passage->stops.items[i];
        stays[i] = stop->visit.rate > 0 ? stay_at(stop) : (PieceTime){0};
        if (!isfinite(stays[i].variance))
            orr_no_formula(stop->vertex->node.star, NULL, "a time of infinite variance within a fork or a pool");
    }
    for (size_t sweeps = 0; sweep_back(passage, stays); sweeps++)
        if (sweeps == MOST_SWEEPS)
            orr_no_formula(passage->gate->vertex->node.star, NULL,
                           "jobs that go round so often within a fork or a pool");
    TimeLeft whole = passage->stops.count ? passage->stops.items[0]->left : (TimeLeft){0};
    for (size_t i = 0; i < passage->stops.count; i++)
        passage->stops.items[i]->left = (TimeLeft){0};
    scratch_rewind(scratch, mark);
    return (PieceTime){whole.mean, fmax(whole.square - whole.mean * whole.mean, 0), whole.shared_variance,
                       passage->pieces};
}
