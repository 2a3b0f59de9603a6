/* Closed populations that lose their users. */
#include "checks.h"

/* clang-format off */
#define PEOPLE(users) STAR("people", "Population", "users='" users "' think='1s'")
#define DISK(attributes) STAR("disk", "station", "service='0.1s' " attributes) WIRE("people", "disk")
#define CLOSED(users, attributes) PEOPLE(users) DISK(attributes) WIRE("disk", "people")
#define SINK STAR("done", "Sink", "")

TEST(an_unwired_overflow_is_foreseen_and_counted_as_twin_and_as_drawn)
{
    /* All ten come at 1 s, in the warm-up, and four fit. */
    for (int as_drawn = 0; as_drawn < 2; as_drawn++) {
        const char *before = foreseen(CLOSED("10", "buffer='3'"), .as_drawn = as_drawn);
        assert_contains(before, "people: jobs are lost at disk.dropped, which is not wired");
        assert_lacks(before, "of its");
        assert_contains(said(CLOSED("10", "buffer='3'"), .as_drawn = as_drawn, .warmup = "5s"),
            "people: 6 of its 10 users wait for ever, as their jobs were lost at disk.dropped,");
    }
}

TEST(a_buffer_that_cannot_overflow_draws_no_warning)
{
    for (int as_drawn = 0; as_drawn < 2; as_drawn++) {
        assert_no_finding(said(CLOSED("10", ""), .as_drawn = as_drawn));
        assert_no_finding(said(CLOSED("10", "buffer='7' servers='3'"), .as_drawn = as_drawn));
        assert_contains(foreseen(CLOSED("11", "buffer='7' servers='3'"), .as_drawn = as_drawn), "disk.dropped");
        assert_no_finding(said(CLOSED("10", "buffer='0' servers='inf'"), .as_drawn = as_drawn));
        assert_no_finding(said(CLOSED("10", "buffer='3'") WIRE("disk.dropped", "people.failed"), .as_drawn = as_drawn));
    }
}

#define ADMITTED(units) PEOPLE("10") STAR("gate", "Pool", "units='" units "'") \
    STAR("disk", "station", "service='0.1s' buffer='3'") WIRE("people", "gate") WIRE("gate", "disk") \
    WIRE("disk", "gate.release") WIRE("gate.released", "people")

TEST(a_pool_in_front_of_a_buffer_bounds_its_jobs)
{
    assert_no_finding(said(ADMITTED("4")));
    assert_contains(foreseen(ADMITTED("5")), "people: jobs are lost at disk.dropped");
    assert_contains(foreseen(ADMITTED("5")), "gate: jobs are lost at disk.dropped");
}

TEST(giving_up_loses_users_only_where_they_can_wait)
{
    /* The waits would be 0, 0.1, ... 0.9 s. */
    const char *messages = said(CLOSED("10", "patience='0.25s'"), .stop = "1.9s");
    assert_contains(messages, "lost at disk.abandoned, which is not wired");
    assert_contains(messages, "7 of its 10 users");
    assert_contains(foreseen(CLOSED("3", "balk='[0, 0.5]'")), "disk.abandoned");
    assert_no_finding(said(CLOSED("2", "balk='[0, 0.5]'")));
    assert_no_finding(said(CLOSED("3", "servers='3' patience='1ms'")));
    assert_no_finding(said(CLOSED("3", "patience='inf'")));
}

