/* The kernel's shortcuts must change nothing. A traced run takes none. */
#include "support/simulate.h"

#include <orrery/packet.h>
#include <orrery/shortcuts.h>

/* Keeps a few particles bouncing, with bursts, answers at once, and timers for this instant or soon after. All times
 * are whole microseconds, so that some instants are crowded and others are not. */
typedef struct {
    OrrSymbols peers;
    OrrRandom chance;
    OrrOutput out, side;
    OrrTimer timer;
} Echo;

static unsigned one_of(Echo *self, unsigned count)
{
    return (unsigned)(orr_uniform(&self->chance) * count);
}

static void shout(Echo *self)
{
    OrrParticle *particle = orr_particle(self);
    particle->destination = self->peers.items[one_of(self, (unsigned)self->peers.count)].number;
    particle->flags = one_of(self, 4) ? 0 : ORR_PACKET_TO_SERVER;
    particle->size = 1 + one_of(self, 9);
    orr_send(self->side.wire && one_of(self, 3) == 0 ? &self->side : &self->out, particle);
}

static void wake(void *star, OrrTag repeats)
{
    Echo *self = star;
    shout(self);
    if (repeats.number)
        orr_wake_after(&self->timer, orr_ticks(self, (1 + one_of(self, 80)) * 1e-6), repeats);
}

static void answer(void *star, OrrParticle *particle)
{
    Echo *self = star;
    orr_release(self, particle);
    for (unsigned deeds = one_of(self, 4) ? 0 : 3; deeds > 0; deeds--) {
        if (one_of(self, 3))
            shout(self);
        else
            orr_wake_after(&self->timer, orr_ticks(self, one_of(self, 2) * 1e-6), ORR_NO_TAG);
    }
}

static void turn_to_clients(void *star, OrrParticle *particle)
{
    particle->flags = 0;
    orr_send(&((Echo *)star)->out, particle);
}

static void begin(void *star)
{
    Echo *self = star;
    self->chance = orr_stream(self, "chance");
    orr_wake_after(&self->timer, 0, (OrrTag){1});
}

#define ECHO(name, ...)                                                                                           \
    {                                                                                                             \
        name, .size = sizeof(Echo), .params = ORR_PARAMS({"peers", ORR_FIELD(Echo, peers), .family = "address"}), \
              .inputs = ORR_INPUTS({"in", answer}), .outputs = ORR_OUTPUTS(__VA_ARGS__),                          \
              .timers = ORR_TIMERS({ORR_FIELD(Echo, timer), wake}), .start = begin                                \
    }

static const OrrStarClass echoes[] = {
    ECHO("Echo", {"out", ORR_FIELD(Echo, out), .delayed = true}),
    ECHO("ForkedEcho", {"out", ORR_FIELD(Echo, out), .delayed = true}, {"side", ORR_FIELD(Echo, side)}),
    {"Turn", .size = sizeof(Echo), .inputs = ORR_INPUTS({"in", turn_to_clients}),
     .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Echo, out)})},
};

static void register_echoes(OrrRegistry *registry)
{
    for (size_t i = 0; i < sizeof echoes / sizeof *echoes; i++)
        orr_register_star(registry, &echoes[i]);
}

/* Three routers with links of 1 us a byte between each pair. A's echo is of the given class. */
static const char *triangle(const char *class, const char *port, const char *more)
{
    Text text = {test_arena()};
    for (const char *at = "ABC"; *at; at++) {
        text_format(&text,
                    "<star name='r%c' class='Router' address='%c'/><star name='e%c' class='%s' peers='[A, B, C]'/>"
                    "<connect from='r%c.clients' to='e%c'/><connect from='e%c.out' to='r%c'/>\n",
                    *at, *at, *at, *at == 'A' ? class : "Echo", *at, *at, *at, *at);
        for (const char *to = "ABC"; *to; to++)
            if (*to != *at)
                text_format(&text,
                            "<star name='%c%c' class='routerPort' rate='8Mbit/s' %s/>"
                            "<connect from='r%c.out[%c]' to='%c%c'/><connect from='%c%c' to='r%c'/>\n",
                            *at, *to, port, *at, *to, *at, *to, *at, *to, *to);
    }
    return format("%s%s", text_string(&text), more);
}

