/* After Fortz and Thorup: a move changes one cost, often by just enough to tie two paths, and is judged by a convex
 * penalty on every arc's load. Here the penalty is a high power of the utilization, since the aim is the highest one,
 * and the search leaves local minima by annealing, in rounds that each start from the best costs so far. A last
 * round keeps the loads, and takes back the detours and the odd costs that they do not need. */
#include "network/cost_search.h"

#include "math/random.h"

enum { USUAL_COST = 10, HIGHEST_COST = 1000, TRIES_FOR_AN_ARC = 1500, SEARCH_ROUNDS = 6 };
typedef enum { START_AS_IT_IS, START_SCALED, START_BY_RATE, START_BY_HOPS, START_COUNT } StartingCosts;
static const double usual_work = 3e7;

/* How a set of costs does. */
typedef struct {
    double highest;
    double spread; /* the sum of eighth powers, which decides between equal highest loads */
    double penalty;
    double in_flight;           /* the bits on all lines with no outage, which goes with the mean delay */
    double *by_outage, *by_arc; /* the same penalty */
} CostScore;

struct CostSearch {
    Offered *offered;
    LiveRoutes *routes;
    Outages outages;
    const Network *network;
    const Neighbours *entering, *leaving;
    const double *costs;
    Stream stream;
    uint64_t tries;
    double most_tries, most_work, scoring_work;

    int round;
    int squarings; /* of the eighth power, for the penalty */
    double unit;   /* of utilization, which keeps the powers in range */
    CostScore current, trial;
    size_t *order; /* of the outages: those with the highest penalty come early */

    ArcCost *first, *best, *start;
    double *plain;     /* the first costs, as whole numbers */
    double tidy_limit; /* on the penalty in the last round */
    double first_highest, best_highest, best_spread;
};

/* ---- Scores ---- */

static double score_outage(CostSearch *self, const FailureCase *outage)
{
    Offered *offered = self->offered;
    CostScore *score = &self->trial;
    double penalty = 0, scale = 1 / self->unit;
    offered_begin(offered, outage);
    for (size_t arc = 0; arc < self->network->arc_count; arc++)
        for (size_t k = 0; k < offered->periods.count; k++) {
            double utilization = offered_utilization(offered, arc, k), power = utilization * scale;
            score->highest = utilization > score->highest ? utilization : score->highest;
            for (int i = 0; i < 3; i++)
                power *= power;
            score->spread += power;
            for (int i = 0; i < self->squarings; i++)
                power = power > 1e-100 ? power * power : 0;
            score->by_arc[arc] += power;
            penalty += power;
            score->in_flight += outage->name ? 0 : offered_ip(offered, arc, k) * self->network->arcs[arc].delay;
        }
    offered_end(offered);
    self->scoring_work += 0.06 * (double)(self->network->arc_count * offered->periods.count);
    return penalty;
}

/* Scores the present costs as `trial`. It gives up if the penalty would pass the limit even with the remaining outages
 * a fifth better than they are now. */
static bool score_within(CostSearch *self, double limit)
{
    CostScore *score = &self->trial;
    *score = (CostScore){.by_outage = score->by_outage, .by_arc = score->by_arc};
    memset(score->by_arc, 0, self->network->arc_count * sizeof(double));
    double remaining = self->current.penalty;
    for (size_t i = 0; i < self->outages.count; i++) {
        size_t outage = self->order[i];
        score->penalty += score->by_outage[outage] = score_outage(self, &self->outages.items[outage]);
        remaining -= self->current.by_outage[outage];
        if (score->penalty + 0.8 * fmax(remaining, 0) > limit)
            return false;
    }
    return true;
}

static void copy_costs(const CostSearch *self, ArcCost *copy)
{
    for (size_t arc = 0; arc < self->network->arc_count; arc++)
        copy[arc] = (ArcCost){arc, self->costs[arc]};
}

static bool is_lower(double value, double other)
{
    return value < other * (1 - 1e-9);
}

static void accept_trial(CostSearch *self)
{
    CostScore score = self->trial;
    self->trial = self->current;
    self->current = score;
    live_routes_keep(self->routes);
    for (size_t i = 1; i < self->outages.count; i++)
        for (size_t k = i; k > 0 && score.by_outage[self->order[k]] > score.by_outage[self->order[k - 1]]; k--) {
            size_t outage = self->order[k];
            self->order[k] = self->order[k - 1];
            self->order[k - 1] = outage;
        }
    if (self->round == SEARCH_ROUNDS || is_lower(score.highest, self->best_highest) ||
        (!is_lower(self->best_highest, score.highest) && is_lower(score.spread, self->best_spread))) {
        self->best_highest = score.highest;
        self->best_spread = score.spread;
        copy_costs(self, self->best);
    }
}

