/* Looking must not change the answer: a twin, its galaxy as drawn, and a probed or traced run all agree. The random
 * models are full of zeros, infinities and ties. */
#include "support/simulate.h"

#include "math/random.h"

#define PICK(stream, ...) \
    pick(stream, (const char *[]){__VA_ARGS__}, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))

enum { BLOCKS = 5, SOURCES = 3 };

static size_t below(Stream *stream, size_t count)
{
    return (size_t)(stream_uniform(stream) * (double)count);
}

static const char *pick(Stream *stream, const char *const *words, size_t count)
{
    return words[below(stream, count)];
}

static void add_choice(Text *model, const char *attribute, const char *value)
{
    if (*value)
        text_format(model, " %s='%s'", attribute, value);
}

static void add_station(Text *model, Stream *stream)
{
    text_add(model, " class='station'");
    add_choice(model, "service",
               PICK(stream, "0s", "1s", "discrete([0s, 1s], [1, 1])", "discrete([0s, 0.5s, 2s], [3, 2, 1])",
                    "exponential(0.4s)", "discrete([0s, 1s, 400d], [30, 30, 1])", "1e-14s"));
    add_choice(model, "servers", PICK(stream, "", "", "2", "3", "inf"));
    add_choice(model, "buffer", PICK(stream, "0", "1", "4", "inf"));
    add_choice(model, "target", PICK(stream, "", "0s", "1s"));
}

static void add_link(Text *model, Stream *stream)
{
    text_add(model, " class='routerPort' probe='probe'");
    add_choice(model, "rate", PICK(stream, "inf", "800bit/s", "800bit/s", "1600bit/s", "7000bit/s", "1e-4bit/s"));
    add_choice(model, "delay", PICK(stream, "0s", "0s", "1s", "1e-14s"));
    add_choice(model, "buffer", PICK(stream, "0", "1", "4", "inf"));
    if (below(stream, 2))
        return;
    add_choice(model, "queue", PICK(stream, "", "red(min_threshold: 0.5, weight: 0.5)", "codel(interval: 1s)"));
    add_choice(model, "buffer_bytes", PICK(stream, "", "0B", "200B"));
    add_choice(model, "error_rate", PICK(stream, "", "0.3"));
    add_choice(model, "framing", PICK(stream, "", "", "ppp"));
}

static void add_scheduled_link(Text *model, Stream *stream)
{
    text_add(model, " class='routerPort' probe='probe'");
    add_choice(model, "rate", PICK(stream, "inf", "800bit/s", "1600bit/s", "7000bit/s", "1e-4bit/s"));
    add_choice(model, "delay", PICK(stream, "0s", "1s"));
    add_choice(model, "buffer", PICK(stream, "0", "1", "4", "inf"));
    add_choice(model, "buffer_bytes", PICK(stream, "", "", "0B", "200B"));
    add_choice(model, "error_rate", PICK(stream, "", "", "0.3"));
    add_choice(model, "queue",
               PICK(stream, "", "", "step(threshold: 1)", "pie(update: 0.1s)", "fq_codel(interval: 1s, quantum: 30B)"));
    add_choice(model, "scheduler", PICK(stream, "", "", "priority", "drr(weights: [gold: 3], quantum: 20B)"));
    add_choice(model, "class_buffer", PICK(stream, "", "", "[gold: 2]"));
    add_choice(model, "class_queue", PICK(stream, "", "", "[gold: fq_codel]"));
    add_choice(model, "delivery_trace", PICK(stream, "", "", "slots"));
    add_choice(model, "wait_percentiles", PICK(stream, "", "true"));
}

static void add_source(Text *model, Stream *stream, size_t number, bool has_classes)
{
    text_format(model, "<star name='source%zu' class='Source' start='0s'", number);
    add_choice(model, "interval", PICK(stream, "1s", "2s", "discrete([0s, 3s], [1, 1])", "exponential(2s)"));
    add_choice(model, "batch", PICK(stream, "", "3"));
    add_choice(model, "size", PICK(stream, "0B", "100B", "discrete([0B, 50B, 100B], [1, 1, 1])"));
    add_choice(model, "job_class", has_classes ? PICK(stream, "", "gold") : "");
    text_format(model, "/><connect from='source%zu' to='b%zu'/>\n", number, below(stream, BLOCKS));
}

