/* orrery analyze, on series, traces and captures. */
#include "base/file.h"
#include "math/distribution.h"
#include "support/simulate.h"

#include <jansson.h>

static void release_json(void *json)
{
    json_decref(json);
}

static const json_t *analyzed(const char *arguments)
{
    json_t *json = json_loads(succeed("orrery analyze %s --format json", arguments), 0, NULL);
    assert_non_null(json);
    at_test_end(release_json, json);
    return json;
}

static double found(const json_t *json, const char *name)
{
    const json_t *value = json_object_get(json_object_get(json_object_get(json, "metrics"), name), "value");
    assert_non_null(value);
    return json_is_number(value) ? json_number_value(value) : NAN;
}

static const char *complaint(const char *arguments, int status)
{
    Outcome outcome = shell("orrery analyze %s", arguments);
    assert_int_equal(outcome.status, status);
    return outcome.err;
}

static double mean_of(const char *law)
{
    return metric(simulate(format("<metric name='m' value=\"mean(%s)\"/>", law)), "m");
}

static double pasted_mean(const json_t *json)
{
    return mean_of(json_string_value(json_object_get(json, "distribution")));
}

TEST(a_series_has_its_moments_and_percentiles)
{
    put_file("s.txt", "2\n4\n4\n4\n5\n5\n7\n9\n");
    const json_t *json = analyzed("s.txt --unit ms");
    assert_near(found(json, "mean"), 0.005, 1e-12);
    assert_near(found(json, "cv"), sqrt(32 / 7.0) / 5, 1e-12);
    assert_near(found(json, "p50"), 0.004, 1e-12);
    assert_true(isnan(found(json, "hurst")));
    assert_contains(succeed("orrery analyze s.txt --format csv"), "\nmean,5,,,");
}

TEST(the_fitted_distribution_of_a_log_pastes_into_a_model)
{
    const Distribution *law = distribution_lognormal(test_arena(), 40, 30);
    Stream stream = stream_create(1, 0, 0);
    Text log = {test_arena()};
    text_add(&log, "path,latency,status\n");
    for (int i = 0; i < 8192; i++)
        text_format(&log, "/page,%.2f,200\n", distribution_draw(law, &stream));
    put_file("log.csv", text_string(&log));
    const json_t *json = analyzed("log.csv --column latency --unit ms --octaves 2:8");
    assert_within(pasted_mean(json), 0.040, 4 * 0.030 / sqrt(8192));
    assert_within(found(json, "fit_p99_error[1]"), 0, 0.11);
    assert_within(found(json, "hurst"), 0.5, 0.06);
    assert_exactly(found(json, "hurst_last_octave"), 8);
    assert_contains(succeed("orrery analyze log.csv --column 2 --unit ms"), "To paste into a model:\n  lognormal(");
}

TEST(data_that_no_law_fits_are_offered_as_they_are)
{
    Text sizes = {test_arena()};
    for (int i = 0; i < 300; i++)
        text_add(&sizes, i % 3 ? "1.5\n" : "0.03\n");
    put_file("it's.txt", text_string(&sizes));
    assert_near(pasted_mean(analyzed("\"it's.txt\" --unit kB")), 1010, 1e-9);
}

TEST(a_trace_has_its_rate_and_its_gaps)
{
    put_file("t.txt", "10 100\n11 200\n14 300\n");
    const json_t *json = analyzed("t.txt");
    assert_exactly(found(json, "throughput"), 8 * 600 / 4.0);
    assert_near(found(json, "interval_cv"), sqrt(2) / 2, 1e-12);
    put_file("t.csv", "host;at;kb\na;10;1\nb;14;2\n");
    assert_near(found(analyzed("t.csv --time at --time-unit ms --size kb --size-unit kB"), "throughput"), 6e6, 1e-12);
    assert_true(isnan(found(analyzed("t.csv --time at"), "throughput")));
}

TEST(a_lone_column_of_times_of_day_is_a_trace_and_one_of_durations_a_series)
{
    put_file("night.csv", "time\n23:59:58\n00:00:01\n00:00:05\n");
    assert_exactly(found(analyzed("night.csv"), "duration"), 7);
    put_file("came.csv", "arrived\n08:00:10\n08:00:00\n08:01:00\n");
    assert_exactly(found(analyzed("came.csv"), "duration"), 60);
    put_file("when.csv", "when\n2024-03-04 10:00\n2024-03-04 10:02\n");
    assert_exactly(found(analyzed("when.csv"), "duration"), 120);
    put_file("talks.csv", "time\n00:03:00\n00:01:00\n00:02:00\n");
    assert_exactly(found(analyzed("talks.csv"), "mean"), 120);
}

