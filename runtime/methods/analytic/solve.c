/* The analytic method from start to end. */
#include "network.h"
#include "requests.h"
#include "traffic.h"

static void refuse_strangers(const QueueingNetwork *network)
{
    const void *star = network->star;
    for (size_t i = 0; i < orr_star_count(star); i++) {
        const OrrBlock *block = orr_star_at(star, i);
        for (size_t k = 0; !network->by_block[i] && k < orr_connection_count(block); k++) {
            const Vertex *to = network_vertex(network, orr_connection(block, k).to);
            if (to)
                orr_no_formula(to->node.star, NULL,
                               orr_format(to->node.star, "what '%s' sends to it", orr_block_path(block)));
        }
    }
}

void network_solve(QueueingNetwork *network)
{
    Vertex **vertices = network->vertices.items;
    refuse_strangers(network);
    traffic_open(network);
    requests_open(network);
    network_wire(network);
    for (size_t i = 0; i < network->vertices.count; i++)
        if (vertices[i]->steps.prepare)
            vertices[i]->steps.prepare(&vertices[i]->node);
    const size_t *ends = network_order(network);
    network_spread_traits(network, ends);
    network_find_visit_ratios(network, ends);
    /* Requests need TCP's times. Without them TCP comes last, after whatever the jobs' nodes refuse. */
    Traffic traffic = network->request_chains.count > 0 ? traffic_settle(network) : (Traffic){0};
    network_solve_closed(network);
    network_run_rounds(network, ends, true);
    for (size_t i = 0; i < network->vertices.count; i++)
        if (vertices[i]->steps.report)
            vertices[i]->steps.report(&vertices[i]->node);
    if (network->endpoints.count == 0)
        return;
    if (!traffic.network)
        traffic = traffic_settle(network);
    traffic_report(&traffic);
}
