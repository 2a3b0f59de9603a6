#include "forks.h"

#include "passages.h"
#include "theory/queues/job_stream.h"
#include "visit_sums.h"

void fork_declare(OrrNode *node, size_t copies)
{
    vertex_of(node)->role = ROLE_FORK;
    vertex_of(node)->pieces = copies;
    node_add_trait(node, TRAIT_RHYTHM);
}

void join_declare(OrrNode *node, size_t quorum)
{
    vertex_of(node)->role = ROLE_JOIN;
    vertex_of(node)->pieces = quorum;
}

double fork_pieces(const Edge *edge)
{
    const Vertex *fork = edge->from;
    if (edge->is_copy)
        orr_no_formula(fork->node.star, NULL, "a Fork with several wires at one output");
    size_t edges = 0;
    for (const Edge *other = fork->edges.items; other < fork->edges.items + fork->edges.count; other++) {
        if (other->to == edge->to && other < edge)
            return 0;
        edges += other->to == edge->to;
    }
    return (double)(edges * fork->pieces);
}

static size_t all_pieces(const Stop *fork)
{
    size_t pieces = 0;
    for (size_t i = 0; i < fork->passages.count; i++)
        pieces += fork->passages.items[i]->pieces;
    return pieces;
}

static bool waits_for_all(const Stop *fork)
{
    return fork->join->pieces == 0 || fork->join->pieces == all_pieces(fork);
}

/* ---- Times ---- */

/* Pieces that all pass one server in order end one after another. Gives the slowest such stop, or NULL. */
static const Stop *common_server(const Passage *branch)
{
    const Stop *slowest = NULL;
    for (size_t i = 0; branch->pieces > 1 && i < branch->stops.count; i++) {
        const Stop *stop = branch->stops.items[i];
        const OrrNode *node = &stop->vertex->node;
        bool takes_all = stop->visit.rate > 0.999 * (double)branch->pieces * branch->gate->visit.rate;
        if (node->servers == 1 && !node->is_shared && takes_all &&
            stop->visit.service.mean > (slowest ? slowest->visit.service.mean : 0))
            slowest = stop;
    }
    return slowest;
}

/* The time of the first or last of them. An open station has taken a piece's siblings for jobs like any others. */
static double time_in_turn(const Stop *server, const PieceTime *time, bool is_last)
{
    Sums sums = sum_visits(&server->vertex->node, ALL_CLASSES);
    double siblings = (double)time->count - 1, own = server->visit.service.mean;
    double first = time->mean - siblings / 2 * (server->visit.kind->chain ? own : sums.busy / sums.served);
    return fmax(first, 0) + (is_last ? siblings * own : 0);
}

/* When so many pieces of a job have ended. `times` and `chances` are by branch. */
static double time_of_rank(const Stop *fork, const PieceTime *times, size_t rank, double *chances)
{
    Scratch *scratch = &fork->vertex->network->work;
    size_t count = fork->passages.count, all = all_pieces(fork), left_out = 0;
    PieceTime *pieces = scratch_take(scratch, count, sizeof *pieces);
    for (size_t i = 0; i < count; i++) {
        pieces[i] = times[i];
        const Stop *server = common_server(fork->passages.items[i]);
        if (!server || (rank > 1 && rank < all))
            continue;
        pieces[i].mean = time_in_turn(server, &times[i], rank == all);
        pieces[i].count = 1;
        left_out += times[i].count - 1;
    }
    return finishing_time(scratch, pieces, count, rank == all ? all - left_out : rank, chances);
}

static PieceTime *branch_times(const Stop *fork)
{
    PieceTime *times = scratch_take(&fork->vertex->network->work, fork->passages.count, sizeof *times);
    for (size_t i = 0; i < fork->passages.count; i++)
        times[i] = passage_time(fork->passages.items[i]);
    return times;
}

/* Each piece is as old as its job when it leaves, so one that misses a quorum takes a negative time. */
static void set_join_times(const Stop *fork, const PieceTime *times, double whole)
{
    double wait = isinf(whole) ? INFINITY : fmax(whole - time_of_rank(fork, times, 1, NULL), 0);
    for (size_t i = 0; i < fork->passages.count; i++) {
        const Passage *branch = fork->passages.items[i];
        for (size_t k = 0; k < branch->ends.count; k++) {
            branch->ends.items[k]->visit.time = isinf(whole) ? INFINITY : whole - times[i].mean;
            branch->ends.items[k]->visit.fate.wait = wait;
        }
    }
}

/* ---- Open networks ---- */

static bool is_overloaded(const Stop *fork)
{
    for (size_t i = 0; i < fork->passages.count; i++)
        for (size_t k = 0; k < fork->passages.items[i]->stops.count; k++) {
            const Stop *stop = fork->passages.items[i]->stops.items[k];
            if (stop->vertex != fork->join && stop->visit.rate > 0 && isinf(stop->visit.time))
                return true;
        }
    return false;
}

static double rate_at_end(const Passage *branch)
{
    double rate = 0;
    for (size_t k = 0; k < branch->ends.count; k++)
        rate += branch->ends.items[k]->visit.rate;
    return rate;
}

