/* Deadlocks, and long waits that are none. */
#include "checks.h"

/* clang-format off */
#define BLOCKING(name, attributes) STAR(name, "station", "blocking='true' " attributes)
#define TICKING STAR("tick", "Source", "interval='0.01s'") STAR("far", "Delay", "time='1s'") STAR("end", "Sink", "") \
    WIRE("tick", "far") WIRE("far", "end")
#define RING(jobs, more) STAR("jobs", "Source", "interval='2s' start='0s' limit='" jobs "'") \
    BLOCKING("a", "service='1s' buffer='0'") BLOCKING("b", "service='3s' " more) WIRE("jobs", "a") WIRE("a", "b") \
    WIRE("b", "a") WIRE("b.admitted", "a.release") WIRE("a.admitted", "b.release")

TEST(a_ring_of_full_stations_is_named_with_its_time_on_any_threads)
{
    /* a is blocked from 3 s, and b from 4 s. */
    for (unsigned threads = 1; threads <= 2; threads++) {
        const char *messages = said(RING("2", "buffer='0'") TICKING, .stop = "3000s", .study.run.threads = threads);
        assert_contains(messages, "deadlock since 4 s");
        assert_contains(messages, ": a, b each wait");
    }
    assert_no_finding(said(RING("2", "buffer='0'"), .stop = "3.5s"));
    assert_no_finding(said(RING("2", "buffer='1'"), .stop = "100s"));
}

TEST(a_station_behind_a_deadlock_does_not_change_its_time)
{
    const char *messages = said(RING("2", "buffer='0'") ONE_JOB("late", "5s", "") BLOCKING("c", "service='1s'")
        WIRE("late", "c") WIRE("c", "a") WIRE("a.admitted", "c.release"));
    assert_contains(messages, "deadlock since 4 s");
    assert_contains(messages, "It also stops c");
}

TEST(a_line_that_is_blocked_by_a_long_service_is_no_deadlock)
{
    assert_no_finding(said(STAR("jobs", "Source", "interval='1s'") BLOCKING("a", "service='1s'")
        BLOCKING("b", "service='1s' buffer='0'") STAR("c", "station", "service='1000s' buffer='0'")
        STAR("done", "Sink", "") WIRE("jobs", "a") WIRE("a", "b") WIRE("b", "c") WIRE("c", "done")
        WIRE("b.admitted", "a.release") WIRE("c.admitted", "b.release"), .stop = "100s"));
}

/* One job takes the bed first and the other the nurse; each asks for the second a second later. */
#define CROSSING(units, start) ONE_JOB("one", "1s", "job_class='one'") ONE_JOB("two", start, "job_class='two'") \
    STAR("bed", "Pool", "units='" units "'") STAR("nurse", "Pool", "") STAR("x", "Delay", "time='1s'") \
    STAR("y", "Delay", "time='1s'") STAR("in_bed", "Switch", "key='job_class'") \
    STAR("nursed", "Switch", "key='job_class'") STAR("care", "Delay", "time='1s'") WIRE("one", "bed") \
    WIRE("bed", "in_bed") WIRE("in_bed.out[one]", "x") WIRE("x", "nurse") WIRE("in_bed.out[two]", "care") \
    WIRE("two", "nurse") WIRE("nurse", "nursed") WIRE("nursed.out[two]", "y") WIRE("y", "bed") \
    WIRE("nursed.out[one]", "care") WIRE("care", "bed.release") WIRE("bed.released", "nurse.release")

TEST(pools_that_are_taken_in_opposite_orders_deadlock_only_if_the_jobs_meet)
{
    const char *messages = said(CROSSING("1", "1.5s") TICKING);
    assert_contains(messages, "deadlock since 2.5 s");
    assert_contains(messages, ": bed, nurse each wait");
    assert_no_finding(said(CROSSING("2", "1.5s")));
    assert_no_finding(said(CROSSING("1", "2.5s"), .stop = "2.7s"));
    assert_no_finding(said(CROSSING("1", "2.5s")));
}

#define POOLED(units) STAR("jobs", "Source", "interval='1s'") STAR("pool", "Pool", "units='" units "'") \
    WIRE("jobs", "pool")

TEST(an_overloaded_pool_is_no_deadlock)
{
    assert_no_finding(said(POOLED("2") STAR("inner", "Pool", "") STAR("use", "Delay", "time='1000s'")
        WIRE("pool", "inner") WIRE("inner", "use") WIRE("use", "inner.release") WIRE("inner.released", "pool.release"),
        .stop = "100s"));
}

