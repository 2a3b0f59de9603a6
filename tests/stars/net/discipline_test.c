/* RED, CoDel, PIE, FQ-CoDel, the step marker, marking, and a discipline from outside. */
#include "support/simulate.h"

#include <orrery/discipline.h>
#include <orrery/packet.h>

typedef struct {
    OrrOutput out;
    OrrCount marks;
} Ecn;

static void allow_and_count_marks(void *star, OrrParticle *packet)
{
    Ecn *self = star;
    orr_count(&self->marks, (packet->flags & ORR_PACKET_MARKED) != 0);
    packet->flags |= ORR_PACKET_ECN_CAPABLE;
    orr_send(&self->out, packet);
}

static const OrrStarClass ecn_star = {
    "Ecn",
    "Lets packets be marked, and counts those that are.",
    sizeof(Ecn),
    .inputs = ORR_INPUTS({"in", allow_and_count_marks}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Ecn, out), .optional = true}),
    .metrics = ORR_METRICS({"marks", ORR_FIELD(Ecn, marks)}),
};

typedef struct {
    int64_t period;
    OrrCount seen;
} Every;

static OrrVerdict signal_every_nth(void *state, const OrrPortState *port, const OrrParticle *packet)
{
    (void)port;
    (void)packet;
    Every *self = state;
    orr_count(&self->seen, 1);
    return (int64_t)self->seen.total % self->period == 0 ? ORR_SIGNAL : ORR_PASS;
}

static const OrrModuleClass every_discipline = {
    "queue",
    "every",
    "Signals every nth packet.",
    sizeof(Every),
    .params = ORR_PARAMS({"period", ORR_FIELD(Every, period), .value = "2"}),
    .metrics = ORR_METRICS({"seen", ORR_FIELD(Every, seen)}),
    .operations = &(const OrrDiscipline){.arrive = signal_every_nth},
};

static void register_more(OrrRegistry *registry)
{
    orr_register_star(registry, &ecn_star);
    orr_register_module(registry, &every_discipline);
}

/* The line sends 1000 packets a second. */
static const Results *offer(double load, bool ecn, const char *port, const char *warmup, const char *stop)
{
    const char *model =
        CHAIN(format("udp UdpSource rate='%g * 12Mbit/s'", load), ecn ? "before Ecn" : "before Delay time='0s'",
              format("port routerPort rate='12Mbit/s' %s", port), "after Ecn");
    return simulate(model, .warmup = warmup, .stop = stop, .register_more = register_more);
}

/* Signals spaced uniformly on 1 to 1/p packets hit 2p / (1 + p) of them. To shed a fifth, p is 1/9. */
TEST(red_settles_where_its_chance_sheds_the_overload)
{
    const Results *results =
        offer(1.25, false, "queue='red(min_threshold: 20, max_threshold: 220, max_probability: 0.5, weight: 0.01)'",
              "10s", "110s");
    assert_near(metric(results, "port.loss"), 0.2, 0.002);
    assert_within(metric(results, "port.queue_length"), 20 + 200 * (1.0 / 9) / 0.5, 1);
}

TEST(red_is_gentle_above_its_upper_threshold_unless_told_otherwise)
{
    const char *red =
        "queue='red(min_threshold: 50, max_threshold: 100, max_probability: 0.01, weight: 0.05, gentle: %s)'";
    assert_within(metric(offer(1.25, false, format(red, "true"), "5s", "55s"), "port.queue_length"),
                  100 + 100 * (1.0 / 9 - 0.01) / 0.99, 1);
    assert_within(metric(offer(1.25, false, format(red, "false"), "5s", "55s"), "port.queue_length"), 100, 2);
}

TEST(red_leaves_a_short_queue_alone)
{
    assert_exactly(metric(offer(0.99, false, "queue='red'", "0s", "10s"), "port.loss"), 0);
}

TEST(reds_average_decays_while_the_line_is_idle)
{
    /* One burst raises the average to 7.8; were it kept, the next would pass the threshold. */
    const char *port =
        "port routerPort rate='12Mbit/s' queue='red(min_threshold: 10, max_threshold: 11, weight: 0.01)'";
    assert_exactly(
        metric(simulate(CHAIN("bursts Source interval='1s' batch='44' size='1500B'", port, "done Sink")), "port.loss"),
        0);
}

