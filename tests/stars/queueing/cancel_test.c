/* Cancelling, and blocking from and into any station. */
#include "checks.h"

#define WIRE(from, to) "<connect from='" from "' to='" to "'/>"
/* A copy of what a block sends cancels at the desk, so much later. */
#define CANCEL(from, time)                                                                  \
    "<star name='after_" from "' class='Delay' time='" time "'/>" WIRE(from, "after_" from) \
        WIRE("after_" from, "desk.cancel")
#define GONE "<star name='gone' class='Sink'/>" WIRE("desk.cancelled", "gone")

static const char *const disciplines[] = {
    "discipline='fifo'",
    "discipline='lifo'",
    "discipline='priority'",
    "discipline='sjf'",
    "discipline='random'",
    "discipline='sept'",
    "discipline='ps'",
    "discipline='dps'",
    "discipline='gps'",
    "discipline='lifo' preemptive='true'",
    "discipline='sjf' preemptive='true' speed='1'",
};

TEST(a_job_is_cancelled_waiting_or_in_service)
{
    const Results *results = simulate(JOB("a", "0s", "") JOB("b", "1s", "") JOB("c", "1.5s", "") CANCEL("job_a", "3s")
                                          CANCEL("job_b", "1s") DESK("service='5s'") GONE);
    assert_metric(results, "gone.latency[a]", 3);
    assert_metric(results, "gone.latency[b]", 1);
    assert_metric(results, "desk.sojourn[c]", 6.5);
    assert_metric(results, "desk.cancelled", 2);
    assert_metric(results, "desk.lost", 2);
    assert_metric(results, "desk.loss", 0);
    assert_metric(results, "desk.utilization[a]", 0.3);
}

TEST(a_cancel_that_comes_as_the_service_ends_is_too_late)
{
    const Results *results = simulate(JOB("a", "0s", "") CANCEL("job_a", "5s") DESK("service='5s'"));
    assert_metric(results, "desk.done", 1);
    assert_metric(results, "desk.cancelled", 0);
}

TEST(a_cancel_frees_its_server_for_an_arrival_of_the_same_instant)
{
    for (size_t i = 0; i < COUNT_OF(disciplines); i++) {
        const Results *results = simulate(format(JOB("a", "0s", "") JOB("b", "2s", "") CANCEL("job_a", "2s")
                                                     DESK("service='5s' buffer='0' %s"),
                                                 disciplines[i]));
        assert_metric(results, "desk.sojourn[b]", 5);
        assert_metric(results, "desk.cancelled[a]", 1);
    }
}

TEST(jobs_that_were_made_in_one_instant_are_told_apart)
{
    /* Each cancels itself when it is done, which must not hit the next. */
    const Results *results = simulate(JOB("a", "0s", "batch='4'") CANCEL("desk", "0.5s") DESK("service='1s'"));
    assert_metric(results, "desk.done", 4);
}

TEST(a_formula_can_name_the_victims)
{
    const Results *results = simulate(JOB("a", "0s", "batch='3' priority='7'") JOB("b", "1s", "") DESK(
        "service='5s' cancel_by='job.priority'") "<star name='stop' class='Source' interval='1d' start='2s' "
                                                 "priority='7'/>" WIRE("stop", "desk.cancel"));
    assert_metric(results, "desk.cancelled[a]", 3);
    assert_metric(results, "desk.sojourn[b]", 6);
}

/* Gardner et al.: with a copy at each of two exponential servers, and the loser cancelled, they act as one of twice
 * the rate. That holds for any discipline that ignores the jobs' times, if both keep the same order. */
TEST(two_copies_that_cancel_each_other_make_one_fast_server)
{
    const char *const orders[] = {"fifo", "ps"};
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        const char *model = format(
            POISSON("1")
                DESK("service='exponential(1s)' discipline='%s'") "<star name='other' class='station' "
                                                                  "service='exponential(1s)' discipline='%s'/>" WIRE(
                                                                      "arrivals", "other") WIRE("other", "done")
                                                                      WIRE("other", "desk.cancel")
                                                                          WIRE("desk", "other.cancel"),
            orders[i], orders[i]);
        const Results *results = simulate(model, .stop = "3e4s", .warmup = "100s");
        assert_estimate(results, "done.latency", 1);
        assert_estimate(results, "other.in_system", 1);
    }
}

TEST(a_galaxy_may_hand_on_ports_that_nothing_is_wired_to)
{
    const Results *results =
        simulate("<galaxy name='shop'><input name='in'/><input name='cancel'/><input name='staff'/><output name='out'/>"
                 "<star name='till' class='station' service='1s' cancel_by='job.value'/>" WIRE("in", "till")
                     WIRE("till", "out") WIRE("cancel", "till.cancel")
                         WIRE("staff", "till.set_servers") "</galaxy>" JOB("a", "0s", "") STAR_DESK("shop", ""));
    assert_metric(results, "desk.till.cancelled", 0);
    assert_metric(results, "desk.till.on_duty", 1);
}

