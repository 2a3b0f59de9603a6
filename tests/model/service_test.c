/* universes/service.xml, and the library that it imports. */
#include "support/simulate.h"

static void assert_agrees(const Results *results, const char *path, double want)
{
    assert_within(metric(results, path), want, 2.5 * metric_ci95(results, path));
    assert_true(metric_ci95(results, path) < 0.03 * want);
}

/* One Poisson job a second goes through `front`, which asks `back`. */
static const Results *run_front(const char *front, const char *back, const char *wires)
{
    return simulate(format("<import src='%s'/>%s<star name='back' %s/><connect from='front.request' to='back'/>%s",
                           source_path("universes/resilience"),
                           CHAIN("jobs Source interval='exponential(1s)'", format("front %s", front), "done Sink"),
                           back, wires),
                    .stop = "2e5s", .warmup = "100s");
}

TEST(a_hedge_takes_the_lesser_of_two_times_and_wastes_no_memoryless_work)
{
    const Results *results =
        run_front("hedge after='1s'", "class='station' servers='inf' service='exponential(2s)'",
                  "<connect from='back' to='front.reply'/><connect from='front.cancel' to='back.cancel'/>"
                  "<connect from='back.cancelled' to='front.failed'/>");
    double slow = exp(-0.5);
    assert_agrees(results, "front.hedged", slow);
    assert_agrees(results, "done.latency", 2 * (1 - slow) + slow);
    assert_agrees(results, "back.in_system", 2);
}

/* A cycle is the wait for three failures in a row, and then a pause and a trial until one succeeds. */
TEST(a_breaker_is_open_for_its_share_of_a_renewal_cycle)
{
    const Results *results =
        run_front("breaker failures='3' cool_off='5s'", "class='Branch' weights='[0.6, 0.4]'",
                  "<connect from='back.out[0]' to='front.reply'/><connect from='back.out[1]' to='front.failed'/>");
    double closed = (1 - pow(0.4, 3)) / (0.6 * pow(0.4, 3)), trials = 1 / 0.6, cycle = closed + trials * (5 + 1);
    assert_agrees(results, "front.open", trials * 5 / cycle);
    assert_agrees(results, "done.throughput", 0.6 * (closed + trials) / cycle);
}

/* Each key misses until its first reply comes. Later replies would renew it, so the way back takes no time. */
TEST(a_cache_with_room_for_all_misses_once_in_each_lifetime)
{
    const Results *results = run_front("cached key='zipf(2, 1)' ttl='3s'", "class='Delay' time='0s'",
                                       "<connect from='back' to='front.reply'/>");
    assert_agrees(results, "front.hit_ratio", 2 / 3.0 * (2 / 3.0) + 1 / 3.0 * (1 / 2.0));
}

TEST(the_scaled_farm_does_the_work_of_the_misses)
{
    const Results *results = simulate(source_path("universes/service.xml"), .stop = "40min", .warmup = "2min",
                                      .set = {"rates=[60/s, 60/s]", "work=exponential(200ms)", "cache.key=zipf(200, 0)",
                                              "cache.ttl=inf", "farm.buffer=inf"});
    assert_agrees(results, "cache.hit_ratio", 0.5);
    assert_agrees(results, "farm.busy", 60 * 0.5 * 0.2);
    assert_between(metric(results, "farm.on_duty"), 6, 16);
}
