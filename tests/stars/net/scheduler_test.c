/* Traffic classes under schedulers, delivery traces, and the percentiles of a port's wait. */
#include "support/simulate.h"

#include <orrery/scheduler.h>

static const char *source(const char *job_class, const char *attributes)
{
    return format("<star name='%s' job_class='%s' %s/><connect from='%s' to='port'/>", job_class, job_class, attributes,
                  job_class);
}

static const char *udp(const char *job_class, const char *rate, const char *size)
{
    return source(job_class, format("class='UdpSource' rate='%s' size='%s'", rate, size));
}

/* The line sends 1000 packets of 1500 B a second. */
static const char *port(const char *attributes, const char *first, const char *second)
{
    return format("%s%s%s", CHAIN(format("port routerPort rate='12Mbit/s' %s", attributes), "done Sink"), first,
                  second);
}

static void assert_agrees(const Results *results, const char *path, double want)
{
    double ci95 = metric_ci95(results, path);
    assert_true(ci95 < 0.1 * want);
    assert_within(metric(results, path), want, 2 * ci95);
}

/* ---- Priority ---- */

/* Cobham: class k waits W0 / ((1 - s[k - 1]) (1 - s[k])), where s sums the loads, and W0 is half the load in ms. */
TEST(strict_priority_gives_cobhams_waits)
{
    const char *model = port("scheduler='priority(order: [voice, bulk])'",
                             source("voice", "class='UdpSource' rate='3.6Mbit/s' pattern='poisson'"),
                             source("bulk", "class='UdpSource' rate='4.8Mbit/s' pattern='poisson'"));
    const Results *results = simulate(model, .stop = "200s");
    assert_agrees(results, "port.wait[voice]", 0.35e-3 / 0.7);
    assert_agrees(results, "port.wait[bulk]", 0.35e-3 / (0.7 * 0.3));
    assert_agrees(results, "port.wait", 0.35e-3 / 0.3);
    assert_agrees(results, "port.utilization[voice]", 0.3);
    assert_near(metric(results, "port.queue_length"),
                metric(results, "port.queue_length[voice]") + metric(results, "port.queue_length[bulk]"), 1e-12);
}

TEST(without_an_order_classes_go_by_their_packets_priority_and_then_by_name)
{
    const char *jobs = "class='Source' interval='1ms' size='1500B' priority='%d'";
    const Results *ranked = simulate(
        port("scheduler='priority'", source("a", format(jobs, 0)), source("b", format(jobs, 1))), .stop = "1s");
    assert_between(metric(ranked, "port.packets[a]"), 0, 1);
    assert_lacks(take_messages(), "their names");
    const Results *named = simulate(
        port("scheduler='priority'", source("a", format(jobs, 0)), source("b", format(jobs, 0))), .stop = "1s");
    assert_between(metric(named, "port.packets[b]"), 0, 1); /* at first the line is free before the next `a` comes */
    assert_contains(take_messages(), "'a' before 'b' only because of their names");
}

/* ---- Deficit round robin ---- */

TEST(drr_shares_bytes_by_weight_whatever_the_sizes_and_the_quantum)
{
    const char *quanta[] = {"1500B", "1B", "9000B"};
    for (size_t i = 0; i < 3; i++) {
        const char *model = port(format("buffer='100' scheduler='drr(weights: [small: 3], quantum: %s)'", quanta[i]),
                                 udp("small", "12Mbit/s", "400B"), udp("large", "12Mbit/s", "1500B"));
        const Results *results = simulate(model, .warmup = "1s", .stop = "5s");
        assert_near(metric(results, "port.throughput[small]"), 9e6, 0.01); /* a turn of 27 kB in 4.5 MB */
        assert_near(metric(results, "port.throughput[large]"), 3e6, 0.01);
    }
}

TEST(drr_gives_the_others_what_a_class_leaves)
{
    const char *model = port("buffer='100' scheduler='drr(weights: [light: 4, default: 1])'",
                             udp("light", "2Mbit/s", "1500B"), udp("heavy", "20Mbit/s", "1500B"));
    const Results *results = simulate(model, .warmup = "1s", .stop = "5s");
    assert_exactly(metric(results, "port.loss[light]"), 0);
    assert_near(metric(results, "port.loss[heavy]"), 0.5, 1e-3);
    assert_near(metric(results, "port.loss"), 10.0 / 22, 1e-3);
}

/* ---- Each class's queue ---- */

