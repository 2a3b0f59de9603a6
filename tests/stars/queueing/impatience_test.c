/* Balking and reneging. */
#include "checks.h"

TEST(a_job_reneges_when_its_patience_ends_unless_it_is_in_service)
{
    const Results *results = simulate(JOB("a", "0s", "") JOB("b", "1s", "") JOB("c", "2s", "") JOB("d", "3s", "") DESK(
        "service='3s' patience='[b: 1.5s, default: 3.5s]' target='1s'") "<star name='gone' class='Sink'/><connect "
                                                                        "from='desk.abandoned' to='gone'/>");
    assert_metric(results, "gone.latency", 1.5);
    assert_metric(results, "desk.wait[c]", 1);
    assert_metric(results, "desk.wait[d]", 3);
    assert_metric(results, "desk.abandonment", 0.25);
    assert_metric(results, "desk.loss", 0);
    assert_metric(results, "desk.service_level", 0.5);
    assert_metric(results, "desk.wait_probability", 0.75);
    assert_metric(results, "desk.queue_length", 0.55);
}

TEST(balking_follows_its_birth_and_death_chain)
{
    /* The weights of 0 to 4 jobs inside are 1, 1, 1, 3/4 and 3/8. */
    const Results *results = simulate(EXAMPLE("balking"));
    assert_estimate(results, "desk.abandonment", (0.25 + 0.5 * 0.75 + 0.375) / 4.125);
    assert_estimate(results, "desk.in_system", (1 + 2 + 3 * 0.75 + 4 * 0.375) / 4.125);
    assert_metric(results, "desk.queue_length_max", 3);
}

/* Per minute. */
static const double calls = 6, gold_calls = 1.8, answers = 20.0 / 3, hang_ups = 0.5;

/* While all agents are busy, a line that is joined at this rate is a birth-and-death chain. Gives its mean length, and
 * its total weight if that of an empty line is 1. */
static double mean_line(double rate, double *total)
{
    double weight = 1, length = 0;
    *total = 1;
    for (int k = 1; k < 200; k++) {
        weight *= rate / (answers + k * hang_ups);
        *total += weight;
        length += k * weight;
    }
    return length / *total;
}

TEST(the_call_centre_agrees_with_erlang_a)
{
    double erlang_b = 1, busy_weight = 0, unused = 0;
    for (int agents = 1; agents <= 20; agents++)
        erlang_b = 18 * erlang_b / (agents + 18 * erlang_b);
    double line = mean_line(calls, &busy_weight), gold_line = mean_line(gold_calls, &unused);
    double all_busy = busy_weight / (busy_weight + 1 / erlang_b - 1);

    const Results *results = simulate(source_path("universes/call_centre.xml"), .stop = "120d");
    assert_estimate(results, "centre.wait_probability", all_busy);
    assert_estimate(results, "centre.queue_length", all_busy * line);
    assert_estimate(results, "centre.abandonment", all_busy * line * hang_ups / calls);
    assert_estimate(results, "centre.abandonment[gold]", all_busy * gold_line * hang_ups / gold_calls);
    assert_estimate(results, "centre.abandonment[regular]",
                    all_busy * (line - gold_line) * hang_ups / (calls - gold_calls));
}

#define REJOINING(attributes) DESK(attributes) "<connect from='desk.abandoned' to='desk'/>"

TEST(a_job_may_renege_and_join_again_at_the_back)
{
    /* b reneges at 3 s, which puts it behind c. */
    const Results *results = simulate(JOB("a", "0s", "") JOB("b", "1s", "") JOB("c", "2.5s", "")
                                          REJOINING("service='[a: 4s, default: 0.5s]' patience='2s'"));
    assert_metric(results, "desk.lost", 1);
    assert_metric(results, "desk.wait[c]", 1.5);
    assert_metric(results, "done.latency[b]", 4);
}

TEST(a_job_that_would_give_up_and_join_again_without_end_is_refused)
{
    assert_contains(refusal(REJOINING("service='1s' patience='0s'")), "without end");
    assert_contains(refusal(REJOINING("service='1s' balk='[0, 1]'")), "without end");
}
