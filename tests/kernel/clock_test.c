/* The clock's two ends: a tick that is too coarse for a model's times, and times beyond its range. */
#include "support/simulate.h"

static const char *said_with(const char *timing, const char *elements)
{
    simulate(put_file("model.xml", format("<universe %s>%s</universe>", timing, elements)));
    return take_messages();
}

static const char *said_in_seconds(const char *elements)
{
    return said_with("stop='2000s' resolution='1s'", elements);
}

static const char *queue(const char *interval, const char *service)
{
    return CHAIN(format("jobs Source interval='%s'", interval), format("desk station service='%s'", service),
                 "done Sink");
}

TEST(a_tick_near_a_law_or_a_constant_is_told_with_the_block_and_the_remedy)
{
    const char *said = said_in_seconds(queue("exponential(2s)", "1.4s"));
    assert_contains(said, "jobs: the clock's tick of 1 s is too coarse for 'interval' (about 2 s)");
    assert_contains(said, "desk: the clock's tick of 1 s is too coarse for 'service' (about 1.4 s)");
    assert_contains(said, "'resolution' of 0.001 s or finer");
    assert_string_equal(said_with("stop='2000s' resolution='1ms'", queue("exponential(2s)", "1.4s")), "");
    const char *coarse[] = {"0.4s", "discrete([1s, 1.5s], [1, 1])", "geometric(2) * 0.5s",
                            "[default: uniform(1s, 3s)]"};
    for (size_t i = 0; i < COUNT_OF(coarse); i++)
        assert_contains(said_in_seconds(queue("5s", coarse[i])), "too coarse for 'service'");
}

TEST(a_slotted_model_draws_no_warning)
{
    const char *whole[] = {"1s",
                           "0s",
                           "discrete([1s, 3s], [1, 1])",
                           "geometric(2) * 2s",
                           "clamp(geometric(2) * 1s, 0s, 4s)",
                           "ceil(draw(exponential(2s)))"};
    for (size_t i = 0; i < COUNT_OF(whole); i++)
        assert_string_equal(said_in_seconds(queue("geometric(9) * 1s", whole[i])), "");
    assert_string_equal(said_with("stop='100s' resolution='0.1s'", queue("0.7s", "0.3s")), "");
    assert_string_equal(said_in_seconds(CHAIN("in Source interval='3s' size='1500B'", "line routerPort rate='6kbit/s'",
                                              "p Probe", "done Sink")),
                        "");
    assert_string_equal(said_in_seconds(CHAIN("in Clock period='3s' offsets='[0s, 1s]'", "done Sink")), "");
}

TEST(a_tick_near_the_times_that_stars_work_out_is_told)
{
    assert_contains(
        said_in_seconds(CHAIN("in Source interval='3s' size='1500B'", "line routerPort rate='8kbit/s'", "done Sink")),
        "line: the clock's tick of 1 s is too coarse for a size over its rate (about 1.5 s)");
    assert_contains(said_in_seconds(queue("3s", "job.size / (1kbit/s) + 1.5s")),
                    "the times that it works out (about 1.5 s)");
    assert_contains(said_in_seconds(CHAIN("in ProfileSource times='[0s]' rates='[0.5/s]'", "done Sink")),
                    "in: the clock's tick of 1 s is too coarse for the times that it works out");
}

TEST(a_server_with_a_rate_is_told_of_the_tick_too)
{
    const char *model = format("%s<connect from='cpu.idle' to='line.demand'/>",
                               CHAIN("in Source interval='3s' size='exponential(1kB)'", "line Queue",
                                     "cpu Server rate='8kbit/s'", "done Sink"));
    assert_contains(said_in_seconds(model), "cpu: the clock's tick of 1 s is too coarse for a size over its rate");
}

TEST(watching_the_tick_changes_no_result)
{
    const char *model =
        put_file("model.xml",
                 format("<universe stop='900s' resolution='1s'>%s</universe>",
                        CHAIN("in Source interval='3s' size='1500B'", "line routerPort rate='6kbit/s'", "done Sink")));
    assert_exactly(metric(simulate_both_ways(model), "done.latency"), 2);
}

/* 10^15 s take a tick of 1 ms. Times of 1 ms need one of 1 us, and 2^62 of those are 4.6 * 10^12 s. */
TEST(a_stop_that_makes_the_tick_coarse_is_not_told_to_grow)
{
    const char *model =
        CHAIN("jobs Source interval='exponential(1ms)' limit='1000'", "desk station service='0.4ms'", "done Sink");
    const Results *results = simulate(model, .stop = "1e15s");
    results_warn_if_short(results, (Strings){0}, test_arena(), test_diagnostics());
    const char *said = take_messages();
    assert_contains(said, "shorten --stop to 4.6e+12 s");
    assert_lacks(said, "raise");

    model = CHAIN("jobs Source interval='exponential(1e12s)'", "desk station service='exponential(1.1e12s)'",
                  "way Delay time='0.4ms'", "done Sink");
    results_warn_if_short(simulate(model, .stop = "1e15s"), (Strings){0}, test_arena(), test_diagnostics());
    said = take_messages();
    assert_contains(said, "mend the clock's tick first");
    assert_lacks(said, "raise");
}

TEST(a_stop_within_the_first_tick_blames_the_resolution)
{
    assert_contains(refusal(put_file("m.xml", "<universe stop='0.4s' resolution='1s'/>")), "finer 'resolution'");
}

TEST(a_time_beyond_the_clock_stays_beyond_it)
{
    assert_true(ticks_from(1e30) == ORR_NEVER);
    assert_true(ticks_from(-1e30) == -ORR_NEVER);
    assert_true(orr_time_until(5, orr_time_add(5, ORR_NEVER - 1)) == ORR_NEVER);
    assert_true(orr_time_until(5, 7) == 2);
    const Results *results =
        simulate(CHAIN("in Source interval='1s'", "wire Delay time='job.age + 300d'", "done Sink"));
    assert_exactly(metric(results, "done.count"), 0);
}

/* Late in a long run, a double holds the time only to 500 ticks. */
TEST(a_job_is_never_created_before_time_began)
{
    const Results *results = simulate(CHAIN("in Source interval='exponential(1h)'", "a Assign set='[created: 0s]'",
                                            "m Measure value='job.created' percentiles='false'"),
                                      .stop = "50d");
    assert_between(metric(results, "m.min"), 0, 1e-9);
}