TEST(each_class_has_its_own_buffer_and_discipline)
{
    const char *model =
        format("%s%s",
               port("scheduler='drr' buffer='50' class_buffer='[a: 10]' class_queue='[c: step(threshold: 30)]'",
                    udp("a", "12Mbit/s", "1500B"), udp("b", "12Mbit/s", "1500B")),
               udp("c", "12Mbit/s", "1500B"));
    for (int as_drawn = 0; as_drawn < 2; as_drawn++) {
        const Results *results = simulate(model, .warmup = "1s", .stop = "4s", .as_drawn = as_drawn);
        assert_between(metric(results, "port.queue_length[a]"), 9, 10 + 1e-9);
        assert_between(metric(results, "port.queue_length[b]"), 49, 50 + 1e-9);
        assert_between(metric(results, "port.queue_length[c]"), 29, 30 + 1e-9);
        assert_within(metric(results, "port.signals[c]"), 2000, 1);
    }
}

TEST(a_failure_loses_what_waits_in_every_class)
{
    const char *model = format("%s<change at='1s' set='port.down=true'/>",
                               port("scheduler='drr' queue='fq_codel' buffer='20'", udp("a", "12Mbit/s", "1500B"),
                                    udp("b", "12Mbit/s", "1500B")));
    const Results *results = simulate(model, .warmup = "1.01s", .stop = "2s");
    assert_exactly(metric(results, "port.queue_length"), 0);
    assert_exactly(metric(results, "port.loss[b]"), 1);
}

TEST(web_clients_give_their_class_to_the_packets_of_both_ends)
{
    const char *model =
        "<star name='c' class='HttpClients' address='c' peers='[s]' clients='3' bulk='1' off_time='0.1s' "
        "job_class='web'/>"
        "<star name='s' class='HttpServers' address='s'/>"
        "<star name='port' count='2' class='routerPort' rate='1Mbit/s' delay='1ms' buffer='20' scheduler='drr'/>"
        "<connect from='c' to='port[0]'/><connect from='port[0]' to='s'/>"
        "<connect from='s' to='port[1]'/><connect from='port[1]' to='c'/>";
    const Results *results = simulate(model);
    for (int i = 0; i < 2; i++) {
        assert_true(metric(results, format("port[%d].packets[web]", i)) > 100);
        assert_exactly(metric(results, format("port[%d].packets[0]", i)), 0);
    }
}

TEST(slips_in_classes_are_told)
{
    const char *warned[][2] = {{"scheduler='drr(weights: [vioce: 2])'", "'vioce', which no job has"},
                               {"scheduler='priority(order: [vioce])'", "'vioce', which no job has"},
                               {"scheduler='drr' class_queue='[vioce: pie]'", "'vioce', which no job has"},
                               {"class_buffer='[voice: 2]'", "has no effect"}};
    const char *refused[][2] = {{"scheduler='drr(weights: [voice: 0])'", "weights"},
                                {"scheduler='drr(weights: exponential(2))'", "weights"},
                                {"scheduler='priority(order: [voice, voice])'", "twice"},
                                {"scheduler='drr' class_buffer='[voice: 2.5]'", "whole"},
                                {"scheduler='drr' class_queue='pie'", "goes by class"},
                                {"scheduler='dr'", "drr"}};
    for (size_t i = 0; i < COUNT_OF(warned); i++) {
        simulate(port(warned[i][0], udp("voice", "1kbit/s", "200B"), ""));
        assert_contains(take_messages(), warned[i][1]);
    }
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_contains(refusal(port(refused[i][0], udp("voice", "1kbit/s", "200B"), "")), refused[i][1]);
}

static size_t choose_the_unnamed(void *state, const OrrPortClasses *classes)
{
    (void)state, (void)classes;
    return 0;
}

static const OrrModuleClass faulty_scheduler = {ORR_SCHEDULER_FAMILY, "faulty",
                                                .operations = &(const OrrScheduler){.choose = choose_the_unnamed}};

static void register_faulty(OrrRegistry *registry)
{
    orr_register_module(registry, &faulty_scheduler);
}

TEST(a_scheduler_that_chooses_an_empty_queue_is_named)
{
    assert_contains(
        refusal(port("scheduler='faulty'", udp("a", "1Mbit/s", "1500B"), ""), .register_more = register_faulty),
        "the scheduler 'faulty' chose class 0");
}

