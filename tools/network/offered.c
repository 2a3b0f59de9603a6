#include "network/offered.h"

Offered *offered_create(const LoadedNetwork *loaded, Periods periods)
{
    const Network *network = &loaded->network;
    Arena *arena = network->arena;
    Offered *self = ARENA_NEW(arena, Offered, 1);
    *self = (Offered){loaded, periods, .matrices = ARENA_NEW(arena, const double *, 2 * periods.count),
                      .factors = ARENA_NEW(arena, LineFactors, network->arc_count),
                      .shares = ARENA_NEW(arena, double, network->arc_count)};
    bool has_framing = false;
    for (size_t arc = 0; arc < network->arc_count; arc++) {
        self->factors[arc] = line_factors(&loaded->workload, network->arcs[arc].framing);
        has_framing |= network->arcs[arc].framing != ORR_FRAMING_NONE;
    }
    for (size_t k = 0; k < periods.count; k++)
        self->matrices[self->matrix_count++] = periods.items[k].matrix;
    for (size_t k = 0; has_framing && k < periods.count; k++)
        self->matrices[self->matrix_count++] = upload_matrix(network, &loaded->workload, self->matrices[k], arena);
    self->routes = live_routes_create(network, loaded->workload.ecmp, self->matrices, self->matrix_count, arena);
    self->loads = live_routes_loads(self->routes);
    return self;
}

void offered_begin(Offered *offered, const FailureCase *outage)
{
    const Network *network = &offered->loaded->network;
    offered->outage = outage;
    outage_shares(outage, network, offered->shares);
    offered->downed.count = 0;
    for (size_t arc = 0; arc < network->arc_count; arc++)
        if (offered->shares[arc] == 0)
            PUSH(network->arena, offered->downed, (ArcCost){arc, INFINITY});
    offered->mark = live_routes_change(offered->routes, offered->downed.items, offered->downed.count);
}

void offered_end(Offered *offered)
{
    live_routes_undo(offered->routes, offered->mark);
}

CutTraffic offered_cut(const Offered *offered, size_t period)
{
    const Network *network = &offered->loaded->network;
    CutTraffic cut = {0};
    if (live_routes_are_whole(offered->routes))
        return cut;
    bool has_failed[LIMIT_NETWORK_NODES] = {false};
    for (size_t i = 0; i < offered->outage->nodes.count; i++)
        has_failed[offered->outage->nodes.items[i]] = true;
    const double *matrix = offered->matrices[period];
    for (size_t from = 0; from < network->node_count; from++)
        for (size_t to = 0; to < network->node_count; to++) {
            bool there = isfinite(live_routes_distance(offered->routes, from, to));
            if (there && isfinite(live_routes_distance(offered->routes, to, from)))
                continue;
            size_t i = flow_index(network, from, to);
            double lost = there ? (1 - offered->loaded->workload.udp_share) * matrix[i] : matrix[i];
            bool counts = lost > 0 || network->flows[i].bulk > 0;
            cut.traffic += lost;
            cut.flows += counts;
            cut.bystanders += counts && !has_failed[from] && !has_failed[to];
        }
    return cut;
}
