/* <orrery/analytic.h>, with stars that know nothing else of the solver. */
#include "by_formula.h"

#include <orrery/analytic.h>

typedef struct {
    double rate, time;
    int64_t population;
    OrrOutput out, dropped;
    OrrAnswer carried;
} Own;

static void emit(OrrNode *node, bool is_last_round)
{
    (void)is_last_round;
    node->departures = (OrrJobStream){((Own *)node->star)->rate, 1, .shape = ORR_POISSON};
}

static void setup_source(void *star)
{
    static const OrrNodeClass node_class = {.solve = emit};
    Own *self = star;
    OrrJobKind kind = {.population = (size_t)self->population, .circulates = true};
    orr_inject(orr_join_network(star, &node_class), &kind, self->rate);
}

/* Loses a quarter, and holds the rest. */
static void hold(OrrNode *node, bool is_last_round)
{
    (void)is_last_round;
    for (size_t i = 0; i < node->visits.count; i++) {
        node->visits.items[i]->fate = (OrrFate){.served = 0.75, .lost = 0.25};
        node->visits.items[i]->time = ((Own *)node->star)->time;
    }
}

static void carry(OrrNode *node, OrrTcpLine *line)
{
    line->rate = ((Own *)node->star)->rate;
    line->delay = ((Own *)node->star)->time;
    line->buffer = 2500;
}

static void report_carried(OrrNode *node, const OrrTcpLine *line)
{
    ((Own *)node->star)->carried = orr_answer(line->throughput, line->basis);
}

static const OrrNodeClass holder = {.solve = hold, .carry = carry, .report_carried = report_carried};

static void setup_holder(void *star)
{
    orr_join_network(star, &holder);
}

static void setup_older(void *star)
{
    orr_join_network_sized(star, &holder, offsetof(OrrNodeClass, solve));
}

/* clang-format off */
#define OWN(class_name) .name = class_name, .size = sizeof(Own), .methods = ORR_ANALYTIC, \
    .params = ORR_PARAMS({"rate", ORR_FIELD(Own, rate), .value = "0"}, {"time", ORR_FIELD(Own, time), .value = "0"}, \
                         {"population", ORR_FIELD(Own, population), .value = "0"}), \
    .inputs = ORR_INPUTS({"in", orr_release}), \
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Own, out), .delayed = true}, \
                           {"dropped", ORR_FIELD(Own, dropped), .optional = true}), \
    .metrics = ORR_METRICS({"carried", ORR_FIELD(Own, carried)})
/* clang-format on */

static const OrrStarClass classes[] = {{OWN("OwnSource"), .setup = setup_source},
                                       {OWN("Holder"), .setup = setup_holder},
                                       {OWN("Older"), .setup = setup_older},
                                       {OWN("Latecomer"), .after_setup = setup_holder}};

static void register_own(OrrRegistry *registry)
{
    for (size_t i = 0; i < COUNT_OF(classes); i++)
        orr_register_star(registry, &classes[i]);
}

#define solve_own(model) solve(model, .register_more = register_own)
#define own_refusal(model) analytic_refusal(model, .register_more = register_own)

TEST(its_poisson_source_makes_a_built_in_station_exact)
{
    const Results *results = solve_own(one_station("OwnSource rate='0.8'", "service='exponential(1s)'"));
    assert_near(metric(results, "desk.wait"), 4, 1e-12);
    assert_string_equal(note_of(results, "desk.wait"), "exact: M/M/1");
}

/* Three jobs between two equal exponential servers keep each busy for 3/4 of the time. */
TEST(its_closed_chain_is_solved_with_built_in_stations)
{
    const Results *results = solve_own(format(
        "%s<connect from='b' to='a'/>", CHAIN("jobs OwnSource population='3'", "a station service='exponential(1s)'",
                                              "b station service='exponential(1s)'")));
    assert_near(metric(results, "b.utilization"), 0.75, 1e-12);
}

TEST(its_losses_leave_by_dropped_and_its_time_counts_as_random)
{
    const Results *results =
        solve_own(format("%s<star name='lost' class='Sink'/><connect from='hold.dropped' to='lost'/>",
                         CHAIN("in OwnSource rate='8'", "hold Holder time='2'", "done Sink")));
    assert_near(metric(results, "lost.throughput"), 2, 1e-12);
    assert_near(metric(results, "done.throughput"), 6, 1e-12);
    assert_near(metric(results, "done.latency"), 2, 1e-12);
    assert_true(isnan(metric(results, "done.latency_p50")));
}

TEST(it_carries_tcp_as_a_built_in_port_does)
{
    static const char *const layout = "%s<star name='back' class='Delay' time='10ms'/>"
                                      "<connect from='clients' to='back'/><connect from='back' to='servers'/>";
    const char *servers = "servers HttpServers address='A'",
               *clients = "clients HttpClients address='B' peers='A' bulk='4'";
    const Results *own = solve_own(format(layout, CHAIN(servers, "line Holder rate='1e7' time='0.01'", clients)));
    const Results *built_in =
        solve(format(layout, CHAIN(servers, "line routerPort rate='10Mbit/s' delay='10ms'", clients)));
    assert_near(metric(own, "line.carried"), 1e7, 0.01);
    assert_near(metric(own, "line.carried"), metric(built_in, "line.throughput"), 1e-12);
}

TEST(what_lies_beyond_the_size_of_a_node_class_is_not_read)
{
    assert_near(metric(solve_own(CHAIN("in OwnSource rate='8'", "old Older", "done Sink")), "done.throughput"), 8,
                1e-12);
}

TEST(misuse_is_refused_with_the_cause)
{
    assert_contains(own_refusal(CHAIN("in OwnSource rate='-1'", "done Sink")), "the rate -1");
    assert_contains(own_refusal("<star name='late' class='Latecomer'/>"), "only in setup");
}
