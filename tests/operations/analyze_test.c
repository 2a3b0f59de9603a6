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

static double pasted_mean(const json_t *json)
{
    const char *law = json_string_value(json_object_get(json, "distribution"));
    return metric(simulate(format("<metric name='m' value=\"mean(%s)\"/>", law)), "m");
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

TEST(what_is_unclear_is_refused_with_the_fix)
{
    put_file("wide.csv", "a,b,c (ms)\n1,2,3\n");
    assert_contains(complaint("wide.csv", 1), "--column");
    assert_contains(complaint("wide.csv --column c --unit s", 1), "says ms");
    assert_contains(complaint("wide.csv --column c --window 1s", 1), "--window has no meaning");
    assert_contains(complaint("wide.csv --column c --unit furlong", 2), "--unit");
    assert_contains(complaint("wide.csv --octaves 3:4", 2), "--octaves");
    assert_contains(complaint(put_file("back.txt", "2 10\n1 10\n"), 1), "back.txt:2: error: this time is before");
    assert_contains(complaint(put_file("word.txt", "1\n2\nmany\n"), 1), "word.txt:3: error:");
    assert_contains(complaint(put_file("empty.txt", ""), 1), "empty.txt");
}