/* What leaves a block goes on to a later one, or to `last`, whose order of arrivals shows in what it drops. Some of it
 * may come round again. Names are out of step with the wiring, so that the order of paths is put to the test too. */
static void add_wires(Text *model, Stream *stream, size_t block)
{
    for (int port = 0; port < 2; port++) {
        size_t to = block + 1 + below(stream, 3);
        text_format(model, "<connect from='b%zu.%s' to='%s'/>", block, port ? "dropped" : "out",
                    to < BLOCKS ? format("b%zu", to) : "a_last");
    }
    if (below(stream, 4) == 0)
        text_format(model,
                    "<star name='again%zu' class='Branch' weights='[1, 4]'/><connect from='b%zu' to='again%zu'/>"
                    "<connect from='again%zu.out[0]' to='b%zu'/><connect from='again%zu.out[1]' to='done'/>",
                    block, block, block, block, below(stream, block + 1), block);
}

static const char *any_model(Stream *stream, bool has_classes, void (*add_port)(Text *model, Stream *stream))
{
    Text model = {test_arena()};
    text_add(&model, "<param name='probe' value='false' type='boolean'/><star name='done' class='Sink'/>"
                     "<star name='a_last' class='station' service='0.25s' buffer='2' discipline='lifo'/>"
                     "<connect from='a_last' to='done'/>\n");
    for (size_t i = 0; i < SOURCES; i++)
        add_source(&model, stream, i, has_classes);
    for (size_t i = 0; i < BLOCKS; i++) {
        text_format(&model, "<star name='b%zu'", i);
        (below(stream, 2) ? add_port : add_station)(&model, stream);
        text_add(&model, "/>\n");
        add_wires(&model, stream, i);
    }
    return text_string(&model);
}

static void assert_agrees(const char *path, double got, double want, double rounding)
{
    if (got != want && !(isnan(got) && isnan(want)))
        check_near(path, got, want, rounding, rounding / 1000, __FILE__, __LINE__);
}

/* Every metric of the twins' run must be in the other, with its value and interval. */
static void assert_same_answer(const Results *twins, const Results *looked_at)
{
    assert_int_equal(twins->fingerprint, looked_at->fingerprint);
    Text text = {test_arena()};
    for (size_t i = 0; i < catalog_count(twins->catalog); i++) {
        Metric found = catalog_metric(twins->catalog, i);
        const char *path = metric_path(&found, &text);
        assert_agrees(path, metric(looked_at, path), twins->values[found.slot], 1e-9);
        if (!same(found.name, "marked") || twins->values[found.slot] > 0) /* a plain port as drawn only derives its 0 */
            assert_agrees(path, metric_ci95(looked_at, path), metric_ci95(twins, path), 1e-6);
    }
}

static const char *current_model;

static void show_unfinished_model(void *unused)
{
    (void)unused;
    if (current_model)
        print_error("%s\n", current_model);
}

static void assert_every_form_agrees(const char *model, Stream *stream)
{
    current_model = model;
    Trial trial = {model, .stop = "60s", .warmup = PICK(stream, "0s", "10s", "7.3s")};
    const Results *twins = trial_simulate_both_ways(&trial);
    trial.as_drawn = true;
    const Results *drawn = trial_simulate_both_ways(&trial);
    assert_true(twins->events < drawn->events);
    assert_same_answer(twins, drawn);
    trial.as_drawn = false;
    trial.set[0] = "probe=true";
    assert_same_answer(twins, trial_simulate(&trial));
    take_messages();
    current_model = NULL;
}

TEST(twins_equal_their_galaxies_as_drawn_probed_and_traced)
{
    at_test_end(show_unfinished_model, NULL);
    Stream stream = stream_create(1, 0, 0);
    for (int number = 0; number < 300; number++)
        assert_every_form_agrees(any_model(&stream, number % 3 == 0, add_link), &stream);
}

