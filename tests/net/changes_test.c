/* Changes during a run: what they do to packets and routes, what is refused, and what the intervals say. */
#include "support/program.h"
#include "support/simulate.h"

#define CHANGE(at, set) "<change at='" at "' set='" set "'/>"

/* A packet at each whole second, which takes 0.1 s on the line. */
static const char *line_with(const char *attributes, const char *more)
{
    return format("%s%s",
                  CHAIN("in Source interval='1s' start='0s' size='100B' limit='10'",
                        format("line routerPort rate='8kbit/s' %s", attributes), "done Sink"),
                  more);
}

/* 100 packets a second from S to C, at whole hundredths: directly in 1 ms, or through X in 2 ms. */
static const char *triangle_with(const char *more)
{
    static const char *const links[] = {"S", "C", "S", "X", "X", "C"};
    Text text = {test_arena()};
    text_add(&text, "<star name='S' class='coreNode' address='S'/><star name='X' class='coreNode' address='X'/>"
                    "<star name='C' class='coreNode' address='C'/><star name='done' class='Sink'/>"
                    "<star name='in' class='Source' interval='10ms' start='0s' limit='900' destination='C'/>"
                    "<connect from='in' to='S'/><connect from='C.local' to='done'/>");
    for (const char *const *ends = links; ends < links + COUNT_OF(links); ends += 2) {
        const char *name = format("link[%s:%s]", ends[0], ends[1]);
        text_format(&text,
                    "<star name='%s' class='routerPort' rate='inf' delay='1ms'/>"
                    "<connect from='%s.out[to_%s]' to='%s'/><connect from='%s' to='%s'/>",
                    name, ends[0], ends[1], name, name, ends[1]);
    }
    return format("%s%s", text_string(&text), more);
}

TEST(a_change_holds_from_the_start_of_its_instant)
{
    for (int as_drawn = 0; as_drawn < 2; as_drawn++) {
        const Results *results = simulate_both_ways(
            line_with("", CHANGE("3s", "line.down=true") CHANGE("7s", "line.down=false")), .as_drawn = as_drawn);
        assert_exactly(metric(results, "done.count"), 6);
        assert_exactly(metric(results, "traffic.lost_to_failures"), 4);
        assert_near(metric(results, "line.loss"), 0.4, 1e-12);
    }
}

TEST(a_failure_loses_what_waits_but_not_what_has_started)
{
    const char *model =
        line_with("delay='1s'", CHANGE("0s", "line.rate=800bit/s / 4.5") CHANGE("3.5s", "line.down=true"));
    assert_exactly(metric(simulate(model), "done.count"), 1);
    assert_exactly(metric(simulate(model), "traffic.lost_to_failures"), 9);
}

TEST(a_packet_takes_the_rate_at_its_first_bit_and_the_delay_at_its_last)
{
    const char *model = line_with("", CHANGE("4.05s", "line.rate=4kbit/s") CHANGE("4.05s", "line.delay=0.5s"));
    for (int as_drawn = 0; as_drawn < 2; as_drawn++)
        assert_near(metric(simulate(model, .as_drawn = as_drawn), "done.latency"), (4 * 0.1 + 0.6 + 5 * 0.7) / 10,
                    1e-9);
}

TEST(a_change_reaches_all_that_is_worked_out_from_its_parameter)
{
    const char *model =
        format("<param name='slow' value='1'/><galaxy name='hop'><param name='factor'/><param name='time' "
               "value='factor * 0.1s'/>"
               "<input name='in'/><output name='out'/><star name='wire' class='Delay' time='time'/>"
               "<connect from='in' to='wire'/><connect from='wire' to='out'/></galaxy>%s%s",
               CHAIN("in Source interval='1s' start='0s' limit='10'", "way hop factor='2 * slow'", "done Sink"),
               CHANGE("5s", "slow=slow + 1") CHANGE("8s", "way.time=0.1s") CHANGE("9s", "slow=4"));
    assert_near(metric(simulate(model), "done.latency"), (5 * 0.2 + 3 * 0.4 + 2 * 0.1) / 10, 1e-9);
}

TEST(a_loop_makes_a_link_flap)
{
    const char *flaps = "<for var='i' from='0' to='4'>" CHANGE("i * 2s", "line.down=true")
        CHANGE("i * 2s + 0.5s", "line.down=false") "</for>";
    assert_exactly(metric(simulate(line_with("", flaps)), "done.count"), 5);
}

TEST(packets_are_lost_until_routes_converge)
{
    const char *model = triangle_with(CHANGE("2s", "link[S:C].down=true") CHANGE("5s", "link[S:C].down=false"));
    const Results *results = simulate_both_ways(model, .set = {"convergence=0.3s"});
    assert_exactly(metric(results, "traffic.lost_to_failures"), 30);
    assert_exactly(metric(results, "link[S:X].packets"), 300);
    assert_exactly(metric(results, "done.count"), 870);
    assert_exactly(metric(simulate(model), "done.count"), 900);
    assert_exactly(metric(simulate(model, .set = {"convergence=1s", "S.convergence=inf"}), "done.count"), 600);
}

TEST(routes_follow_a_cost_and_a_delay_that_stands_for_one)
{
    assert_exactly(metric(simulate(triangle_with(CHANGE("2s", "link[S:C].cost=1"))), "link[S:X].packets"), 700);
    assert_exactly(metric(simulate(triangle_with(CHANGE("2s", "link[S:C].delay=3ms"))), "link[S:X].packets"), 700);
    const char *back = triangle_with(CHANGE("2s", "link[S:C].cost=1") CHANGE("3s", "link[S:C].cost=none"));
    assert_exactly(metric(simulate(back), "link[S:X].packets"), 100);
}