TEST(a_particle_that_goes_straight_to_its_link_overtakes_nothing)
{
    const char *usual = "delay='2us' buffer='2'";
    const char *const models[] = {
        triangle("Echo", usual, ""),
        triangle("Echo", "delay='0s' cost='1' buffer='2'", ""),
        triangle("Echo", "delay='2us' buffer='2' queue='codel'", ""),
        triangle("Echo", "delay='2us' buffer='0'", "<connect from='AB.dropped' to='eA'/>"),
        /* In each of these, something that is sent later in an instant comes first, by the order of paths. */
        triangle("ForkedEcho", usual,
                 "<star name='a' class='Delay' time='0s'/><connect from='eA.side' to='a'/><connect from='a' to='rA'/>"),
        triangle("Echo", usual,
                 "<star name='a' class='Turn'/><connect from='rA.servers' to='a'/><connect from='a' to='AB'/>"),
        triangle("Echo", usual,
                 "<star name='p' class='Turn'/><star name='zz' class='Turn'/><connect from='rA.servers' to='p'/>"
                 "<star name='a' class='Echo' peers='[B]'/><star name='z' class='Echo' peers='[B]'/>"
                 "<connect from='p' to='z'/><connect from='p' to='zz'/><connect from='zz' to='a'/>"
                 "<connect from='a' to='rA'/><connect from='z' to='rA'/>"),
    };
    for (size_t i = 0; i < sizeof models / sizeof *models; i++) {
        const Results *results = simulate_both_ways(models[i], .stop = "0.3s", .register_more = register_echoes);
        assert_true(metric(results, "AB.packets") > 500);
    }
}

TEST(web_traffic_is_the_same_with_and_without_access_lines)
{
    const char *const options[] = {"--set sack=true --set delayed_ack=true",
                                   "--set tcp=bbr --set delayed_ack=true --set jitter=1ms",
                                   "--set client_rate=inf --set server_rate=inf --set lan_rate=inf --set lan_delay=0s"};
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        succeed("cd '%s' && orrery generate links.csv --matrix matrix.csv --set buffer=10 %s -o \"$OLDPWD/%zu\"",
                source_path("config/bwin"), options[i], i);
        const Results *results = simulate_both_ways(format("%zu/network.xml", i), .stop = "1s", .warmup = "0.5s");
        assert_true(metric(results, "link[US:K].loss") > 0);
    }
}

/* Passes everything on by `out`, and counts how often the kernel left that to it. */
typedef struct {
    enum { NONE, UNWIRED_WAY, LATE_WAYS, LATE_PROMISE } fault;
    OrrOutput out, side;
    OrrCount asked;
} Forwarder;

static void declare_ways(void *star)
{
    Forwarder *self = star;
    OrrOutput *ways = orr_alloc(star, orr_forwarding_key_count(star), sizeof *ways);
    ways[orr_forwarding_key_for(0, 0)] = self->fault == UNWIRED_WAY ? self->side : self->out;
    orr_pass_on_by(star, ways);
}

static void declare_late(void *star)
{
    Forwarder *self = star;
    if (orr_glimpse(star, 0))
        orr_fail(star, NULL, "it saw a particle before any was sent");
    if (self->fault == LATE_WAYS)
        declare_ways(star);
    if (self->fault == LATE_PROMISE)
        orr_promise_later_timers(star);
}

static void pass_on(void *star, OrrParticle *particle)
{
    Forwarder *self = star;
    orr_count(&self->asked, 1);
    orr_send(&self->out, particle);
}

static const OrrStarClass forwarder = {
    "Forwarder",
    .size = sizeof(Forwarder),
    .params = ORR_PARAMS({"fault", ORR_FIELD(Forwarder, fault), .choices = "none unwired_way late_ways late_promise"}),
    .inputs = ORR_INPUTS({"in", pass_on}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Forwarder, out)}, {"side", ORR_FIELD(Forwarder, side), .optional = true}),
    .metrics = ORR_METRICS({"asked", ORR_FIELD(Forwarder, asked)}),
    .setup = declare_ways,
    .start = declare_late};

static void register_forwarder(OrrRegistry *registry)
{
    orr_register_star(registry, &forwarder);
}

static const char *through_forwarder(const char *fault)
{
    return format("%s<connect from='via.out' to='done'/><star name='done' class='Sink'/>",
                  CHAIN("in Source interval='1s' start='0s'", "wire Delay time='0.25s'",
                        format("via Forwarder fault='%s'", fault)));
}

TEST(the_kernel_forwards_for_any_star_that_gives_it_a_table)
{
    const Results *results = simulate(through_forwarder("none"), .register_more = register_forwarder);
    assert_exactly(metric(results, "done.count"), 10);
    assert_exactly(metric(results, "via.asked"), 0);
}

TEST(a_shortcut_that_is_declared_wrongly_is_refused)
{
    assert_contains(refusal(through_forwarder("unwired_way"), .register_more = register_forwarder),
                    "none of its wired outputs");
    assert_contains(refusal(through_forwarder("late_ways"), .register_more = register_forwarder),
                    "orr_pass_on_by() belongs in setup");
    assert_contains(refusal(through_forwarder("late_promise"), .register_more = register_forwarder),
                    "orr_promise_later_timers() belongs in setup");
}
