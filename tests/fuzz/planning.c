/* The input as a table of shared-risk groups, and as one of prices, for a small network. */
#include "analysis/upgrade_offers.h"
#include "network/risk_groups.h"
#include "targets.h"

/* A line of three nodes, whose first link has two members. */
static Network small_network(const FuzzInput *input)
{
    static double members[] = {1, 2};
    const Node nodes[] = {{"A"}, {"B"}, {"New York"}};
    const Arc arcs[] = {{0, 1, .members = {members, 2}}, {1, 0, .members = {members, 2}}, {1, 2}, {2, 1}};
    Network network = {input->arena, input->diagnostics, "network",
                       .arcs = arena_copy(input->arena, arcs, COUNT_OF(arcs), sizeof *arcs),
                       .arc_count = COUNT_OF(arcs)};
    network_set_nodes(&network, arena_copy(input->arena, nodes, COUNT_OF(nodes), sizeof *nodes), COUNT_OF(nodes));
    return network;
}

bool fuzz_groups(const FuzzInput *input)
{
    Network network = small_network(input);
    Outages outages = {0};
    if (!risk_groups_read(&outages, &network, "input"))
        return false;
    for (size_t i = 0; i < outages.count; i++) {
        double shares[4];
        outage_shares(&outages.items[i], &network, shares);
        promise(shares[0] == shares[1] && shares[0] >= 0 && shares[0] + shares[2] < 2);
    }
    return true;
}

bool fuzz_prices(const FuzzInput *input)
{
    Network network = small_network(input);
    RateOffers offers = {0};
    if (!offers_read(&offers, &network, "input"))
        return false;
    for (const RateOffer *offer = offers.items; offer < offers.items + offers.count; offer++)
        promise(offer->rate > 0 && offer->price >= 0 && (offer->link < 2 || offer->link == ANY_LINK));
    return true;
}
