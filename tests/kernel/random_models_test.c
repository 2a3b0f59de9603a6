/* What holds for any model, tried on seeded random networks of queues, lines and switches with feedback. */
#include "math/random.h"
#include "support/simulate.h"

enum { MODELS = 24, LONG_MODELS = 4 };

typedef struct {
    Stream stream;
    Strings elements;
    Strings arrivals, departures; /* the metrics that count particles into and out of the whole */
    unsigned stages;
} Maker;

static unsigned below(Maker *maker, size_t count)
{
    return (unsigned)(stream_bits(&maker->stream) % count);
}

#define ONE_OF(maker, ...) \
    ((const char *[]){__VA_ARGS__})[below(maker, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))]
#define ADD(maker, list, ...) PUSH(test_arena(), (maker)->list, format(__VA_ARGS__))

/* Whole milliseconds make many events simultaneous. */
static const char *some_time(Maker *maker)
{
    return ONE_OF(maker, "1ms", "2ms", "exponential(1ms)", "discrete([0ms, 1ms, 3ms], [1, 2, 1])", "uniform(0s, 3ms)");
}

static void add_sink(Maker *maker, const char *name, const char *from)
{
    ADD(maker, elements, "<star name='%s' class='Sink'/>", name);
    ADD(maker, elements, "<connect from='%s' to='%s'/>", from, name);
    ADD(maker, departures, "%s.count", name);
}

static void add_holder(Maker *maker, unsigned i)
{
    unsigned kind = below(maker, 4), buffer = below(maker, 6), servers = 1 + below(maker, 2);
    const char *time = some_time(maker), *discipline = ONE_OF(maker, "fifo", "fifo", "lifo", "priority", "ps");
    const char *impatient = "class='station' service='2ms' patience='exponential(3ms)'";
    const char *attributes =
        kind == 0   ? "class='routerPort' rate='1Mbit/s' error_rate='1%'"
        : kind == 1 ? "class='TokenBucket' rate='500/s' burst='3'"
        : kind == 2 ? impatient
                    : format("class='station' service='%s' servers='%u' discipline='%s'", time, servers, discipline);
    ADD(maker, elements, "<star name='hold[%u]' %s buffer='%u'/>", i, attributes, buffer);
    add_sink(maker, format("lost[%u]", i), format("hold[%u].dropped", i));
    if (attributes == impatient)
        add_sink(maker, format("left[%u]", i), format("hold[%u].abandoned", i));
}

/* A source, a block that holds and loses, and a switch: to a sink, or over a wire to any stage. */
static void add_stage(Maker *maker, unsigned i, unsigned jobs)
{
    const char *interval = some_time(maker);
    ADD(maker, elements, "<star name='in[%u]' class='Source' interval='%s' size='125B' priority='%u' limit='%u'/>", i,
        interval, below(maker, 3), jobs);
    ADD(maker, arrivals, "in[%u].count", i);
    add_holder(maker, i);
    ADD(maker, elements, "<star name='split[%u]' class='%s'/>", i, ONE_OF(maker, "Branch", "RoundRobin"));
    ADD(maker, elements, "<connect from='in[%u]' to='hold[%u]'/>", i, i);
    ADD(maker, elements, "<connect from='hold[%u]' to='split[%u]'/>", i, i);
    add_sink(maker, format("done[%u]", i), format("split[%u].out[0]", i));
    for (unsigned slot = 1, slots = 1 + below(maker, 2); slot <= slots; slot++) {
        ADD(maker, elements, "<star name='wire[%u:%u]' class='Delay' time='%ums'/>", i, slot, 20 + below(maker, 5));
        ADD(maker, elements, "<connect from='split[%u].out[%u]' to='wire[%u:%u]'/>", i, slot, i, slot);
        ADD(maker, elements, "<connect from='wire[%u:%u]' to='hold[%u]'/>", i, slot, below(maker, maker->stages));
    }
}

static Maker make_model(uint64_t seed, unsigned fewest_stages, unsigned jobs)
{
    Maker maker = {stream_create(seed, 0, 0)};
    maker.stages = fewest_stages + below(&maker, 5);
    for (unsigned i = 0; i < maker.stages; i++)
        add_stage(&maker, i, jobs);
    return maker;
}

static const char *in_random_order(Maker *maker)
{
    Text text = {test_arena()};
    const char **elements = maker->elements.items;
    for (size_t left = maker->elements.count; left > 0; left--) {
        unsigned chosen = below(maker, left);
        const char *element = elements[chosen];
        elements[chosen] = elements[left - 1];
        elements[left - 1] = element;
        text_format(&text, "%s\n", element);
    }
    return text_string(&text);
}

static double total(const Results *results, Strings paths)
{
    double sum = 0;
    for (size_t i = 0; i < paths.count; i++)
        sum += metric(results, paths.items[i]);
    return sum;
}

/* The sources stop early enough for the network to drain. Gives the number of regions on several threads. */
static size_t check_model(uint64_t seed, unsigned fewest_stages, unsigned jobs)
{
    Maker maker = make_model(seed, fewest_stages, jobs);
    const char *stop = format("%ums + 5s", 2 * jobs);
    bool as_drawn = seed % 2;
    const Results *one = simulate(in_random_order(&maker), stop, .as_drawn = as_drawn, .study.run.threads = 1);
    assert_exactly(total(one, maker.arrivals), maker.stages * jobs);
    assert_exactly(total(one, maker.departures), maker.stages * jobs);

    const Results *other = NULL;
    for (unsigned threads = 1; threads <= 3; threads += 2) {
        other = simulate(in_random_order(&maker), stop, .as_drawn = as_drawn, .study.run.threads = threads);
        assert_same_results(one, other);
    }
    return other->spread.regions;
}

TEST(particles_are_conserved_whatever_the_order_of_elements)
{
    for (uint64_t seed = 0; seed < MODELS; seed++)
        check_model(seed, 1, 300);
}

TEST(models_that_are_cut_among_threads_give_the_same_results)
{
    for (uint64_t seed = MODELS; seed < MODELS + LONG_MODELS; seed++)
        assert_true(check_model(seed, 4, 15000) > 1);
}