TEST(a_long_line_is_cancelled_from_its_far_end_in_no_time_to_speak_of)
{
    const char *const stations[] = {"", "servers='inf'", "discipline='ps'"};
    for (size_t i = 0; i < COUNT_OF(stations); i++) {
        const char *model = format(
            JOB("a", "0s", "batch='20000'") CANCEL("job_a", "uniform(1s, 2s)") DESK("service='1h' %s"), stations[i]);
        assert_metric(simulate(model), "desk.cancelled", 20000);
    }
}

TEST(a_population_is_told_of_jobs_that_cancelling_has_lost)
{
    simulate("<star name='people' class='Population' users='2' think='1s'/>"
             "<star name='desk' class='station' service='5s' cancel_by='0'/>"
             "<star name='stop' class='Source' interval='2s'/>" WIRE("stop", "desk.cancel") WIRE("people", "desk")
                 WIRE("desk", "people"));
    assert_contains(take_messages(), "2 of its 2 users wait for ever, as their jobs were lost at desk.cancelled");
}

TEST(a_population_is_told_of_jobs_that_a_signal_has_left_no_room_for)
{
    const char *model = "<star name='people' class='Population' users='2' think='1s'/>"
                        "<star name='desk' class='station' service='1s' servers='2' buffer='0'/>"
                        "<star name='plan' class='Clock' period='1d' values='[%d]'/>" WIRE("plan", "desk.set_servers")
                            WIRE("people", "desk") WIRE("desk", "people");
    simulate(format(model, 1));
    assert_contains(take_messages(), "1 of its 2 users wait for ever, as their jobs were lost at desk.dropped");
    simulate(format(model, 2), .set = {"desk.servers=1"});
    assert_lacks(take_messages(), "lost");
}

/* ---- Blocking ---- */

#define LINE(first, second)                                                                                 \
    "<star name='people' class='Population' users='5' think='0s'/>"                                         \
    "<star name='saw' class='station' blocking='true' " first "/><star name='desk' class='station' " second \
    "/>" WIRE("people", "saw") WIRE("saw", "desk") WIRE("desk", "people") WIRE("desk.admitted", "saw.release")

/* Two equal exponential machines with no room between them are in each of three states for a third of the time. */
TEST(blocking_works_from_and_into_every_discipline)
{
    for (size_t i = 0; i < COUNT_OF(disciplines); i++) {
        if (strstr(disciplines[i], "sjf"))
            continue; /* it knows the jobs' times */
        const char *model = format(LINE("service='exponential(1s)' %s", "service='exponential(1s)' buffer='0' %s"),
                                   disciplines[i], disciplines[COUNT_OF(disciplines) - 1 - i]);
        const Results *results = simulate(model, .stop = "1e4s");
        assert_estimate(results, "desk.throughput", 2.0 / 3);
        assert_estimate(results, "saw.blocked", 1.0 / 3);
        assert_exactly(metric(results, "desk.lost"), 0);
    }
}

#define BEHIND_SAW(attributes)                                                                             \
    "<star name='a' class='Source' interval='1s' limit='2' start='0s'/>"                                   \
    "<star name='saw' class='station' service='1s' blocking='true'/>" WIRE("a", "saw") WIRE("saw", "desk") \
        WIRE("desk.admitted", "saw.release") DESK("service='4s' buffer='0' " attributes)

TEST(a_job_that_waits_for_room_can_be_cancelled_there)
{
    const Results *results = simulate(BEHIND_SAW("") CANCEL("a", "2.5s"));
    assert_metric(results, "desk.cancelled", 2);
    const Results *held = simulate(BEHIND_SAW(
        "cancel_by='job.created'") "<star name='stop' class='Source' interval='1d' start='1s'/>" CANCEL("stop", "2s"));
    assert_metric(held, "desk.cancelled", 1);
    assert_metric(held, "saw.blocked", 0.1);
}

TEST(a_ring_of_full_shared_stations_is_a_deadlock_unless_a_cancel_may_end_it)
{
    const char *ring =
        "<star name='jobs' class='Source' interval='2s' start='0s' limit='2'/>"
        "<star name='a' class='station' service='1s' buffer='0' discipline='ps' blocking='true'/>"
        "<star name='desk' class='station' service='3s' buffer='0' discipline='ps' blocking='true'/>" WIRE("jobs", "a")
            WIRE("a", "desk") WIRE("desk", "a") WIRE("desk.admitted", "a.release")
                WIRE("a.admitted", "desk.release") "%s";
    simulate(format(ring, ""));
    assert_contains(take_messages(), "deadlock since 4 s");
    simulate(format(ring, CANCEL("jobs", "1h")));
    assert_lacks(take_messages(), "deadlock");
}