TEST(reds_thresholds_must_be_in_order)
{
    assert_contains(
        refusal(CHAIN("port routerPort rate='1Mbit/s' queue='red(min_threshold: 9, max_threshold: 3)'", "done Sink")),
        "must be above its min_threshold");
}

/* At twice the rate, the wait passes 5 ms at 10 ms. Drop n + 1 then follows drop n by interval / sqrt(n). */
TEST(codel_follows_its_control_law)
{
    const Results *results = offer(2, false, "queue='codel' buffer='inf'", "0s", "2s");
    double drops = 0, next = 0.11;
    while (next <= 2)
        next += 0.1 / sqrt(++drops);
    assert_within(metric(results, "port.loss") * 4000, drops, 1);
}

TEST(codel_lets_a_burst_pass_that_drains_within_its_interval)
{
    const char *port = "port routerPort rate='12Mbit/s' queue='codel'";
    assert_exactly(
        metric(simulate(CHAIN("bursts Source interval='1s' batch='100' size='1500B'", port, "done Sink")), "port.loss"),
        0);
}

/* Of a burst, the first packet goes to the line, and the next 20 find fewer than 20 waiting. */
TEST(step_signals_the_arrivals_that_find_its_threshold)
{
    const char *port = "port routerPort rate='12Mbit/s' queue='step(threshold: 20)'";
    const Results *dropping = simulate(CHAIN("bursts Source interval='1s' batch='50' size='1500B'", port, "done Sink"));
    assert_near(metric(dropping, "port.loss"), 29.0 / 50, 1e-12);
    const Results *marking = offer(2, true, "queue='step(threshold: 20)'", "0.1s", "1s");
    assert_exactly(metric(marking, "port.marked"), 1);
    assert_exactly(metric(marking, "port.loss"), 0);
}

/* The controller's integral part leaves no lasting error, whatever the overload. */
TEST(pie_holds_the_wait_at_its_target)
{
    const char *ports[] = {"queue='pie'", "queue='pie(derandomize: true)'", "queue='pie(target: 40ms)'"};
    const double targets[] = {0.015, 0.015, 0.04};
    for (size_t i = 0; i < 3; i++) {
        const Results *results = offer(1.25, false, ports[i], "20s", "60s");
        assert_within(metric(results, "port.wait"), targets[i], 0.001); /* the time of one packet */
        assert_near(metric(results, "port.loss"), 0.2, 0.01);
    }
}

TEST(pie_lets_a_burst_pass_within_its_allowance_and_renews_that)
{
    const char *model = CHAIN("bursts BurstySource interval='0.5ms' on='140ms' off='30s' size='1500B'",
                              "port routerPort rate='12Mbit/s' queue='pie'", "done Sink");
    assert_exactly(metric(simulate(model, .stop = "300s"), "port.loss"), 0);
    assert_true(metric(simulate(model, .stop = "300s", .set = {"port.queue=pie(max_burst: 0s, beta: 100/s)"}),
                       "port.loss") > 0);
}

/* Marks slow no UDP, so the chance climbs until it sheds the overload by drops. */
TEST(pie_marks_only_below_its_ecn_threshold)
{
    assert_true(metric(offer(1.5, true, "queue='pie'", "0s", "2s"), "port.marked") > 0);
    const Results *results = offer(1.5, true, "queue='pie'", "20s", "30s");
    assert_exactly(metric(results, "port.marked"), 0);
    assert_near(metric(results, "port.loss"), 1.0 / 3, 0.01);
}

static const Results *three_flows(const char *port)
{
    const char *flow = "<star name='%s' class='UdpSource' job_class='%s' %s/><connect from='%s' to='port'/>";
    const char *names[] = {"large", "small", "sparse"};
    const char *flows[] = {"rate='24Mbit/s'", "rate='8Mbit/s' size='300B'",
                           "rate='80kbit/s' size='200B' pattern='poisson'"};
    const char *model = CHAIN(format("port routerPort rate='12Mbit/s' %s", port), "done Sink");
    for (size_t i = 0; i < 3; i++)
        model = format("%s%s", model, format(flow, names[i], names[i], flows[i], names[i]));
    return simulate(model, .warmup = "1s", .stop = "5s");
}