TEST(a_models_recording_gives_what_its_probe_gives)
{
    put_file("m.xml", format("<universe name='m' stop='200s'>%s</universe>",
                             CHAIN("jobs Source interval='exponential(10ms)' start='0s' size='500B'",
                                   "probe Probe window='20ms'", "record Recorder file='t.csv'")));
    const Results *results = simulate("m.xml");
    succeed("orrery run m.xml");
    const json_t *json = analyzed("t.csv --window 20ms");
    assert_near(found(json, "interval_cv"), metric(results, "probe.interval_cv"), 1e-4);
    assert_within(found(json, "hurst"), metric(results, "probe.hurst"), 1e-6);
}

/* Ethernet frames, of which only the header is kept: IPv4 at 100.25 s, ARP at 100.75 s and IPv4 at 102.25 s. */
static void put_capture(const char *name, size_t bytes_cut_off)
{
    const uint32_t words[] = {0xa1b2c3d4, 0x00040002, 0,  0,    16, 1,            /* the file's header */
                              100,        250000,     16, 1514, 0,  0, 0, 0x0008, /* a packet's header, and its bytes */
                              100,        750000,     16, 60,   0,  0, 0, 0x0608,
                              102,        250000,     16, 986,  0,  0, 0, 0x0008};
    assert_true(write_file(name, words, sizeof words - bytes_cut_off, test_diagnostics()));
}

TEST(a_capture_counts_whole_frames)
{
    put_capture("c.pcap", 0);
    const json_t *json = analyzed("c.pcap");
    assert_exactly(found(json, "packets"), 3);
    assert_exactly(found(json, "bytes"), 2560);
    assert_exactly(found(json, "duration"), 2);
    assert_exactly(found(analyzed("c.pcap --filter ip"), "throughput"), 10000);
    assert_contains(complaint("c.pcap --filter 'no such'", 1), "--filter: error:");
}

TEST(a_capture_that_is_cut_short_says_so)
{
    put_capture("c.pcap", 5);
    assert_contains(complaint("c.pcap", 0), "only the first 2 packets");
    put_capture("c.pcap", 100);
    assert_contains(complaint("c.pcap", 1), "c.pcap: error:");
}

/* ---- Captures of one UDP packet from 192.0.2.1, in several frames ---- */

typedef struct {
    const char *bytes;
    size_t size;
} LinkHeader;

#define LINK_HEADER(bytes) ((LinkHeader){bytes, sizeof(bytes) - 1})
#define MACS "\0\0\0\0\0\0\0\0\0\0\0\0"

static const char udp[28] = "\x45\0\0\x1c\0\0\0\0\x40\x11\0\0\xc0\0\2\1\xc0\0\2\2\x13\x88\0\x09\0\x08\0";

static void add_words(Text *file, const uint32_t *words, size_t count)
{
    text_append(file, (const char *)words, count * sizeof *words);
}

/* At 4, 1 and 2 s, and a last frame at 0 s that holds no IP. */
static void put_framed(uint32_t link_type, LinkHeader header)
{
    Text file = {test_arena()};
    add_words(&file, (uint32_t[]){0xa1b2c3d4, 0x00040002, 0, 0, 65535, link_type}, 6);
    uint32_t size = (uint32_t)(header.size + sizeof udp);
    for (size_t i = 0; i < 3; i++) {
        add_words(&file, (uint32_t[]){(uint32_t[]){4, 1, 2}[i], 0, size, size}, 4);
        text_append(&file, header.bytes, header.size);
        text_append(&file, udp, sizeof udp);
    }
    add_words(&file, (uint32_t[]){0, 0, 4, 60, 0}, 5);
    assert_true(write_file("c.pcap", file.items, file.count, test_diagnostics()));
}

TEST(filters_see_through_tags_and_short_headers)
{
    const struct {
        uint32_t link_type;
        LinkHeader header;
    } frames[] = {{9, LINK_HEADER("\0\x21")},
                  {9, LINK_HEADER("\x21")},
                  {9, LINK_HEADER("\xff\x03\0\x21")},
                  {113, LINK_HEADER(MACS "\0\0\x81\0\0\5\x08\0")},
                  {1, LINK_HEADER(MACS "\x88\xa8\0\7\x81\0\0\5\x08\0")},
                  {1, LINK_HEADER(MACS "\x81\0\0\5\x08\0")}};
    for (size_t i = 0; i < COUNT_OF(frames); i++) {
        put_framed(frames[i].link_type, frames[i].header);
        const json_t *json = analyzed("c.pcap --filter 'src host 192.0.2.1 and udp port 9'");
        assert_exactly(found(json, "matched"), 0.75);
        assert_exactly(found(json, "bytes"), (double)(3 * (frames[i].header.size + sizeof udp)));
        assert_exactly(found(json, "duration"), 3);
    }
    assert_contains(succeed("gzip <c.pcap | orrery analyze - --filter 'vlan 5 and udp'"), "3 of 4 packets match");
    assert_contains(complaint("c.pcap --filter 'vlan 6'", 1), "0 of 4 packets match");
}

