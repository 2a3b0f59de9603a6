/* TraceSource and ProfileSource, on logs as people save them. */
#include "support/simulate.h"

static const char *replaying(const char *text, const char *options)
{
    put_file("trace.csv", text);
    return CHAIN(format("trace TraceSource file='trace.csv' %s", options), "probe Probe", "done Sink");
}

TEST(bare_columns_are_times_and_sizes)
{
    const Results *results = simulate(replaying("  1.0 100\n  2.5 200\n  2.5 50\n 11 999\n", ""));
    assert_exactly(metric(results, "done.count"), 3);
    assert_exactly(metric(results, "done.bit_rate"), 350 * 8 / 10.0);
    assert_exactly(metric(results, "probe.interval_max"), 1.5);
}

TEST(headings_give_columns_and_units)
{
    const Results *results = simulate(replaying("host;Size (kB);time_ms\r\na;1,5;500\r\nb;2;750\r\n", ""));
    assert_exactly(metric(results, "probe.interval"), 0.25);
    assert_exactly(metric(results, "done.bit_rate"), 3500 * 8 / 10.0);
    results =
        simulate(replaying("at,load\n1,2\n3,2\n", "time_column='at' time_unit='ms' size_column='2' size_unit='kB'"));
    assert_near(metric(results, "probe.interval"), 0.002, 1e-12);
    assert_exactly(metric(results, "done.bit_rate"), 4000 * 8 / 10.0);
}

TEST(a_trace_can_be_gaps_and_can_be_sped_up_and_repeated)
{
    /* At 1 and 4 s of each 5 s, at twice the speed. */
    const Results *results = simulate(replaying("1\n3\n", "times='gaps' period='5s' speed='2'"));
    assert_exactly(metric(results, "done.count"), 8);
    assert_exactly(metric(results, "probe.interval_min"), 1);
    assert_exactly(metric(results, "probe.interval_max"), 1.5);
}

TEST(priorities_come_from_their_column)
{
    put_file("trace.csv", "time,priority\n1,1\n2,0\n3,1\n");
    const Results *results =
        simulate(format("%s<star name='done' class='Sink' count='2'/><connect from='split.out[*]' to='done[*]'/>",
                        CHAIN("trace TraceSource file='trace.csv'", "split Switch key='priority'")));
    assert_exactly(metric(results, "done[1].count"), 2);
}

static double arrival_of_first(const char *text, const char *options)
{
    put_file("trace.csv", text);
    return metric(simulate(CHAIN(format("trace TraceSource file='trace.csv' limit='1' %s", options),
                                 "at Measure value='now'", "done Sink")),
                  "at.mean");
}

TEST(dates_and_clock_times_count_from_the_earliest_row)
{
    const char *logs[] = {"1700000002\n1700000000.5\n", "time\n23:59:59\n00:00:00.5\n",
                          "timestamp\n2024-03-31T03:00:01+02:00\n2024-03-31T01:59:59.5+01:00\n"};
    for (size_t i = 0; i < COUNT_OF(logs); i++) {
        assert_exactly(metric(simulate(replaying(logs[i], "")), "probe.interval"), 1.5);
        assert_exactly(arrival_of_first(logs[i], ""), 0);
        assert_exactly(arrival_of_first(logs[i], "start='2s'"), 2);
    }
    assert_exactly(arrival_of_first("time (s)\n7\n3\n", ""), 3);
}

static const Results *serving(const char *text, const char *options)
{
    put_file("calls.csv", text);
    return simulate(
        format("<field name='talk' unit='s'/>%s", CHAIN(format("calls TraceSource file='calls.csv' %s", options),
                                                        "desk station service='job.talk'", "done Sink")),
        .stop = "1h");
}

/* By Lindley's recursion the three wait 0, 30 and 10 s. */
TEST(rows_in_any_order_keep_their_classes_and_fields)
{
    const char *rows[] = {"09:00:00,gold,90\n", "09:01:00,walk in,40\n", "09:02:00,gold,25\n"};
    for (size_t turn = 0; turn < 6; turn++) {
        size_t first = turn / 2, second = (first + 1 + turn % 2) % 3;
        const Results *results =
            serving(format("time,kind,talk time (s)\n%s%s%s", rows[first], rows[second], rows[3 - first - second]),
                    "class_column='kind' columns=\"[talk: 'talk time']\"");
        assert_exactly(metric(results, "desk.wait[gold]"), 5);
        assert_exactly(metric(results, "desk.wait[walk in]"), 30);
        assert_exactly(metric(results, "calls.count[gold]"), 2);
        assert_exactly(metric(results, "desk.visits[gold]"), 1);
    }
}

TEST(spellings_of_a_class_that_differ_in_case_are_joined)
{
    const Results *results = serving("time (s),kind,talk (s),length\n1,Gold,1,00:00:01\n2,gold,1,\n3,gold,1,\n4,,1,\n",
                                     "class_column='kind' job_class='plain' columns='[talk: talk]'");
    assert_exactly(metric(results, "done.count[gold]"), 3);
    assert_exactly(metric(results, "calls.count[plain]"), 1);
    assert_contains(take_messages(), "calls.csv:2: warning: 'Gold' is taken for the class 'gold'");
}

