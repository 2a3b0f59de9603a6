/* The rule for routes, and a comparison with Floyd and Warshall's method on random networks. */
#include "support/support.h"

#include "net/routes.h"

#include <stdlib.h>

#define ROUTES(nodes, links) \
    route_table_find(nodes, links, sizeof(links) / sizeof *(links), net_memory_of(test_arena()))

TEST(the_cheapest_route_wins_over_the_one_with_fewest_hops)
{
    const RouteLink links[] = {{0, 2, 5}, {0, 1, 1}, {1, 2, 1}};
    OrrNextHops next = route_table_next(ROUTES(3, links), 0, 2);
    assert_int_equal(next.count, 1);
    assert_int_equal(next.links[0], 1);
}

TEST(costs_that_differ_only_by_rounding_tie_and_then_fewer_hops_win)
{
    const RouteLink links[] = {{0, 1, 0.1}, {1, 2, 0.7}, {0, 2, 0.8}};
    assert_true(links[0].cost + links[1].cost < links[2].cost);
    OrrNextHops next = route_table_next(ROUTES(3, links), 0, 2);
    assert_int_equal(next.count, 1);
    assert_int_equal(next.links[0], 2);
}

TEST(ties_are_listed_by_the_next_nodes_name)
{
    const RouteLink links[] = {{0, 2, 1}, {2, 3, 2}, {0, 1, 2}, {1, 3, 1}};
    OrrNextHops next = route_table_next(ROUTES(4, links), 0, 3);
    assert_int_equal(next.count, 2);
    assert_int_equal(links[next.links[0]].to, 1);
    assert_int_equal(links[next.links[1]].to, 2);
}

TEST(a_link_that_is_down_is_no_route)
{
    const RouteLink links[] = {{0, 1, INFINITY}, {1, 0, 1}};
    assert_int_equal(route_table_next(ROUTES(2, links), 0, 1).count, 0);
    assert_int_equal(route_table_next(ROUTES(2, links), 1, 0).count, 1);
}

enum { NODES = 12, LINKS = 30, HOP_WEIGHTS = 100 };

/* A length of 100 cost + hops orders routes by cost and then by hops. */
static void find_lengths(const RouteLink *links, double lengths[NODES][NODES])
{
    for (int i = 0; i < NODES * NODES; i++)
        lengths[i / NODES][i % NODES] = i / NODES == i % NODES ? 0 : INFINITY;
    for (const RouteLink *link = links; link < links + LINKS; link++)
        lengths[link->from][link->to] = fmin(lengths[link->from][link->to], HOP_WEIGHTS * link->cost + 1);
    for (int via = 0; via < NODES; via++)
        for (int i = 0; i < NODES * NODES; i++)
            lengths[i / NODES][i % NODES] =
                fmin(lengths[i / NODES][i % NODES], lengths[i / NODES][via] + lengths[via][i % NODES]);
}

TEST(the_next_hops_are_all_the_best_links_and_no_others_even_with_free_links)
{
    unsigned short seed[3] = {4, 5, 6};
    for (int trial = 0; trial < 200; trial++) {
        RouteLink links[LINKS];
        for (int i = 0; i < LINKS; i++)
            links[i] = (RouteLink){(uint32_t)(nrand48(seed) % NODES), (uint32_t)(nrand48(seed) % NODES),
                                   (double)(nrand48(seed) % 3)};
        double lengths[NODES][NODES];
        find_lengths(links, lengths);
        const RouteTable *routes = ROUTES(NODES, links);
        for (uint32_t link = 0; link < LINKS; link++) {
            for (size_t end = 0; end < NODES; end++) {
                double length = HOP_WEIGHTS * links[link].cost + 1 + lengths[links[link].to][end];
                OrrNextHops next = route_table_next(routes, links[link].from, end);
                size_t listed = 0;
                for (size_t i = 0; i < next.count; i++)
                    listed += next.links[i] == link;
                assert_int_equal(listed, isfinite(length) && length == lengths[links[link].from][end]);
            }
        }
    }
}
