/* Invariants of randomly made stations. Times on a grid make many events coincide. */
#include "checks.h"

#include "math/random.h"

#include <string.h>

#define PICK(stream, ...) \
    pick(stream, (const char *[]){__VA_ARGS__}, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))

static const char *pick(Stream *stream, const char *const *words, size_t count)
{
    return words[(size_t)(stream_uniform(stream) * (double)count)];
}

static const char *any_station(Stream *stream, const char *name, bool classes, const char *more)
{
    const char *service = PICK(stream, "1s", "exponential(1s)", "discrete([0.5s, 1s, 3s], [2, 2, 1])",
                               classes ? "[gold: 0.5s, default: lognormal(1s, 2s)]" : "lognormal(0.5s, 2s)");
    return format("<star name='%s' class='station' service='%s' buffer='%s' %s/>\n", name, service,
                  PICK(stream, "0", "1", "5", "inf"), more);
}

/* Two flows pass `first` and then `second`, which also gets what `first` drops. */
static const char *any_tandem(Stream *stream, bool classes, const char *first, const char *second)
{
    const char *gold = PICK(stream, "2s", "exponential(2s)"), *plain = PICK(stream, "1.5s", "exponential(3s)");
    const char *batch = PICK(stream, "1", "geometric(2)"), *first_star = any_station(stream, "first", classes, first);
    return format("<star name='gold' class='Source' interval='%s' start='0s' priority='1' %s/>"
                  "<star name='plain' class='Source' interval='%s' batch='%s'/>\n%s%s"
                  "<star name='done' class='Sink'/><connect from='gold' to='first'/><connect from='plain' to='first'/>"
                  "<connect from='first' to='second'/><connect from='first.dropped' to='second'/>"
                  "<connect from='second' to='done'/>",
                  gold, classes ? "job_class='gold'" : "", plain, batch, first_star,
                  any_station(stream, "second", classes, second));
}

static const char *any_servers(Stream *stream)
{
    return PICK(stream, "", "target='1s'", "servers='2'", "servers='5' target='0s'", "servers='inf'");
}

TEST(the_twin_equals_the_galaxy)
{
    Stream stream = stream_create(1, 0, 0);
    for (int trial = 0; trial < 120; trial++) {
        const char *first = any_servers(&stream), *second = any_servers(&stream);
        const char *model = any_tandem(&stream, trial % 3 == 0, first, second),
                   *warmup = PICK(&stream, "0s", "30s", "41.3s");
        const char *seed = format("%d", trial + 1);
        const Results *fast = simulate(model, .stop = "400s", .warmup = warmup, .seed = seed);
        const Results *drawn = simulate(model, .stop = "400s", .warmup = warmup, .seed = seed, .as_drawn = true);
        assert_true(fast->events < drawn->events);
        assert_int_equal(fast->fingerprint, drawn->fingerprint);

        Text text = {test_arena()};
        size_t compared = 0;
        for (size_t i = 0; i < catalog_count(drawn->catalog); i++) {
            Metric found = catalog_metric(drawn->catalog, i);
            if (found.hidden)
                continue;
            const char *path = metric_path(&found, &text);
            if (!isnan(metric(fast, path)) || !isnan(drawn->values[found.slot]))
                check_near(path, metric(fast, path), drawn->values[found.slot], 1e-9, 0, __FILE__, __LINE__);
            compared++;
        }
        assert_true(compared > 60);
    }
}

static bool is_one_of(const char *word, const char *words)
{
    return word_index(words, word) >= 0;
}