TEST(a_filtered_replay_keeps_the_captures_time)
{
    put_framed(9, LINK_HEADER("\0\x21"));
    const Results *results = simulate(CHAIN("in TraceSource file='c.pcap' filter='udp'", "at Measure value='now'",
                                            "sizes Measure value='job.size'", "done Sink"));
    assert_near(metric(results, "at.mean"), 7 / 3.0, 1e-12);
    assert_exactly(metric(results, "sizes.mean"), 30);
    assert_contains(take_messages(), "3 of 4 packets match");
}

/* The first has packets at 1 and 4 s, and the second at 2 s. */
static void put_two_interfaces(uint32_t second_link_type)
{
    Text file = {test_arena()};
    add_words(&file, (uint32_t[]){0x0a0d0d0a, 28, 0x1a2b3c4d, 1, UINT32_MAX, UINT32_MAX, 28}, 7);
    add_words(&file, (uint32_t[]){1, 20, 1, 65535, 20}, 5);
    add_words(&file, (uint32_t[]){6, 36, 0, 0, 1000000, 4, 100, 0, 36}, 9);
    add_words(&file, (uint32_t[]){6, 36, 0, 0, 4000000, 4, 100, 0, 36}, 9);
    add_words(&file, (uint32_t[]){1, 20, second_link_type, 65535, 20}, 5);
    add_words(&file, (uint32_t[]){6, 36, 1, 0, 2000000, 4, 100, 0, 36}, 9);
    assert_true(write_file("c.pcapng", file.items, file.count, test_diagnostics()));
}

TEST(several_interfaces_are_merged_or_refused_with_the_remedy)
{
    put_two_interfaces(1);
    assert_near(found(analyzed("c.pcapng"), "interval_cv"), sqrt(0.5) / 1.5, 1e-12);
    put_two_interfaces(113);
    assert_contains(complaint("c.pcapng", 1), "tshark -r");
    put_file("packets.tsv",
             "frame.time_epoch\tframe.len\tframe.interface_id\n1700000000.5\t60\t0\n1700000002\t90\t1\n");
    assert_exactly(found(analyzed("packets.tsv"), "throughput"), 800);
}

/* ---- Logs ---- */

TEST(groups_have_their_own_statistics_and_laws)
{
    put_file("log.csv", "arrived,left,kind\n10:00:00,10:04:00,a\n10:01:00,10:02:00,b c\n10:02:00,10:06:00,a\n"
                        "10:03:00,,b c\n10:04:00,10:07:00,b c\n");
    const json_t *json = analyzed("log.csv --column 'left - arrived' --by kind");
    assert_exactly(found(json, "count"), 4);
    assert_exactly(found(json, "mean[b c]"), 120);
    const char *laws = json_string_value(json_object_get(json, "distribution"));
    const Results *results = simulate(
        CHAIN("in TraceSource file='log.csv' class_column='kind'", format("way Delay time=\"%s\"", laws), "done Sink"),
        .stop = "1h");
    assert_exactly(metric(results, "done.latency[a]"), 240);
    assert_near(found(analyzed("- --by kind <log.csv"), "rate[b c]"), 3 / 240.0, 1e-12);
}

/* A row every 5 minutes, from `first` minutes into Wednesday, 1 January 2025; twice as many on Sundays. */
static void put_regular_log(int first, int end)
{
    Text log = {test_arena()};
    text_add(&log, "time\n");
    for (int minute = first; minute < end; minute += 5)
        for (int copy = 0; copy <= (minute / 1440 % 7 == 4); copy++)
            text_format(&log, "2025-01-%02dT%02d:%02d:00+09:00\n", 1 + minute / 1440, minute / 60 % 24, minute % 60);
    put_file("log.csv", text_string(&log));
}

TEST(a_profile_allows_for_bins_that_are_covered_in_part_or_more_often)
{
    const int spans[][2] = {{0, 1440}, {630, 3 * 1440 + 75}, {655, 1440 + 665}};
    for (size_t i = 0; i < COUNT_OF(spans); i++) {
        put_regular_log(spans[i][0], spans[i][1]);
        const json_t *json = analyzed("log.csv --profile 1h --period 1d");
        for (int hour = 0; hour < 24; hour++)
            assert_near(3600 * found(json, format("profile[%d]", hour)), 12, 1e-9);
    }
    assert_contains(complaint("log.csv --profile 1h --period 7d", 0), "covers only 26 of the period's 168 bins");
}