TEST(so_do_ports_with_schedulers_traces_and_percentiles)
{
    at_test_end(show_unfinished_model, NULL);
    put_file("slots", "0\n1000\n1000\n2500\n4000\n");
    Stream stream = stream_create(1, 0, 0);
    for (int number = 0; number < 25; number++)
        assert_every_form_agrees(any_model(&stream, true, add_scheduled_link), &stream);
}

static const char *one_block(const char *source, const char *block)
{
    return CHAIN(format("jobs Source %s", source), format("it %s", block), "done Sink");
}

TEST(a_service_that_takes_no_time_is_over_before_the_next_arrival)
{
    const char *model = one_block("interval='1s' batch='3'", "station service='0s' buffer='0'");
    assert_exactly(metric(simulate(model), "it.loss"), 0);
    assert_exactly(metric(simulate(model, .as_drawn = true), "it.loss"), 0);
    assert_exactly(metric(simulate(model, .set = {"it.queue.capacity=0"}), "it.loss"), 0);
}

TEST(a_loop_that_takes_no_time_inside_a_galaxy_with_a_twin_is_reported)
{
    static const char *const insides[] = {"<star name='step' class='Delay' time='0s'/>",
                                          "<star name='step' class='Server' service='0s'/>"};
    for (size_t i = 0; i < 2; i++) {
        put_file("trap.xml",
                 format("<galaxy name='trap'><alternative method='simulation' class='Sink'/><input name='in'/>"
                        "%s<connect from='in' to='step'/><connect from='step' to='step'/></galaxy>",
                        insides[i]));
        assert_contains(refusal(CHAIN("job Source interval='1s'", "it trap"), .as_drawn = true), "time has stopped");
    }
}

TEST(an_overloaded_link_never_settles_in_any_form)
{
    static const char *const links[] = {"routerPort rate='10Mbit/s' buffer='inf'",
                                        "routerPort rate='10Mbit/s' buffer='inf' framing='ppp'",
                                        "station service='2ms' servers='1'", "station service='inf' servers='inf'"};
    for (size_t i = 0; i < sizeof links / sizeof *links; i++) {
        const char *model = one_block("interval='exponential(1ms)' size='1500B'", links[i]);
        simulate(model);
        const char *said = take_messages();
        assert_contains(said, "it never settles");
        simulate(model, .as_drawn = true);
        assert_string_equal(take_messages(), said);
    }
}

TEST(a_twin_has_its_galaxys_limit_on_servers)
{
    const char *model = one_block("interval='1s'", "station service='1s' servers='2e7'");
    assert_contains(refusal(model), "'servers' may be up to");
    assert_contains(refusal(model, .as_drawn = true), "'servers' may be up to");
}

TEST(looking_does_not_move_an_automatic_warm_up)
{
    const char *model = one_block("interval='exponential(1.05ms)' size='1250B'",
                                  "routerPort rate='10Mbit/s' buffer='200' error_rate='1%'");
    for (int seed = 1; seed <= 6; seed++) {
        Trial trial = {model, .warmup = "auto", .seed = format("%d", seed)};
        const Results *twin = trial_simulate(&trial);
        trial.set[0] = "it.probe=true";
        assert_same_answer(twin, trial_simulate(&trial));
    }
}

TEST(packets_that_wait_beyond_the_clocks_range_do_not_spoil_the_rest)
{
    /* The first takes 1 s, and the second, which waits 1 s for it, takes 2500 years. The other 9 wait for ever. */
    const char *model = format("%s%s", one_block("interval='inf' start='0s' size='1B'", "routerPort rate='8bit/s'"),
                               "<star name='more' class='Source' interval='1s' start='0s' limit='10' size='80GB'/>"
                               "<connect from='more' to='it'/>");
    const Results *results = simulate(model, .stop = "20s");
    assert_near(metric(results, "it.wait"), 0.5, 1e-12);
    assert_near(metric(results, "it.utilization"), 1, 1e-12);
    assert_near(metric(results, "it.throughput"), 8.0 / 20, 1e-12);
    assert_near(metric(results, "it.queue_length"), (1 + 9 * 20 - 45) / 20.0, 1e-12);
}
