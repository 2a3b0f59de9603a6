/* Random networks under random changes: results depend on nothing but the model, and every packet is accounted for. */
#include "math/random.h"
#include "support/simulate.h"

enum { NETWORKS = 8, NODES = 6, CHANGES = 30 };

typedef struct {
    Stream stream;
    Strings links, elements;
} RandomNetwork;

static size_t below(RandomNetwork *self, size_t count)
{
    return (size_t)(stream_bits(&self->stream) % count);
}

#define ONE_OF(self, ...) ((const char *[]){__VA_ARGS__})[below(self, COUNT_OF(((const char *[]){__VA_ARGS__})))]

/* Round figures, so that much happens at the very instant of a change. */
static void add_link(RandomNetwork *self, size_t from, size_t to)
{
    const char *name = format("link[n%zu:n%zu]", from, to);
    PUSH(test_arena(), self->links, name);
    PUSH(test_arena(), self->elements,
         format("<star name='%s' class='routerPort' rate='8Mbit/s' delay='%zums' buffer='20' %s/>"
                "<connect from='node[n%zu].out[n%zu]' to='%s'/><connect from='%s' to='node[n%zu]'/>",
                name, 2 + below(self, 3),
                ONE_OF(self, "", "", "queue='red'", "queue='pie'", "queue='fq_codel'", "scheduler='drr'"), from, to,
                name, name, to));
}

static void add_node(RandomNetwork *self, size_t node, bool has_tcp)
{
    const char *common = format("name='node[n%zu]' address='n%zu' routing='%s' convergence='%zums'", node, node,
                                ONE_OF(self, "shortest", "ecmp"), 10 * below(self, 4));
    size_t peer = (node + NODES / 2) % NODES;
    PUSH(test_arena(), self->elements,
         has_tcp
             ? format("<star class='clientServerNode' %s peers='[n%zu]' bulk='2'/>", common, peer)
             : format("<star class='coreNode' %s/><star name='done[%zu]' class='Sink'/>"
                      "<star name='in[%zu]' class='Source' interval='%s' size='1000B' limit='500' destination='n%zu'/>"
                      "<connect from='in[%zu]' to='node[n%zu]'/><connect from='node[n%zu].local' to='done[%zu]'/>",
                      common, node, node, ONE_OF(self, "2ms", "exponential(2ms)"), peer, node, node, node, node));
}

/* A delay may shrink far below any that the run starts with. */
static const char *random_setting(RandomNetwork *self)
{
    if (below(self, 8) == 0)
        return format("node[n%zu].down=%s", below(self, NODES), ONE_OF(self, "true", "false", "false"));
    const char *link = self->links.items[below(self, self->links.count)];
    return format("%s.%s", link,
                  ONE_OF(self, "down=true", "down=false", "rate=2Mbit/s", "rate=16Mbit/s", "rate=inf", "delay=0s",
                         "delay=0.2ms", "delay=9ms", "cost=0.001", "cost=1", "error_rate=0.1"));
}

static RandomNetwork random_network(uint64_t seed, bool has_tcp)
{
    RandomNetwork self = {stream_create(seed, 0, 0)};
    for (size_t node = 0; node < NODES; node++) {
        add_node(&self, node, has_tcp);
        add_link(&self, node, (node + 1) % NODES);
        add_link(&self, (node + 1) % NODES, node);
        if (below(&self, 2))
            add_link(&self, node, (node + 2) % NODES);
    }
    for (size_t i = 0; i < CHANGES; i++) {
        size_t time = 30 * i + 2 * below(&self, 15);
        PUSH(test_arena(), self.elements, format("<change at='%zums' set='%s'/>", time, random_setting(&self)));
    }
    return self;
}

static const char *text_of(const RandomNetwork *self, bool is_reversed)
{
    Text text = {test_arena()};
    for (size_t i = 0; i < self->elements.count; i++)
        text_add(&text, self->elements.items[is_reversed ? self->elements.count - 1 - i : i]);
    return text_string(&text);
}

static void assert_same_as_drawn(const RandomNetwork *network, const Results *twins, const Results *drawn)
{
    static const char *const names[] = {"packets", "loss", "wait", "utilization", "queue_length"};
    assert_int_equal(twins->fingerprint, drawn->fingerprint);
    assert_exactly(metric(drawn, "traffic.lost_to_failures"), metric(twins, "traffic.lost_to_failures"));
    for (size_t i = 0; i < network->links.count * COUNT_OF(names); i++) {
        const char *path = format("%s.%s", network->links.items[i / COUNT_OF(names)], names[i % COUNT_OF(names)]);
        if (!isnan(metric(twins, path)))
            assert_within(metric(drawn, path), metric(twins, path), 1e-9);
    }
}

TEST(results_are_the_same_on_any_threads_traced_or_drawn_and_in_any_order)
{
    size_t cut = 0;
    for (uint64_t seed = 1; seed <= NETWORKS; seed++) {
        RandomNetwork network = random_network(seed, seed % 2);
        const char *model = text_of(&network, false);
        const Results *whole = simulate_both_ways(model, .stop = "1s", .study = {.run.threads = 1});
        const Results *shared = simulate(text_of(&network, true), .stop = "1s", .study = {.run.threads = 3});
        assert_same_results(whole, shared);
        cut += shared->spread.regions > 1;
        assert_same_as_drawn(&network, whole,
                             simulate(model, .stop = "1s", .as_drawn = true, .study = {.run.threads = 2}));
        take_messages();
    }
    assert_true(cut >= NETWORKS / 2);
}

static void count_drop(void *drops, const TraceRecord *record)
{
    *(double *)drops += record->kind == TRACE_DROP;
}

TEST(each_packet_is_delivered_or_counted_as_lost)
{
    for (uint64_t seed = 1; seed <= NETWORKS; seed++) {
        RandomNetwork network = random_network(seed, false);
        double drops = 0, delivered = 0;
        const Results *results = simulate(text_of(&network, false), .as_drawn = true,
                                          .study = {.run = {.trace = count_drop, .trace_context = &drops}});
        double lost = metric(results, "traffic.unroutable");
        for (size_t node = 0; node < NODES; node++)
            delivered += metric(results, format("done[%zu].count", node));
        for (size_t i = 0; i < network.links.count; i++) {
            const char *link = network.links.items[i];
            double loss = metric(results, format("%s.loss", link));
            double arrivals = fmax(results_value(results, format("%s.queue.arrivals", link)),
                                   results_value(results, format("%s.queue.arrived", link)));
            lost += loss > 0 ? round(loss * arrivals) : 0;
        }
        assert_exactly(delivered + lost, 500 * NODES);
        assert_exactly(drops, lost);
        assert_between(metric(results, "traffic.lost_to_failures"), 0, lost);
        take_messages();
    }
}