static void move_to(CostSearch *self, const ArcCost *costs)
{
    live_routes_change(self->routes, costs, self->network->arc_count);
    score_within(self, INFINITY);
    accept_trial(self);
}

/* ---- Starts ---- */

static double whole_cost(double cost)
{
    return fmin(fmax(round(cost), 1), HIGHEST_COST);
}

static void try_start(CostSearch *self, StartingCosts start)
{
    const Network *network = self->network;
    if (start == START_AS_IT_IS) {
        score_within(self, INFINITY);
        self->first_highest = self->trial.highest;
        self->unit = self->first_highest > 0 ? self->first_highest : 1;
        return;
    }
    double mean = 0, fastest = 0;
    for (size_t arc = 0; arc < network->arc_count; arc++)
        if (!network->arcs[arc].down) {
            mean += self->first[arc].cost / (double)network->arc_count;
            fastest = fmax(fastest, network->arcs[arc].rate);
        }
    for (size_t arc = 0; arc < network->arc_count; arc++) {
        double relative = start == START_SCALED    ? 2 * self->first[arc].cost / mean
                          : start == START_BY_RATE ? fastest / network->arcs[arc].rate
                                                   : 1;
        self->start[arc] = (ArcCost){arc, network->arcs[arc].down ? INFINITY : whole_cost(USUAL_COST * relative)};
        self->plain[arc] = start == START_SCALED ? self->start[arc].cost : self->plain[arc];
    }
    move_to(self, self->start);
}

/* ---- Moves ---- */

static size_t draw_below(CostSearch *self, size_t count)
{
    return (size_t)(stream_bits(&self->stream) % count);
}

static Neighbour draw_neighbour(CostSearch *self, Neighbours neighbours)
{
    return neighbours.first[draw_below(self, (size_t)(neighbours.end - neighbours.first))];
}

/* Each in proportion to its penalty. */
static size_t draw_busy_arc(CostSearch *self)
{
    double rest = stream_uniform(&self->stream) * self->current.penalty;
    size_t arc = 0;
    while (arc + 1 < self->network->arc_count && (rest -= self->current.by_arc[arc]) > 0)
        arc++;
    return arc;
}

/* Makes another way from a node at or before the busy arc as cheap as the present one, or just cheaper. */
static ArcCost draw_diversion(CostSearch *self, size_t busy)
{
    size_t nodes = self->network->node_count, destination = draw_below(self, nodes);
    for (size_t i = 0; i < nodes && !live_routes_use(self->routes, busy, destination); i++)
        destination = draw_below(self, nodes);
    size_t node = self->network->arcs[busy].from, taken = busy;
    while (draw_below(self, 3)) {
        Neighbour in = draw_neighbour(self, self->entering[node]);
        if (live_routes_use(self->routes, in.arc, destination)) {
            node = in.node;
            taken = in.arc;
        }
    }
    Neighbour other = draw_neighbour(self, self->leaving[node]);
    double slack = self->costs[other.arc] + live_routes_distance(self->routes, other.node, destination) -
                   live_routes_distance(self->routes, node, destination) + (double)draw_below(self, 2);
    if (other.arc == taken || !isfinite(slack))
        return (ArcCost){busy, self->costs[busy] + 1};
    if (slack < self->costs[other.arc] && draw_below(self, 2))
        return (ArcCost){other.arc, self->costs[other.arc] - slack};
    size_t raised = draw_below(self, 2) ? busy : taken;
    return (ArcCost){raised, self->costs[raised] + slack};
}

static ArcCost draw_move(CostSearch *self)
{
    if (draw_below(self, 2))
        return draw_diversion(self, draw_busy_arc(self));
    size_t arc = draw_below(self, self->network->arc_count);
    double change = (self->costs[arc] + 3) * 0.4 * stream_normal(&self->stream);
    return (ArcCost){arc, draw_below(self, 8) ? self->costs[arc] + change
                                              : (double)draw_below(self, 3 * (size_t)USUAL_COST)};
}