/* One piece of each job goes on. Under overload the slowest branch sets the pace. */
static void pass_jobs_on(const Stop *fork, bool is_slowed)
{
    OrrHistory *onward = &fork->join->node.onward;
    double arriving = 0, slowest = INFINITY;
    for (size_t i = 0; i < fork->passages.count; i++) {
        arriving += rate_at_end(fork->passages.items[i]);
        slowest = fmin(slowest, rate_at_end(fork->passages.items[i]) / (double)fork->passages.items[i]->pieces);
    }
    for (size_t i = 0; i < fork->passages.count; i++) {
        for (size_t k = 0; k < fork->passages.items[i]->ends.count; k++) {
            OrrNodeVisit *end = &fork->passages.items[i]->ends.items[k]->visit;
            end->fate.served = is_slowed && arriving > 0 ? slowest / arriving : 1 / (double)all_pieces(fork);
            /* The job takes the class of whichever piece ends it. */
            onward->rates_exact &= !is_slowed && end->kind->job_class == fork->visit.kind->job_class;
        }
    }
}

static void check_pieces(const Stop *fork, bool is_slowed)
{
    void *star = fork->join->node.star;
    if (fork->join->pieces > all_pieces(fork))
        orr_fail_as(star, "unexpected-job", "quorum", "the 'quorum' is %zu, but a job comes in only %zu pieces",
                    fork->join->pieces, all_pieces(fork));
    if (!waits_for_all(fork) && (is_slowed || fork->visit.kind->chain))
        orr_no_formula(star, "quorum", "a 'quorum' in a closed network or a pool, or after an overloaded station");
    for (size_t i = 0; i < fork->passages.count; i++) {
        const Passage *branch = fork->passages.items[i];
        double sent = fork->visit.rate * (double)branch->pieces;
        if (branch->ends.count == 0 || (!is_slowed && fabs(rate_at_end(branch) - sent) > 1e-6 * sent))
            orr_no_formula(star, NULL, "pieces that are lost or copied on their way to the Join");
    }
}

void join_solve(OrrNode *node, bool is_last_round)
{
    const Vertex *join = vertex_of(node);
    double scv = 1;
    for (size_t i = 0; i < join->forks.count; i++) {
        const Stop *fork = join->forks.items[i];
        bool is_slowed = is_overloaded(fork);
        pass_jobs_on(fork, is_slowed);
        scv = fmax(scv, fork->vertex->node.arrivals.scv);
        if (is_last_round)
            check_pieces(fork, is_slowed);
        if (!is_last_round || fork->visit.kind->chain || fork->visit.rate == 0)
            continue;
        const PieceTime *times = is_slowed ? NULL : branch_times(fork);
        size_t rank = join->pieces ? join->pieces : all_pieces(fork);
        set_join_times(fork, times, is_slowed ? INFINITY : time_of_rank(fork, times, rank, NULL));
    }
    node->departures = job_stream_general(sum_visits(node, ALL_CLASSES).served, fmin(node->arrivals.scv, scv));
    node->departures.has_sibling = node->arrivals.has_sibling;
    node->onward.ages_exact = false;
    orr_add_stage(node, NAN, NULL);
    orr_add_stage(node, NAN, NULL);
}

/* ---- Closed networks ---- */

double fork_weight(const OrrJobKind *kind)
{
    double weight = 1;
    for (const Passage *branch = kind->passage; is_branch(branch); branch = passage_around(branch))
        weight *= branch->weight;
    return weight;
}

double fork_sibling_wait(const OrrNode *node, const OrrNodeVisit *visit)
{
    const Passage *branch = visit->kind->passage;
    if (!is_branch(branch) || visit->rate == 0)
        return 0;
    double pieces = fmin(visit->rate / branch->gate->visit.rate, (double)branch->pieces);
    double excess = fmax(pieces - node->servers, 0);
    return visit->service.mean * excess * (excess + 1) / (2 * pieces * node->servers);
}

/* A branch counts by its chance to be the last, so that the job's time grows with it as it should. */
static double reweigh(const Stop *fork, double step)
{
    size_t count = fork->passages.count;
    const PieceTime *times = branch_times(fork);
    double *chances = scratch_numbers(&fork->vertex->network->work, count), counted = 0, likely = 0, distance = 0;
    double whole = time_of_rank(fork, times, all_pieces(fork), chances);
    for (size_t i = 0; i < count; i++) {
        counted += fork->passages.items[i]->weight * (double)times[i].count * times[i].mean;
        likely += chances[i] * times[i].mean;
    }
    set_join_times(fork, times, counted);
    for (size_t i = 0; likely > 0 && i < count; i++) {
        Passage *branch = fork->passages.items[i];
        double change = chances[i] * whole / likely / (double)branch->pieces - branch->weight;
        distance += fabs(change) * (double)branch->pieces * times[i].mean / whole;
        branch->weight += step * change;
    }
    return distance;
}

double forks_reweigh(const ChainGroup *group, double step)
{
    double distance = 0;
    /* Inner forks come first, as they were reached later. */
    for (size_t i = group->forks.count; i-- > 0;)
        if (group->forks.items[i]->visit.rate > 0)
            distance = fmax(distance, reweigh(group->forks.items[i], step));
    return distance;
}