TEST(other_ways_that_never_lead_back_are_named)
{
    assert_contains(foreseen(CLOSED("10", "buffer='3'") SINK WIRE("disk.dropped", "done")),
        "jobs that leave by disk.dropped end at done");
#define BRANCHED(weights) PEOPLE("2") DISK("") SINK STAR("next", "Branch", "weights='" weights "'") \
    WIRE("disk", "next") WIRE("next.out[0]", "people") WIRE("next.out[1]", "done")
    assert_contains(said(BRANCHED("[1, 1]"), .stop = "1000s"), "2 of its 2 users");
    assert_no_finding(said(BRANCHED("[1, 0]")));
#define THROUGH(class, attributes) PEOPLE("5") STAR("x", class, attributes) WIRE("people", "x") WIRE("x", "people")
    assert_contains(foreseen(THROUGH("If", "test='job.size > 1B'")), "x.else");
    assert_contains(foreseen(THROUGH("TokenBucket", "rate='1/s' burst='1' buffer='0'")), "x.dropped");
    assert_contains(foreseen(THROUGH("Gate", "starts_open='false'")), "at x, which nothing opens");
    assert_contains(said(THROUGH("Batch", "jobs='5'")), "4 of its 5 users");
    assert_no_finding(said(THROUGH("Gate", "capacity='0'")));
    for (int as_drawn = 0; as_drawn < 2; as_drawn++)
        assert_contains(said(THROUGH("routerPort", "rate='1Mbit/s' delay='1ms' error_rate='1'"), .as_drawn = as_drawn),
            "5 of its 5 users wait for ever, as their jobs were lost at x.dropped,");
}

TEST(a_batch_that_needs_more_jobs_than_there_are_users_is_foreseen)
{
#define BATCHED(jobs) PEOPLE("5") STAR("bus", "Batch", "jobs='" jobs "'") STAR("stop", "Unbatch", "") \
    WIRE("people", "bus") WIRE("bus", "stop") WIRE("bus.members", "stop.members") WIRE("stop", "people")
    assert_contains(foreseen(BATCHED("6")), "at bus, which can never fill");
    assert_no_finding(said(BATCHED("5")));
}

TEST(a_users_galaxy_is_named_with_the_station_inside_it)
{
    assert_contains(foreseen("<galaxy name='store'><input name='in'/><output name='out'/>"
        STAR("disk", "station", "service='1s' buffer='0'") WIRE("in", "disk") WIRE("disk", "out") "</galaxy>"
        PEOPLE("2") STAR("shop", "store", "") WIRE("people", "shop") WIRE("shop", "people"), .as_drawn = true),
        "lost at shop.disk.dropped,");
}

#define MIXED(attributes, sorter) STAR("people", "Population", "users='3' think='1s' job_class='closed'") \
    DISK(attributes) SINK STAR("open", "Source", "interval='1s' job_class='open' batch='4'") WIRE("open", "disk") \
    WIRE("disk", "sort") sorter
#define BY_SWITCH STAR("sort", "Switch", "key='job_class'") WIRE("sort.out[closed]", "people") \
    WIRE("sort.out[open]", "done")
#define BY_IF STAR("sort", "If", "test='job.job_class == closed'") WIRE("sort", "people") WIRE("sort.else", "done")

TEST(open_jobs_that_are_sorted_out_are_not_the_populations)
{
    assert_no_finding(said(MIXED("", BY_SWITCH)));
    assert_no_finding(said(MIXED("", BY_IF)));
    /* The four open jobs come first, and leave one place. */
    assert_contains(said(MIXED("buffer='4'", BY_SWITCH)), "2 of its 3 users");
}

TEST(copies_for_a_monitor_are_not_users)
{
#define MONITOR STAR("a", "Sink", "") WIRE("people", "a") WIRE("disk", "a")
    assert_no_finding(said(CLOSED("10", "") MONITOR));
    assert_contains(said(CLOSED("10", "buffer='3'") MONITOR, .stop = "1.9s"), "6 of its 10 users");
}

TEST(an_expression_that_swallows_jobs_says_so)
{
    const char *messages = said(PEOPLE("4") STAR("x", "Expression", "value='1'") WIRE("people", "x.in[0]")
        WIRE("x", "people"));
    assert_contains(messages, "3 of its 4 users wait for ever, as their jobs were lost at x,");
    assert_contains(messages, "swallowed 3, the first at 1 s");
    assert_no_finding(said(STAR("a", "Clock", "period='1s'") STAR("b", "Clock", "period='1s'")
        SINK STAR("x", "Expression", "value='input[0] + input[1]'") WIRE("a", "x.in[0]") WIRE("b", "x.in[1]")
        WIRE("x", "done")));
}