TEST(a_weekly_profile_starts_on_monday_and_pastes_into_a_model)
{
    put_regular_log(630, 10 * 1440);
    const json_t *json = analyzed("log.csv --profile 1d --period 7d");
    for (int day = 0; day < 7; day++)
        assert_near(86400 * found(json, format("profile[%d]", day)), day == 6 ? 576 : 288, 1e-9);
    const char *sink = "<star name='done' class='Sink'/><connect from='arrivals' to='done'/>";
    const char *counting = "<star name='arrivals' class='ProfileSource' file='log.csv' bin='1d' period='7d'/>";
    const char *pasted = json_string_value(json_object_get(json, "profile"));
    assert_exactly(metric(simulate(format("%s%s", pasted, sink), .stop = "10d"), "done.count"),
                   metric(simulate(format("%s%s", counting, sink), .stop = "10d"), "done.count"));
    assert_contains(succeed("orrery analyze log.csv --profile 1d --period 7d"), "Sun 00:00");
}

TEST(closing_hours_at_the_ends_of_a_log_count_as_covered)
{
    put_regular_log(0, 3 * 1440);
    succeed("grep -v 'T0\\|T2' log.csv >shop.csv");
    const json_t *json = analyzed("shop.csv --profile 1d");
    for (int day = 0; day < 3; day++)
        assert_near(86400 * found(json, format("profile[%d]", day)), 120, 1e-9);
}

TEST(a_profile_without_a_period_lasts_as_long_as_its_log)
{
    put_regular_log(630, 735);
    assert_contains(succeed("orrery analyze log.csv --profile 1h"),
                    "times=\"[0.5h, 2.25h]\"\n      rates=\"[12/h, 0/h]\"");
    const Results *results = simulate(CHAIN("in ProfileSource file='log.csv' bin='1h' shape='linear'", "done Sink"),
                                      .stop = "4h", .study = {.replications = 400});
    assert_within(metric(results, "done.count"), 21, 4 * sqrt(21 / 400.0));
}

TEST(days_without_a_row_are_reported)
{
    put_regular_log(0, 3 * 1440);
    assert_contains(shell("grep -v 01-02 log.csv | orrery analyze - --profile 1h --period 1d").err,
                    "1 of the log's 3 periods have no row");
}

TEST(samples_may_be_durations_and_may_be_missing)
{
    put_file("talk.csv", "id,talk\n1,00:03:20\n2,NA\n3,00:01:40\n");
    assert_exactly(mean_of("empirical('talk.csv', 'talk')"), 150);
    assert_contains(take_messages(), "1 of the 3 values");
    assert_exactly(mean_of("replay('talk.csv', 'talk')"), 150);
}

/* Half are 10 and half 30, or with straight lines 20 on average. */
TEST(a_stated_mean_tells_steps_from_lines)
{
    put_file("w.txt", "20.0\n10 0.5\n30 1\n");
    assert_exactly(mean_of("cdf('w.txt')"), 20);
    put_file("w.txt", "15\n10 0.5\n30 1\n");
    assert_near(mean_of("cdf('w.txt')"), 15, 1e-12);
    assert_string_equal(take_messages(), "");
    put_file("w.txt", "40\n10 0.5\n30 1\n");
    assert_near(mean_of("cdf('w.txt')"), 15, 1e-12);
    assert_contains(take_messages(), "the table's is 15, not 40");
}

TEST(samples_that_are_cumulative_shares_draw_a_warning)
{
    put_file("w.txt", "6 1 0\n6 1 0.15\n13 1 0.2\n200 1 1\n");
    assert_near(mean_of("1460B * cdf('w.txt')"), 1460 * (0.15 * 6 + 0.05 * 9.5 + 0.8 * 106.5), 1e-12);
    assert_string_equal(take_messages(), "");
    mean_of("empirical('w.txt', 1, 'kB')");
    assert_contains(take_messages(), "cdf('w.txt', 'kB')");
}

TEST(what_is_unclear_is_refused_with_the_fix)
{
    put_file("wide.csv", "a,b,c (ms)\n1,2,3\n");
    assert_contains(complaint("wide.csv", 1), "--column");
    assert_contains(complaint("wide.csv --column c --unit s", 1), "says ms");
    assert_contains(complaint("wide.csv --column c --window 1s", 1), "--window has no meaning");
    assert_contains(complaint("wide.csv --column c --unit furlong", 2), "--unit");
    assert_contains(complaint("wide.csv --octaves 3:4", 2), "--octaves");
    assert_contains(complaint("wide.csv --period 1d", 2), "--profile");
    assert_contains(complaint("wide.csv --column c --profile 1h", 1), "--profile has no meaning");
    assert_contains(complaint(put_file("word.txt", "1\n2\nmany\n"), 1), "word.txt:3: error:");
    assert_contains(complaint(put_file("empty.txt", ""), 1), "empty.txt");
}