/* Max-min shares. The sparse flow waits for the packet on the line, and seldom for a second turn. */
TEST(fq_codel_shares_bytes_equally_and_sends_sparse_flows_first)
{
    const char *ports[] = {"queue='fq_codel(flows: 65536)' buffer='100'",
                           "queue='fq_codel(flows: 65536, quantum: 300B)' buffer_bytes='100kB'"};
    for (size_t i = 0; i < 2; i++) {
        const Results *results = three_flows(ports[i]);
        assert_near(metric(results, "done.count[large]") * 12000 / 4, 5.96e6, 0.005);
        assert_near(metric(results, "done.count[small]") * 2400 / 4, 5.96e6, 0.005);
        assert_within(metric(results, "done.count[sparse]"), metric(results, "sparse.packets"), 1);
        assert_between(metric(results, "done.latency[sparse]"), 200 * 8 / 12e6, 0.0012);
    }
}

TEST(fq_codel_with_one_queue_is_codel)
{
    assert_int_equal(three_flows("queue='fq_codel(flows: 1)' buffer='inf'")->fingerprint,
                     three_flows("queue='codel' buffer='inf'")->fingerprint);
}

/* RFC 8290, 4.1: the 101st packet to wait costs the queue half of its packets, but never more than 64. */
TEST(an_overfull_fq_codel_drops_a_batch_from_its_longest_queue)
{
    const double buffers[] = {100, 200}, drops[] = {50, 64};
    for (size_t i = 0; i < 2; i++) {
        const char *model =
            CHAIN(format("burst Source interval='inf' start='0s' batch='%g' size='1500B'", buffers[i] + 2),
                  format("port routerPort rate='1Gbit/s' queue='fq_codel' buffer='%g'", buffers[i]), "done Sink");
        assert_exactly(metric(simulate(model), "done.count"), buffers[i] + 2 - drops[i]);
    }
}

TEST(fq_codel_marks_past_its_ce_threshold_but_drops_nothing_for_it)
{
    const char *port = "queue='fq_codel(target: 10s, ce_threshold: 1ms)'";
    assert_near(metric(offer(1.25, true, port, "1s", "2s"), "port.marked"), 0.8, 0.002);
    assert_exactly(metric(offer(1.25, false, port, "1s", "2s"), "port.loss"), 0);
}

static void register_namesake(OrrRegistry *registry)
{
    OrrModuleClass namesake = every_discipline;
    namesake.name = "step";
    orr_register_module(registry, &namesake);
}

TEST(a_plug_ins_module_goes_before_a_later_built_in_one_of_its_name)
{
    const char *model =
        CHAIN("udp UdpSource rate='6Mbit/s'", "port routerPort rate='12Mbit/s' queue='step'", "done Sink");
    assert_near(metric(simulate(model, .stop = "8s", .register_more = register_namesake), "port.loss"), 0.5, 1e-3);
}

TEST(a_packet_that_allows_it_is_marked_and_not_dropped)
{
    const char *ports[] = {"queue='codel'", "queue='red(min_threshold: 5, max_threshold: 2000, weight: 0.1)'"};
    for (size_t i = 0; i < 2; i++) {
        const Results *results = offer(1.2, true, ports[i], "0s", "5s");
        assert_exactly(metric(results, "port.loss"), 0);
        assert_true(metric(results, "after.marks") > 50);
        assert_true(metric(results, "port.marked") * 6000 >= metric(results, "after.marks") - 1e-6);
    }
}

TEST(the_buffers_limit_holds_even_for_packets_that_could_be_marked)
{
    const Results *results = offer(2, true, "queue='codel' buffer='20'", "1s", "11s");
    assert_near(metric(results, "port.loss"), 0.5, 1e-3);
    assert_between(metric(results, "port.queue_length"), 19, 20);
}

TEST(a_plug_in_adds_a_discipline_with_parameters_and_metrics)
{
    const Results *dropping = offer(0.5, false, "queue='every(period: 4)'", "0s", "8s");
    assert_exactly(metric(dropping, "port.seen"), 4000);
    assert_near(metric(dropping, "port.loss"), 0.25, 1e-12);
    assert_near(metric(offer(0.5, true, "queue='every'", "0s", "8s"), "port.marked"), 0.5, 1e-12);
}

TEST(an_unknown_discipline_is_refused_by_name)
{
    assert_contains(refusal(CHAIN("port routerPort rate='1Mbit/s' queue='codle'", "done Sink")), "codel");
}