TEST(a_pool_whose_holders_wait_at_it_is_a_deadlock)
{
    const char *messages = said(POOLED("2") STAR("again", "Delay", "time='5s'") WIRE("pool", "again")
        WIRE("again", "pool"));
    assert_contains(messages, "deadlock since 7 s");
    assert_contains(messages, "wait at pool itself");
}

TEST(a_pool_counts_its_lost_units_and_is_dead_without_any)
{
#define LEAKING POOLED("3") STAR("work", "station", "service='2.5s' buffer='0'") WIRE("pool", "work") \
    WIRE("work", "pool.release")
    assert_contains(said(LEAKING, .stop = "100s"), "2 of its units are held by jobs that were lost at work.dropped");
    assert_lacks(said(LEAKING, .stop = "100s"), "deadlock");
    const char *messages = said(POOLED("3") STAR("late", "If", "test='3.5s > now'") WIRE("pool", "late")
        WIRE("late", "pool.release"));
    assert_contains(messages, "deadlock since 6 s");
    assert_contains(messages, "lost at late.else");
}

TEST(a_pool_that_other_jobs_fill_up_is_a_semaphore)
{
    assert_no_finding(said(POOLED("2") STAR("done", "Sink", "") ONE_JOB("refill", "50s", "") WIRE("pool", "done")
        WIRE("refill", "pool.release")));
}

TEST(a_pool_and_a_blocking_station_can_wait_for_each_other)
{
    /* The second job blocks the station from 3 s, as it waits for the unit of the first, which is back at 7 s. */
    const char *messages = said(STAR("jobs", "Source", "interval='1s' limit='2' job_class='new'")
        BLOCKING("desk", "service='1s'") STAR("pool", "Pool", "") STAR("sort", "Switch", "key='job_class'")
        STAR("away", "Delay", "time='5s'") STAR("age", "Assign", "job_class='old'") WIRE("jobs", "desk")
        WIRE("desk", "sort") WIRE("sort.out[new]", "pool") WIRE("pool", "desk.release") WIRE("pool", "away")
        WIRE("away", "age") WIRE("age", "desk") WIRE("sort.out[old]", "pool.release")
        WIRE("pool.released", "desk.release"));
    assert_contains(messages, "deadlock since 7 s");
    assert_contains(messages, ": desk, pool each wait");
}

/* A job holds a thread while it calls for another. */
#define CALLING_ITSELF(timeout) ONE_JOB("jobs", "1s", "batch='2' job_class='outer'") STAR("pool", "Pool", "units='2'") \
    STAR("sort", "Switch", "key='job_class'") STAR("call", "Call", "timeout='" timeout "'") \
    STAR("mark", "Assign", "job_class='inner'") STAR("back", "Switch", "key='job_class'") STAR("done", "Sink", "") \
    WIRE("jobs", "pool") WIRE("pool", "sort") WIRE("sort.out[outer]", "call") WIRE("call.request", "mark") \
    WIRE("mark", "pool") WIRE("sort.out[inner]", "pool.release") WIRE("pool.released", "back") \
    WIRE("back.out[inner]", "call.reply") WIRE("back.out[outer]", "done") WIRE("call", "pool.release") \
    WIRE("call.dropped", "pool.release")

TEST(a_call_is_part_of_a_deadlock_unless_it_will_time_out)
{
    assert_contains(said(CALLING_ITSELF("inf")), "deadlock since 1 s");
    assert_no_finding(said(CALLING_ITSELF("1h")));
}

TEST(a_blocking_station_whose_job_never_comes_to_release_is_foreseen)
{
    const char *messages = said(STAR("jobs", "Source", "interval='1s'") BLOCKING("a", "service='1s'")
        STAR("turn", "RoundRobin", "") STAR("b", "station", "service='1s'") STAR("done", "Sink", "") WIRE("jobs", "a")
        WIRE("a", "turn") WIRE("turn.out[0]", "b") WIRE("turn.out[1]", "done") WIRE("b", "done")
        WIRE("b.admitted", "a.release"));
    assert_contains(messages, "jobs that leave by turn.out end at done, so their servers stay blocked");
    assert_contains(messages, "deadlock since 3 s");
}