static const char *any_features(Stream *stream, bool blocks, bool is_signalled)
{
    const char *discipline =
        PICK(stream, "fifo", "lifo", "priority", "sjf", "random", "sept", "lept", "ps", "dps", "gps");
    bool shares = is_one_of(discipline, "ps dps gps");
    const char *preemption = is_one_of(discipline, "lifo priority sjf sept lept")
                                 ? PICK(stream, "", "preemptive='true'", "preemptive='true' after_preemption='restart'",
                                        "preemptive='true' after_preemption='resample'")
                             : is_one_of(discipline, "dps gps") ? "weights='[gold: 3, default: 1]'"
                                                                : "";
    const char *servers =
        PICK(stream, "", "servers='3'", shares ? "servers='2'" : "servers='2' server_speeds='[2, 0.5]'",
             is_signalled ? "" : "shift_times='[0s, 4s, 6s]' shift_servers='[3, 0, 1]' shift_period='9s'");
    const char *speed = PICK(stream, "", "", "speed='[1, 0.5, 2]'", "speed='sqrt(self.in_system)'");
    const char *breakdowns =
        PICK(stream, "", "uptime='5s' repair='1s'", "uptime='exponential(4s)' repair='exponential(1s)'");
    const char *impatience =
        shares ? "" : PICK(stream, "", "patience='2s'", "patience='exponential(3s)' balk='[0, 0.3]'");
    return format("discipline='%s' %s %s %s %s %s %s", discipline, preemption, servers, speed, breakdowns, impatience,
                  blocks ? "blocking='true'" : "");
}

/* Copies of the jobs come to both stations' `cancel`. */
static const char *any_cancels(Stream *stream)
{
    return format("<star name='regret' class='Delay' time='%s'/><connect from='plain' to='regret'/>"
                  "<connect from='gold' to='regret'/><connect from='regret' to='first.cancel'/>"
                  "<connect from='regret' to='second.cancel'/>",
                  PICK(stream, "0s", "1s", "discrete([0s, 0.5s, 2s, 3s, 99s], [1, 1, 1, 1, 1])", "exponential(4s)"));
}

#define SIGNALS                                                                                      \
    "<star name='plan' class='Clock' period='7s' offsets='[0s, 1s, 3s, 4s]' values='[4, 0, 2, 1]'/>" \
    "<connect from='plan' to='first.set_servers'/><connect from='plan' to='second.set_servers'/>"

static double of(const Results *results, const char *owner, const char *name, const char *label)
{
    return metric(results, format("%s.%s%s", owner, name, label));
}

static void expect_balance(const Results *results, const char *station, const char *label)
{
    assert_exactly(of(results, station, "inside_initially", label) + of(results, station, "arrived", label),
                   of(results, station, "done", label) + of(results, station, "lost", label) +
                       of(results, station, "inside", label));
    if (of(results, station, "utilization", "") > 0)
        assert_between(of(results, station, "utilization", label), 0, of(results, station, "utilization", "") + 1e-9);
    assert_true(of(results, station, "queue_length_min", label) >= 0);
    assert_true(of(results, station, "in_system", label) >= of(results, station, "queue_length", label));
}

TEST(no_mixture_of_features_makes_or_strands_a_job)
{
    Stream stream = stream_create(2, 0, 0);
    for (int trial = 0; trial < 200; trial++) {
        bool blocks = trial % 3 == 0, is_signalled = trial % 5 == 0;
        const char *first = any_features(&stream, blocks, is_signalled);
        const char *second = any_features(&stream, false, is_signalled);
        const char *cancels = trial % 2 ? any_cancels(&stream) : "";
        const char *model =
            format("%s%s%s%s", any_tandem(&stream, true, first, second), cancels, is_signalled ? SIGNALS : "",
                   blocks ? "<connect from='second.admitted' to='first.release'/>" : "");
        const Results *midway = simulate(model, .stop = "90s", .warmup = "30s");
        const Results *drained = simulate(model, .stop = "1000s", .set = {"gold.limit=60", "plain.limit=60"});
        for (int i = 0; i < 2; i++) {
            const char *station = i ? "second" : "first";
            expect_balance(midway, station, "");
            expect_balance(midway, station, "[gold]");
            assert_exactly(of(drained, station, "inside", ""), 0);
        }
        assert_exactly(metric(drained, "first.arrived"), 120);
        assert_exactly(metric(drained, "done.count"), metric(drained, "second.done"));
        if (metric(drained, "first.lost") == 0) /* Little's law */
            assert_near(metric(drained, "first.in_system") * 1000, metric(drained, "first.sojourn") * 120, 1e-9);
    }
}
