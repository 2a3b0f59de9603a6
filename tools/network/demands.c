/* Checks the demands that a file lists, and makes a matrix of them. */
#include "network/demands.h"

#include "base/text.h"

#include <math.h>

double *demands_gather(const Network *network, Arena *arena, const ListedDemand *demands, size_t count)
{
    double *matrix = ARENA_NEW(arena, double, flow_count(network));
    Cases repeated = {0}, local = {0};
    for (size_t i = 0; i < count; i++) {
        const ListedDemand *demand = &demands[i];
        uint32_t from = 0, to = 0;
        if (demand->value == 0)
            continue;
        if (isinf(demand->value)) {
            report_error(network->diagnostics, CODE_OUT_OF_RANGE, demand->place, "a demand must be finite");
            return NULL;
        }
        if (!network_find_node(network, demand->from, demand->place, &from) ||
            !network_find_node(network, demand->to, demand->place, &to))
            return NULL;
        double *cell = &matrix[flow_index(network, from, to)];
        if (from == to) {
            cases_add(&local, demand->place, demand->from);
            continue;
        }
        if (*cell > 0)
            cases_add(&repeated, demand->place, pair_label(network, from, to));
        *cell += demand->value;
    }
    cases_warn(network->diagnostics, &repeated, "repeated demands are added up");
    cases_warn(network->diagnostics, &local, "demands from a node to itself are left out");
    return matrix;
}

void demands_check_directions(const Network *network, double *matrix, bool mirror, Place place)
{
    Cases one_way = {0};
    for (size_t from = 0; from < network->node_count; from++)
        for (size_t to = 0; to < network->node_count; to++) {
            double there = matrix[flow_index(network, from, to)], *back = &matrix[flow_index(network, to, from)];
            if (there == 0 || *back > 0)
                continue;
            if (mirror)
                *back = there;
            else
                cases_add(&one_way, place, pair_label(network, from, to));
        }
    cases_warn(network->diagnostics, &one_way,
               "demands with no reverse get only ACKs back, unless you give " OPTION("both-ways"));
}

double *demands_by_gravity(const Network *network, const Routes *routes, double total, size_t most_nodes)
{
    double *degrees = ARENA_NEW(network->arena, double, network->node_count);
    double *matrix = ARENA_NEW(network->arena, double, flow_count(network));
    for (size_t i = 0; i < network->arc_count; i++)
        degrees[network->arcs[i].from] += !network->nodes[network->arcs[i].from].is_switch;
    const size_t *order = descending_order(network->arena, degrees, network->node_count);
    for (size_t i = most_nodes; most_nodes > 0 && i < network->node_count; i++)
        degrees[order[i]] = 0;
    double sum = 0;
    size_t apart = 0;
    for (size_t from = 0; from < network->node_count; from++)
        for (size_t to = 0; to < network->node_count; to++) {
            if (routes_return(routes, from, to))
                sum += matrix[flow_index(network, from, to)] = degrees[from] * degrees[to];
            else if (from < to && degrees[from] * degrees[to] > 0)
                apart++;
        }
    for (size_t i = 0; sum > 0 && i < flow_count(network); i++)
        matrix[i] *= total / sum;
    if (apart)
        report_warning(network->diagnostics, CODE_NO_ROUTE, (Place){network->path},
                       "the network is in several parts; the %zu pairs of nodes with no route get no traffic", apart);
    return matrix;
}