TEST(the_other_methods_refuse_schedulers_and_traces_by_name)
{
    const char *poisson = source("a", "class='UdpSource' rate='1Mbit/s' pattern='poisson'");
    for (OrrMethod method = ORR_ANALYTIC; method <= ORR_TFA; method *= 2) {
        assert_contains(refusal(port("scheduler='drr'", poisson, ""), .method = method), "scheduler=\"drr");
        assert_contains(refusal(port("delivery_trace='slots'", poisson, ""), .method = method), "delivery_trace=");
    }
}

/* ---- Delivery traces ---- */

static const char *traced(const char *trace, const char *jobs)
{
    put_file("slots", trace);
    return CHAIN(format("jobs Source %s", jobs), "port routerPort delivery_trace='slots' buffer='inf'", "done Sink");
}

TEST(a_trace_repeats_and_its_slots_carry_bytes)
{
    const double sizes[] = {1500, 100, 1000, 4000};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const char *jobs = format("interval='inf' start='0s' batch='%g' size='%gB'", 6e5 / sizes[i], sizes[i]);
        const Results *results = simulate(traced("3\n3\n10\n", jobs), .stop = "1s");
        assert_exactly(metric(results, "done.count"), floor(300 * 1500 / sizes[i]));
        assert_near(metric(results, "port.capacity"), 300 * 12000, 1e-12);
    }
}

/* The burst at 1001 ms takes the slots at 1003, 1003, 1010 and 1013 ms. */
TEST(a_traced_line_saves_no_slots)
{
    const Results *results =
        simulate(traced("3\n3\n10\n", "interval='inf' start='1001ms' batch='4' size='1500B'"), .stop = "2s");
    assert_near(metric(results, "done.latency"), (2 + 2 + 9 + 12) * 1e-3 / 4, 1e-9);
    assert_near(metric(results, "port.capacity_used"), 4.0 / 600, 1e-12);
}

TEST(nor_what_is_left_of_one)
{
    const Results *results = simulate(traced("10\n", "interval='10ms' start='1ms' size='100B'"), .stop = "1s");
    assert_near(metric(results, "done.latency"), 0.009, 1e-9);
}

TEST(a_faulty_trace_is_refused_at_its_line)
{
    const char *cases[][2] = {{"1\n5\n4\n", "slots:3"},
                              {"0\n0\n", "must be after 0"},
                              {"-1\n5\n", "slots:1"},
                              {"1 2\n3 4\n", "one number"},
                              {"", "slots"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(refusal(traced(cases[i][0], "interval='1s'")), cases[i][1]);
    assert_contains(refusal(CHAIN("port routerPort", "done Sink")), "needs the parameter 'rate'");
}

/* ---- Percentiles of the wait ---- */

/* In M/M/1 a wait exceeds t with the chance load exp(-(1 - load) t / service). */
TEST(the_percentiles_of_the_wait_are_those_of_mm1)
{
    const char *model =
        port("wait_percentiles='true'",
             source("a", "class='Source' interval='exponential(1.25ms)' size='exponential(1500B)'"), "");
    const Results *results = simulate(model, .stop = "600s");
    assert_agrees(results, "port.wait_p50", 0.005 * log(0.8 / 0.5));
    assert_agrees(results, "port.wait_p95", 0.005 * log(0.8 / 0.05));
    assert_near(metric(simulate(model, .method = ORR_ANALYTIC, .set = {"port.buffer=inf"}), "port.wait_p99"),
                0.005 * log(0.8 / 0.01), 1e-6);
}

static bool has_percentiles(const Results *results)
{
    for (size_t i = 0; i < catalog_count(results->catalog); i++)
        if (same(catalog_metric(results->catalog, i).name, "wait_p99"))
            return true;
    return false;
}

/* Of a burst of 100, the kth waits k - 1 ms. */
TEST(a_port_keeps_percentiles_only_if_they_are_named_and_nothing_else_moves)
{
    const char *model = port("", source("a", "class='Source' interval='1s' batch='100' size='1500B'"), "");
    const Results *plain = simulate(model, .stop = "9.5s");
    assert_false(has_percentiles(plain));
    const char *requests[] = {"from='port.wait_p95'", "value='port.wait_p95'", "value='percentile([port.wait], 95%)'"};
    for (size_t i = 0; i < COUNT_OF(requests); i++) {
        const Results *results = simulate(format("%s<metric name='tail' %s/>", model, requests[i]), .stop = "9.5s");
        assert_within(metric(results, "tail"), 0.0945, 0.001);
        assert_near(metric(results, "port.wait"), metric(plain, "port.wait"), 1e-12);
        assert_int_equal(results->fingerprint, plain->fingerprint);
    }
}
