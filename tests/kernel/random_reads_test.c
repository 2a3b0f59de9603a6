/* Seeded random networks whose formulas read levels, full of ties and zero delays, give one result in every form. */
#include "math/random.h"
#include "support/simulate.h"

enum { MODELS = 24, LONG_MODELS = 3, STAGES_OF_A_TOWN = 3 };

/* Stages read only within their town, so that a model can be cut between towns. */
typedef struct {
    Stream stream;
    Strings elements;
    unsigned stages, stage;
} Maker;

static unsigned below(Maker *maker, size_t count)
{
    return (unsigned)(stream_bits(&maker->stream) % count);
}

#define ONE_OF(maker, ...) \
    ((const char *[]){__VA_ARGS__})[below(maker, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))]
#define ADD(maker, ...) PUSH(test_arena(), (maker)->elements, format(__VA_ARGS__))

static unsigned neighbour(Maker *maker)
{
    return maker->stage - maker->stage % STAGES_OF_A_TOWN + below(maker, STAGES_OF_A_TOWN);
}

static const char *some_level(Maker *maker)
{
    const char *pattern =
        ONE_OF(maker, "desk[%u].in_system", "desk[%u].queue_length", "port[%u].queue_length", "port[%u].utilization",
               "step[%u].in_system", "(tally[%u].count mod 3)", "flip[%u].share[on]", "task[%u].in_system");
    const char *mark = strstr(pattern, "%u");
    return format("%.*s%u%s", (int)(mark - pattern), pattern, neighbour(maker), mark + 2);
}

static const char *some_time(Maker *maker)
{
    if (below(maker, 3) == 0)
        return format("min(%s, 2) * 1ms", some_level(maker));
    return ONE_OF(maker, "0s", "1ms", "discrete([0ms, 1ms, 2ms], [1, 2, 1])", "exponential(1ms)");
}

static void add_blocks(Maker *maker, unsigned i)
{
    const char *pace = below(maker, 2) ? format(" * (1 + %s)", some_level(maker)) : "";
    ADD(maker, "<star name='in[%u]' class='Source' interval='%s%s' size='125B' batch='2'/>", i,
        ONE_OF(maker, "4ms", "exponential(4ms)"), pace);
    const char *left = some_level(maker);
    ADD(maker, "<star name='door[%u]' class='If' test='%s + 1 > %s'/>", i, left, some_level(maker));
    const char *service = some_time(maker);
    const char *speed = below(maker, 3) ? "" : format("speed='1 + %s'", some_level(maker));
    ADD(maker, "<star name='desk[%u]' class='station' service='%s' servers='%u' buffer='4' %s/>", i, service,
        1 + below(maker, 2), speed);
    ADD(maker, "<star name='port[%u]' class='routerPort' rate='1Mbit/s' buffer='4' delay='%ums'/>", i, below(maker, 2));
    ADD(maker, "<star name='step[%u]' class='Delay' time='%s'/>", i, some_time(maker));
    ADD(maker, "<star name='tally[%u]' class='Counter'/>", i);
    left = some_level(maker);
    ADD(maker, "<star name='split[%u]' class='ShortestQueue' cost='[%s, %s + uniform(-1, 1)]'/>", i, left,
        some_level(maker));
    ADD(maker, "<star name='seen[%u]' class='Measure' value='%s'/>", i, some_level(maker));
    ADD(maker, "<star name='flip[%u]' class='toggle' load='%s'/>", i, some_level(maker));
    ADD(maker, "<resource name='tool%u' units='3'/>", i);
    const char *time = some_time(maker);
    ADD(maker, "<star name='task[%u]' class='Activity' needs='[tool%u: 1]' time='%s'/>", i, neighbour(maker), time);
    ADD(maker, "<star name='road[%u]' class='Delay' time='%ums'/>", i, 20 + below(maker, 3));
}

static void add_wires(Maker *maker, unsigned i)
{
    static const char *const wires[][3] = {
        {"in", "", "door"},           {"door", "", "desk"},         {"door", ".else", "port"}, {"desk", "", "step"},
        {"port", "", "task"},         {"task", "", "step"},         {"step", "", "flip"},      {"step", "", "split"},
        {"split", ".out[0]", "seen"}, {"split", ".out[1]", "road"},
    };
    for (size_t k = 0; k < COUNT_OF(wires); k++)
        ADD(maker, "<connect from='%s[%u]%s' to='%s[%u]'/>", wires[k][0], i, wires[k][1], wires[k][2], i);
    const char *counted = ONE_OF(maker, "desk", "port", "step", "in");
    ADD(maker, "<connect from='%s[%u]' to='tally[%u]'/>", counted, i, neighbour(maker));
    ADD(maker, "<connect from='road[%u]' to='door[%u]'/>", i, below(maker, maker->stages));
}

static const char *shuffled(Maker *maker)
{
    const char **elements = maker->elements.items;
    Text text = {test_arena()};
    for (size_t i = 0; i < maker->elements.count; i++) {
        size_t other = i + below(maker, maker->elements.count - i);
        const char *chosen = elements[other];
        elements[other] = elements[i];
        text_add(&text, elements[i] = chosen);
    }
    return text_string(&text);
}

/* Gives the number of regions on two threads. */
static size_t check_model(uint64_t seed, unsigned towns, const char *stop)
{
    Maker maker = {stream_create(seed, 0, 0), .stages = towns * STAGES_OF_A_TOWN};
    ADD(&maker, "<machine name='toggle' start='off'><param name='load'/><input name='in'/>"
                "<state name='off'><on input='in' if='load > 0' goto='on'/></state>"
                "<state name='on'><on after='load * 1ms' goto='off'/></state></machine>");
    for (; maker.stage < maker.stages; maker.stage++) {
        add_blocks(&maker, maker.stage);
        add_wires(&maker, maker.stage);
    }
    const Results *one = simulate_both_ways(shuffled(&maker), stop, "50ms", .study.run.threads = 1);
    const Results *drawn = simulate(shuffled(&maker), stop, "50ms", .as_drawn = true, .study.run.threads = 1);
    assert_true(one->fingerprint == drawn->fingerprint);
    for (unsigned i = 0; i < maker.stages; i++) {
        const char *path = format("seen[%u].time_mean", i);
        assert_exactly(metric(drawn, path), metric(one, path));
    }
    const Results *threaded = simulate(shuffled(&maker), stop, "50ms", .study.run.threads = 2);
    assert_same_results(one, threaded);
    take_messages();
    return threaded->spread.regions;
}

TEST(reads_give_one_result_in_any_order_traced_and_as_drawn)
{
    for (uint64_t seed = 0; seed < MODELS; seed++)
        check_model(seed, 1, "300ms");
}

TEST(reads_give_one_result_when_the_model_is_cut_among_threads)
{
    for (uint64_t seed = MODELS; seed < MODELS + LONG_MODELS; seed++)
        assert_true(check_model(seed, 3, "2s") > 1);
}
