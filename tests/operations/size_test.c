#include "support/program.h"

TEST(the_least_buffer_is_a_whole_number)
{
    /* With K places in all, the loss at half load is 1 / (2^(K+1) - 1), which first falls below 1e-6 at K = 19. */
    const json_t *json = ask("size m.xml --method analytic --vary buffer=0:1000 --goal 'desk.loss <= 1e-6'");
    assert_exactly(number(json, "answer/buffer"), 18);
    assert_near(number(json, "metrics/desk.loss/value"), 1 / (pow(2, 20) - 1), 1e-9);
    assert_int_equal(json_array_size(member(json, "warnings")), 0);
}

TEST(the_greatest_load_is_found_from_the_safe_side_though_the_range_ends_in_overload)
{
    const json_t *json = ask("size m.xml --method analytic --vary load=0.01:5 --goal 'desk.wait <= 2000ms'");
    assert_between(number(json, "answer/load"), 2.0 / 3 * (1 - 1e-5), 2.0 / 3);
    assert_int_equal(json_array_size(member(json, "warnings")), 0);
}

TEST(park_and_hans_dimensioning_is_reproduced)
{
    /* Least buffers for a loss of 1e-6, from the stable form of their recursion. */
    const char *size = format("size %s --method analytic", source_path("universes/park_han.xml"));
    const char *buffer = format("%s --vary buffer=1:400 --goal 'line.loss <= 1e-6'", size);
    assert_exactly(number(ask(format("%s --set bursty=false", buffer)), "answer/buffer"), 107);
    assert_exactly(number(ask(buffer), "answer/buffer"), 124);
    assert_exactly(number(ask(format("%s --set bursty=false --set fixed=false", buffer)), "answer/buffer"), 210);
    assert_exactly(number(ask(format("%s --set fixed=false", buffer)), "answer/buffer"), 227);
    const json_t *json =
        ask(format("%s --set high_rate=0.42 --vary service_time=1s:3s --goal 'line.loss <= 1e-5'", size));
    assert_near(number(json, "answer/service_time"), 2.774513, 2e-5);
}

TEST(goals_that_pull_apart_leave_a_narrow_window_or_none)
{
    /* Buffers of 4, 5 and 6 lose 1/63, 1/127 and 1/255, and wait 0.839, 0.905 and 0.945 s. */
    const char *size = "size m.xml --method analytic --vary buffer=0:90 --goal 'desk.loss <= 1%'";
    assert_exactly(number(ask(format("%s --goal 'desk.wait <= 0.92s'", size)), "answer/buffer"), 5);
    assert_contains(complaint(3, format("%s --goal 'desk.wait <= 0.87s'", size)), "whether the goals conflict");
}

TEST(an_unreachable_goal_gives_status_3_and_the_nearest_value)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    Outcome outcome =
        shell("orrery size m.xml --method analytic --vary buffer=0:2 --goal '*.loss < 1%%' --format json");
    assert_int_equal(outcome.status, 3);
    assert_contains(outcome.err, "the nearest is 6.667%, with buffer=2");
    assert_true(json_is_null(member(parse_json(outcome.out), "answer")));
    assert_exactly(number(parse_json(outcome.out), "nearest/buffer"), 2);
}

TEST(doubtful_answers_come_with_a_warning)
{
    const char *size = "size m.xml --method analytic";
    assert_contains(complaint(0, format("%s --set load=2 --vary buffer=0:50 --goal 'desk.wait <= 3s'", size)),
                    "met while losing jobs");
    assert_contains(complaint(0, format("%s --vary load=0.1:0.2 --goal 'desk.wait <= 3s'", size)),
                    "boundary lies outside the range; load=0.2");
    put_file("u.xml", "<universe name='u' stop='1s'>" QUEUE_MODEL
                      "<metric name='cost' value='servers + 20 * desk.wait / 1s'/></universe>");
    Outcome outcome = shell("orrery size u.xml --method analytic --vary servers=1:9 --goal 'cost <= 4'");
    assert_contains(outcome.out, "servers = 2 meets");
    assert_contains(outcome.err, "cost is not monotonic");
}

TEST(a_goal_that_makes_no_sense_is_refused)
{
    const char *size = "size m.xml --vary load=0.1:0.9 --goal";
    assert_contains(complaint(1, format("%s 'desk.wiat <= 1s'", size)), "did you mean 'desk.wait'?");
    assert_contains(complaint(1, format("%s 'desk.wait <= 1kB'", size)), "is a time, but the limit is a size");
    assert_contains(complaint(1, format("%s 'desk.wait <= done.latency'", size)), "depends on no metric");
}

TEST(simulation_spends_its_replications_near_the_boundary)
{
    /* Erlang B for 2 erlangs: 3.67% are lost with 5 servers, and 1.21% with 6. */
    const json_t *json =
        ask("size m.xml --stop 300s --set load=2 --set buffer=0 --vary servers=1:20 --goal 'desk.loss <= 1.5%'");
    assert_exactly(number(json, "answer/servers"), 6);
    assert_exactly(number(json, "attempts/0/replications"), 8);
    assert_true(number(json, "run/replications") > 8);
}

TEST(simulation_says_when_it_cannot_decide)
{
    /* A buffer of 1 loses exactly 1/7. */
    const json_t *json =
        ask("size m.xml --stop 600s --vary buffer=0:4 --goal 'desk.loss <= 1/7' --max-replications 32");
    assert_exactly(number(json, "answer/buffer"), 2);
    assert_contains(
        json_string_value(json_array_get(member(json, "warnings"), json_array_size(member(json, "warnings")) - 1)),
        "could not tell whether buffer=1 would also do");
}

TEST(seeing_no_loss_in_a_few_jobs_does_not_prove_a_tiny_one)
{
    assert_contains(complaint(3, "size m.xml --stop 200s --vary buffer=0:40 --goal 'desk.loss <= 1e-9'"),
                    "not reached beyond doubt");
}

TEST(a_window_between_opposed_goals_is_pointed_out)
{
    const char *size = "size m.xml --method analytic --vary load=0.1:0.9";
    assert_contains(complaint(0, format("%s --goal 'desk.wait <= 1.1s' --goal 'desk.utilization >= 0.3'", size)),
                    "but load=0.6 is too much; for the greatest, start the range at 0.5");
    assert_contains(shell("orrery %s --goal 'desk.wait <= 1s and desk.loss <= 0.1'", size).err, "its own --goal");
}