TEST(a_failed_node_loses_what_comes_and_is_then_gone_round)
{
    const char *model = triangle_with(CHANGE("2s", "X.down=true") CHANGE("5s", "X.down=false"));
    const Results *results = simulate_both_ways(model, .set = {"convergence=0.3s", "link[S:C].cost=1"});
    assert_exactly(metric(results, "traffic.lost_to_failures"), 30);
    assert_exactly(metric(results, "link[S:C].packets"), 300);
    results = simulate(triangle_with(CHANGE("2s", "C.down=true") CHANGE("5s", "C.down=false")));
    assert_exactly(metric(results, "traffic.lost_to_failures"), 300);
    assert_exactly(metric(results, "done.count"), 600);
    assert_exactly(metric(simulate(triangle_with(""), .set = {"X.down=true", "link[S:C].cost=1"}), "done.count"), 900);
}

TEST(what_cannot_change_is_refused_by_name_with_what_can)
{
    static const char *const cases[][2] = {
        {CHANGE("1s", "line.buffer=5"), "'line.buffer' cannot change during a run"},
        {CHANGE("1s", "in.interval=2s"), "routerPort (down rate delay cost error_rate)"},
        {CHANGE("1s", "line.probe=true"), "decides what line is made of"},
        {CHANGE("1s", "line.wire.time=exponential(1s)"), "only from one constant to another"},
        {"<param name='n' value='1'/>" CHANGE("1s", "n=2"), "no block would follow it"},
        {"<param name='n' value='1'/><star name='s' class='Sink' count='n'/>" CHANGE("1s", "n=2"), "one value must"},
        {"<param name='t' value='1s'/><star name='d' class='Delay' time='t'/><metric name='m' value='t'/>" CHANGE(
             "1s", "t=2s"),
         "one value must"},
        {CHANGE("1s", "lime.down=true"), "did you mean 'line'"},
        {CHANGE("1s", "line.rate=0"), "must be above 0"},
        {CHANGE("-1s", "line.down=true"), "'at' must be"},
        {CHANGE("1s", "line.down"), "NAME=VALUE"},
        {CHANGE("1s", "line.delay=1s") CHANGE("1s", "l*.delay=2s"), "another value at the same time"},
        {"<galaxy name='g'><if test='true'>" CHANGE("1s", "x=1") "</if></galaxy><star name='g' class='g'/>",
         "belongs in the <universe>"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(refusal(line_with("", cases[i][0])), cases[i][1]);
    assert_contains(refusal(triangle_with(CHANGE("1s", "link[S:C].down=true")), .set = {"S.routing=adaptive"}),
                    "adaptive routing keeps to");
}

TEST(the_other_methods_refuse_a_change)
{
    const char *model = line_with("", CHANGE("1s", "line.rate=1Mbit/s"));
    assert_contains(refusal(model, .method = ORR_ANALYTIC), "no formula for a change during a run");
    assert_contains(refusal(model, .method = ORR_TFA), "no formula for a change during a run");
    assert_contains(refusal(model, .set = {"line.method=analytic"}), "with a change of 'rate'");
}

TEST(an_option_overrules_an_element_of_its_time)
{
    put_file("line.xml", format("<universe stop='10s'>%s</universe>", line_with("", CHANGE("3s", "line.down=true"))));
    assert_exactly(number(ask("run line.xml --change '3s:line.down=false' --change '8s: line.down = true'"),
                          "metrics/done.count/value"),
                   8);
    assert_contains(complaint(1, "run line.xml --change line.down=true"), "TIME:NAME=VALUE");
}

static const char *poisson_line_with(const char *more)
{
    return format(
        "%s%s",
        CHAIN("in Source interval='exponential(1s)' size='100B'", "line routerPort rate='8kbit/s'", "done Sink"), more);
}

TEST(one_run_gives_no_intervals_across_a_change_but_replications_do)
{
    const char *model = poisson_line_with(CHANGE("500s", "line.rate=7.9kbit/s"));
    assert_true(isnan(metric_ci95(simulate(model, .stop = "5000s"), "line.utilization")));
    assert_contains(take_messages(), "the model changes while it is measured");
    assert_true(metric_ci95(simulate(model, .stop = "5000s", .warmup = "600s"), "line.utilization") > 0);
    assert_true(metric_ci95(simulate(model, .stop = "499s"), "line.utilization") > 0);
    assert_true(metric_ci95(simulate(model, .stop = "1000s", .study = {.replications = 4}), "line.utilization") > 0);
    assert_lacks(take_messages(), "the model changes");
}

TEST(routes_that_converge_after_the_warm_up_are_a_change_too)
{
    const char *model = triangle_with(CHANGE("1s", "link[S:C].down=true"));
    simulate(model, .warmup = "2s", .set = {"convergence=3s", "in.interval=exponential(20ms)"});
    assert_contains(take_messages(), "the model changes while it is measured");
}

TEST(an_automatic_warm_up_ends_before_the_first_change)
{
    const char *model = poisson_line_with(CHANGE("1000s", "line.rate=1kbit/s"));
    assert_between(simulate(model, .stop = "5000s", .warmup = "auto")->warmup, 0, 500);
}