TEST(a_field_may_be_a_difference_or_have_its_unit_given)
{
    const char *log = "time (s),length,from,to\n0,2,23:59:00,00:02:00\n";
    assert_exactly(metric(serving(log, "columns=\"[talk: 'length (min)']\""), "done.latency"), 120);
    assert_exactly(metric(serving(log, "columns=\"[talk: 'to - from']\" size='1B'"), "done.latency"), 180);
}

TEST(what_is_left_out_or_assumed_is_reported)
{
    const char *log = "time,talk,agent\n0,4,ann\n10,NA,bob\n,1,bob\n";
    assert_exactly(metric(serving(log, "columns='[talk: 2]'"), "done.count"), 1);
    const char *said = take_messages();
    assert_contains(said, "'agent' is not used");
    assert_contains(said, "'time' states no unit");
    assert_contains(said, "1 of 3, send no job");
    assert_contains(said, "1 of the 3 values of column 'talk'");
    assert_exactly(metric(serving(log, "columns='[talk: 2]' missing='zero' other_columns='ignore'"), "done.latency"),
                   2);
    assert_lacks(take_messages(), "agent");
    simulate(replaying("time (s)\n1\n3\n2\n", ""));
    assert_contains(take_messages(), "trace.csv:4: warning: this time is before");
}

TEST(a_log_is_read_once_and_only_a_run_needs_it)
{
    const Model *model = load(format("%s<star name='more' class='TraceSource' file='trace.csv' count='2' start='1s'/>",
                                     replaying("time (s)\n1\n", "")));
    const Block *universe = model->graph.universe;
    assert_ptr_equal(block_child(universe, "trace")->log, block_child(universe, "more[1]")->log);
    load(CHAIN("trace TraceSource file='none.csv'", "done Sink"));
}

/* Two days with 3 rows in the hour from 08:00 and 1 in the next. The margins are four standard errors. */
TEST(a_profile_is_counted_from_a_log)
{
    Text log = {test_arena()};
    text_add(&log, "time\n");
    for (int day = 1; day <= 2; day++)
        for (int minute = 0; minute <= 60; minute += 20)
            text_format(&log, "2024-02-0%d %02d:%02d:00\n", day, 8 + minute / 60, minute % 60);
    put_file("log.csv", text_string(&log));
    const char *shapes[] = {"step", "linear"};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        const Results *results =
            simulate(CHAIN(format("in ProfileSource file='log.csv' bin='1h' period='1d' shape='%s'", shapes[i]),
                           "at Measure value='mod(now, 1d)'", "done Sink"),
                     .stop = "1000d");
        assert_within(metric(results, "done.count"), 4000, 4 * sqrt(4000));
        assert_within(metric(results, "at.mean") / 3600, 8.75, 4 * 0.6 / sqrt(4000));
    }
    assert_contains(refusal(CHAIN("in ProfileSource file='log.csv'", "done Sink")), "needs a 'bin'");
    assert_contains(refusal(CHAIN("in ProfileSource file='log.csv' bin='7h' period='1d'", "done Sink")),
                    "whole number");
    assert_contains(refusal(CHAIN("in ProfileSource file='log.csv' bin='1ms'", "done Sink")), "limit");
    assert_contains(refusal(CHAIN("in ProfileSource", "done Sink")), "or else a 'file'");
}

TEST(a_fault_is_reported_at_its_line)
{
    assert_contains(refusal(replaying("time,a\n1,1\n", "columns='[value: 1s]'")), "needs a column");
    assert_contains(refusal(replaying("time,a (s)\n1,1\n", "columns='[value: 2]'")), "has no unit");
    assert_contains(refusal(replaying("time\n1\n", "filter='udp'")), "'filter' has no meaning");
    assert_contains(refusal(replaying("time,size\n1,5\n2,x\n", "")), "trace.csv:3: error:");
    assert_contains(refusal(replaying("time,size\n1,5\n2,-1\n", "")), "trace.csv:3: error: this size is negative");
    assert_contains(refusal(replaying("time (kB)\n1\n", "")), "should hold a time");
    assert_contains(refusal(replaying("gap\n1\n1\n", "")), "'time_column'");
    assert_contains(refusal(replaying("time,priority\n1,1\n", "priority='2'")), "gives priorities too");
    assert_contains(refusal(replaying("1\n9\n", "period='2s'")), "'period'");
    assert_contains(refusal(CHAIN("trace TraceSource file='none.csv'", "done Sink")), "none.csv");
}

TEST(the_file_is_found_beside_the_model)
{
    assert_exactly(metric(simulate(source_path("universes/replay.xml"), .stop = "990ms"), "recorded.count"), 80);
}