/* `heat` falls from 1 to 0 within a round. */
static void try_move(CostSearch *self, double heat)
{
    ArcCost move = draw_move(self);
    move.cost = whole_cost(move.cost);
    if (self->network->arcs[move.arc].down || move.cost == self->costs[move.arc])
        return;
    double worsening = heat * heat * stream_exponential(&self->stream) / (double)self->network->arc_count;
    double limit = self->current.penalty * (1 + worsening * (8 << self->squarings));
    size_t mark = live_routes_change(self->routes, &move, 1);
    if (score_within(self, limit))
        accept_trial(self);
    else
        live_routes_undo(self->routes, mark);
}

static void try_tidying(CostSearch *self)
{
    size_t arc = draw_below(self, self->network->arc_count);
    bool is_plainer = draw_below(self, 2);
    double share = fmin(1.5 * stream_uniform(&self->stream), 1);
    ArcCost move = is_plainer ? (ArcCost){arc, self->costs[arc] + share * (self->plain[arc] - self->costs[arc])}
                              : draw_diversion(self, arc);
    move.cost = whole_cost(move.cost);
    if (self->network->arcs[move.arc].down || move.cost == self->costs[move.arc])
        return;
    size_t mark = live_routes_change(self->routes, &move, 1);
    if (score_within(self, self->tidy_limit) && self->trial.highest <= self->best_highest &&
        (is_plainer ? self->trial.in_flight <= self->current.in_flight
                    : is_lower(self->trial.in_flight, self->current.in_flight)))
        accept_trial(self);
    else
        live_routes_undo(self->routes, mark);
}

/* ---- The search ---- */

static CostScore new_score(const CostSearch *self)
{
    return (CostScore){.by_outage = ARENA_NEW(self->network->arena, double, self->outages.count),
                       .by_arc = ARENA_NEW(self->network->arena, double, self->network->arc_count)};
}

CostSearch *cost_search_create(Offered *offered, Outages outages, double effort, uint64_t seed)
{
    const Network *network = &offered->loaded->network;
    Arena *arena = network->arena;
    CostSearch *self = ARENA_NEW(arena, CostSearch, 1);
    *self = (CostSearch){offered,
                         offered->routes,
                         outages,
                         network,
                         neighbours_find(network, false, arena),
                         neighbours_find(network, true, arena),
                         live_routes_costs(offered->routes),
                         stream_create(seed, 0, text_hash(TEXT_HASH_START, "weights")),
                         .most_tries = effort * TRIES_FOR_AN_ARC * (double)network->arc_count,
                         .most_work = effort * usual_work,
                         .scoring_work = -live_routes_work(offered->routes),
                         .round = -1,
                         .unit = 1,
                         .order = ARENA_NEW(arena, size_t, outages.count),
                         .first = ARENA_NEW(arena, ArcCost, network->arc_count),
                         .best = ARENA_NEW(arena, ArcCost, network->arc_count),
                         .start = ARENA_NEW(arena, ArcCost, network->arc_count),
                         .plain = ARENA_NEW(arena, double, network->arc_count),
                         .best_highest = INFINITY};
    self->current = new_score(self);
    self->trial = new_score(self);
    for (size_t i = 0; i < outages.count; i++)
        self->order[i] = i;
    copy_costs(self, self->first);
    return self;
}

double cost_search_advance(CostSearch *search)
{
    if (search->tries++ < START_COUNT) {
        try_start(search, (StartingCosts)(search->tries - 1));
        return 0;
    }
    double work = live_routes_work(search->routes) + search->scoring_work;
    double done = fmax((double)search->tries / search->most_tries, work / search->most_work);
    if (done >= 1 || search->best_highest == 0)
        return 1;
    int round = (int)(done * (SEARCH_ROUNDS + 1));
    if (round != search->round) {
        search->round = round;
        search->squarings = round < SEARCH_ROUNDS ? round / 2 : 0;
        move_to(search, search->best);
        search->tidy_limit = 1.1 * search->current.penalty;
    } else if (round < SEARCH_ROUNDS) {
        try_move(search, round + 1 - done * (SEARCH_ROUNDS + 1));
    } else {
        try_tidying(search);
    }
    return done;
}

void cost_search_finish(CostSearch *search)
{
    live_routes_change(search->routes,
                       is_lower(search->best_highest, search->first_highest) ? search->best : search->first,
                       search->network->arc_count);
    live_routes_keep(search->routes);
}

uint64_t cost_search_tries(const CostSearch *search)
{
    return search->tries;
}
