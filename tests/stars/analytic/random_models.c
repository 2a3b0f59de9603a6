/* A model is some sources, a row of stages and an end. A stage is one block, or a fork, a loop or a pair of routers
 * with further stages in it. */
#include "random_models.h"

#include "math/random.h"

#include <string.h>

typedef struct {
    RandomModel model;
    Stream random;
    Text stars, wires, resources;
    const char *class_name; /* of the star that is being written */
    unsigned count;
    bool is_closed, has_routers, has_packets, favours_product_form, switches_classes, has_subnetworks;
    unsigned classes; /* so many of a, b and c are in use */
} Builder;

/* Outputs that have yet to be wired, and the most jobs per second that they carry. */
typedef struct {
    Strings outputs;
    double rate;
} Flow;

/* ---- Drawing ---- */

static bool chance(Builder *builder, double probability)
{
    return stream_uniform(&builder->random) < probability;
}

static unsigned below(Builder *builder, size_t count)
{
    return (unsigned)(stream_uniform(&builder->random) * (double)count);
}

static double between(Builder *builder, double low, double high)
{
    return low + (high - low) * stream_uniform(&builder->random);
}

#define ONE_OF(builder, ...) \
    ((const char *[]){__VA_ARGS__})[below(builder, sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *))]

static const char *law(Builder *builder, double mean, const char *unit)
{
    const char *whole = format("%.4g%s", mean, unit);
    if (chance(builder, builder->favours_product_form ? 0.85 : 0.4))
        return format("exponential(%s)", whole);
    return ONE_OF(builder, whole, whole, format("erlang(3, %s)", whole),
                  format("uniform(0.5 * %s, 1.5 * %s)", whole, whole),
                  format("hyperexp([3, 1], [0.5 * %s, 2.5 * %s])", whole, whole),
                  format("discrete([0.4 * %s, 1.9 * %s], [3, 2])", whole, whole),
                  format("discrete([0 * %s, 1.25 * %s], [1, 4])", whole, whole));
}

static const char *law_by_class(Builder *builder, double mean)
{
    const char *first = law(builder, mean, "s");
    if (builder->classes < 2 || chance(builder, 0.7))
        return first;
    const char *second = law(builder, 0.6 * mean, "s");
    return format("[a: %s, b: %s%s]", first, second, builder->classes > 2 ? format(", c: %s", first) : "");
}

/* ---- Writing ---- */

static const char *begin(Builder *builder, const char *class_name)
{
    const char *name = format("n%u", builder->count++);
    text_format(&builder->stars, "%s<star name='%s' class='%s'", builder->class_name ? "/>\n" : "", name, class_name);
    builder->class_name = class_name;
    return name;
}

static void set(Builder *builder, const char *param, const char *value)
{
    text_format(&builder->stars, " %s='%s'", param, value);
    PUSH(test_arena(), builder->model.choices, (ParamChoice){format("%s.%s", builder->class_name, param), value});
}

static bool maybe(Builder *builder, double probability, const char *param, const char *value)
{
    bool is_set = chance(builder, probability);
    if (is_set)
        set(builder, param, value);
    return is_set;
}

static void wire(Builder *builder, const char *from, const char *to)
{
    text_format(&builder->wires, "<connect from='%s' to='%s'/>\n", from, to);
}

static Flow flow_from(const char *output, double rate)
{
    Flow flow = {.rate = rate};
    PUSH(test_arena(), flow.outputs, output);
    return flow;
}

static Flow merged(Flow a, Flow b)
{
    Flow both = {.rate = a.rate + b.rate};
    for (size_t i = 0; i < a.outputs.count + b.outputs.count; i++)
        PUSH(test_arena(), both.outputs,
             i < a.outputs.count ? a.outputs.items[i] : b.outputs.items[i - a.outputs.count]);
    return both;
}

static Flow feed(Builder *builder, Flow flow, const char *block)
{
    for (size_t i = 0; i < flow.outputs.count; i++)
        wire(builder, flow.outputs.items[i], block);
    return flow_from(block, flow.rate);
}

static void maybe_sink(Builder *builder, const char *block, const char *output)
{
    if (!builder->is_closed && chance(builder, 0.4))
        wire(builder, format("%s.%s", block, output), begin(builder, "Sink"));
}

/* ---- Sources ---- */

static void describe_jobs(Builder *builder, unsigned number)
{
    maybe(builder, 0.95, "size", chance(builder, 0.4) ? format("%dB", MEAN_BYTES) : law(builder, MEAN_BYTES, "B"));
    maybe(builder, 0.7, "priority", format("%u", below(builder, 3)));
    if (builder->classes > 0)
        set(builder, "job_class", format("%c", 'a' + number));
    maybe(builder, 0.2, "source", ONE_OF(builder, "A", "B"));
    set(builder, "destination", ONE_OF(builder, "A", "B", "B", "B"));
}

static const char *early_or_late(Builder *builder)
{
    return ONE_OF(builder, "0s", "3s", "uniform(0s, 20s)", "exponential(5s)", "1500s", "uniform(0s, 9000s)", "inf");
}

static const char *begin_stream(Builder *builder, double rate)
{
    const char *class_name = ONE_OF(builder, "Source", "Source", "Source", "Source", "BurstySource", "MmppSource");
    class_name = builder->favours_product_form && chance(builder, 0.7) ? "Source" : class_name;
    const char *name = begin(builder, class_name);
    if (same(class_name, "MmppSource")) {
        double leaving = chance(builder, 0.15) ? 1e-4 : between(builder, 0.2, 2);
        set(builder, "rates", format("[%.4g, %.4g]", 0.4 * rate, 1.6 * rate));
        set(builder, "transitions", format("[[0, %.3g], [%.3g, 0]]", leaving, leaving));
        maybe(builder, leaving < 0.1 ? 1 : 0.3, "initial", ONE_OF(builder, "0", "1"));
        return name;
    }
    bool is_gated = same(class_name, "BurstySource");
    double gap = (is_gated ? 0.5 : 1) / rate, window = between(builder, 1, 4);
    set(builder, "interval", chance(builder, 0.4) ? format("exponential(%.4gs)", gap) : law(builder, gap, "s"));
    if (is_gated) {
        set(builder, "on", law(builder, window, "s"));
        set(builder, "off", law(builder, window, "s"));
    }
    maybe(builder, 0.15, "start", early_or_late(builder));
    return name;
}

static Flow add_udp_source(Builder *builder, double rate)
{
    const char *name = begin(builder, "UdpSource");
    builder->has_packets = true;
    bool has_two_flows = chance(builder, 0.3);
    unsigned size = MEAN_BYTES - below(builder, 300);
    maybe(builder, 0.5, "source", ONE_OF(builder, "A", "B"));
    set(builder, "destination", has_two_flows ? "[A, B]" : "B");
    set(builder, "size", format("%uB", size));
    set(builder, "rate", format("%.4gbit/s", 8 * size * rate / (has_two_flows ? 2 : 1)));
    set(builder, "pattern", ONE_OF(builder, "constant", "poisson"));
    return flow_from(name, rate);
}

static Flow add_source(Builder *builder, unsigned number)
{
    double rate = between(builder, 0.4, 1);
    if (builder->classes == 0 && chance(builder, 0.2))
        return add_udp_source(builder, rate);
    bool is_batched = chance(builder, builder->favours_product_form ? 0.05 : 0.3);
    const char *name = begin_stream(builder, is_batched ? rate / 2 : rate);
    if (is_batched)
        set(builder, "batch", ONE_OF(builder, "2", "2", "geometric(2)", "discrete([1, 3], [1, 1])", "1.5"));
    describe_jobs(builder, number);
    return flow_from(name, rate);
}

/* ---- Stages ---- */

static Flow add_stage(Builder *builder, Flow flow, unsigned depth);

/* A queue with no limit is kept well away from a load of 1, where no short run settles. */
static double draw_load(Builder *builder, bool is_limited, bool may_overload)
{
    if (is_limited)
        return between(builder, 0.4, 1.4);
    return may_overload && chance(builder, 0.08) ? 3 : between(builder, 0.3, 0.7);
}

/* Gives the load. */
static double describe_line(Builder *builder, const char *buffer_param, const char *discipline, bool *is_preemptive,
                            bool is_first)
{
    bool is_plain = builder->is_closed || builder->favours_product_form;
    bool is_in_order = same(discipline, "fifo"), can_preempt = same(discipline, "lifo") || same(discipline, "priority");
    set(builder, "discipline", discipline);
    *is_preemptive = can_preempt && !builder->has_packets && maybe(builder, 0.5, "preemptive", "true");
    bool is_limited = maybe(builder, is_plain || can_preempt ? 0.1 : 0.4, buffer_param,
                            format("%u", builder->is_closed ? 12 : below(builder, 5)));
    is_limited |= is_in_order && maybe(builder, is_plain ? 0.02 : 0.3, "patience",
                                       format("exponential(%.3gs)", between(builder, 0.5, 3)));
    maybe(builder, 0.4, "target", format("%.3gs", chance(builder, 0.2) ? 0 : between(builder, 0.1, 2)));
    return draw_load(builder, is_limited, is_first);
}

static const char *draw_discipline(Builder *builder)
{
    return ONE_OF(builder, "fifo", "fifo", "fifo", "lifo", "lifo", "priority", "priority", "ps", "random");
}

/* Gives how many of them share the load. */
static double describe_servers(Builder *builder, bool favours_one)
{
    const char *servers =
        favours_one && chance(builder, 0.8) ? "1" : ONE_OF(builder, "1", "1", "1", "1", "2", "2", "3", "inf");
    set(builder, "servers", servers);
    return same(servers, "inf") ? 2 : servers[0] - '0';
}

static void describe_weighted_sharing(Builder *builder, double rate)
{
    double mean = between(builder, 0.3, 0.7) / rate;
    set(builder, "discipline", "dps");
    set(builder, "weights", format("[a: %.2g, default: 1]", between(builder, 0.1, 5)));
    set(builder, "service", format("[a: exponential(%.4gs), default: exponential(%.4gs)]", mean, 0.6 * mean));
}

static Flow add_station(Builder *builder, Flow flow, bool is_first)
{
    const char *name = begin(builder, "station");
    if (!builder->is_closed && builder->classes > 1 && chance(builder, 0.15)) {
        describe_weighted_sharing(builder, flow.rate);
        return feed(builder, flow, name);
    }
    const char *discipline = chance(builder, 0.1) ? ONE_OF(builder, "sept", "lept") : draw_discipline(builder);
    bool is_preemptive;
    double load = describe_line(builder, "buffer", discipline, &is_preemptive, is_first);
    set(builder, "service", law_by_class(builder, load * describe_servers(builder, is_preemptive) / flow.rate));
    maybe(builder, builder->favours_product_form || same(discipline, "ps") ? 0.25 : 0.05, "speed",
          ONE_OF(builder, "1.3", "[0.6, 1.2]", "[2, 0.5, 1.4, 1.1]", "1 + 1 / self.in_system", "sqrt(self.in_system)"));
    maybe_sink(builder, name, ONE_OF(builder, "dropped", "abandoned"));
    return feed(builder, flow, name);
}

static Flow add_queue_and_server(Builder *builder, Flow flow)
{
    const char *discipline = draw_discipline(builder), *queue = begin(builder, "Queue");
    bool is_preemptive;
    double load = describe_line(builder, "capacity", discipline, &is_preemptive, false);
    maybe(builder, 0.3, "service", law(builder, 1, "s"));
    const char *server = begin(builder, "Server");
    double service = load * describe_servers(builder, is_preemptive) / flow.rate;
    if (!maybe(builder, 0.5, "rate", format("%.4gbit/s", 8 * MEAN_BYTES / service)))
        set(builder, "service", law_by_class(builder, service));
    set(builder, "shared", same(discipline, "ps") ? "true" : "false");
    wire(builder, format("%s.idle", server), format("%s.demand", queue));
    wire(builder, format("%s.status", server), format("%s.status", queue));
    if (is_preemptive)
        wire(builder, format("%s.preempted", server), format("%s.preempted", queue));
    return feed(builder, feed(builder, flow, queue), server);
}

static Flow add_port(Builder *builder, Flow flow, const char *cost)
{
    const char *name = begin(builder, "routerPort");
    double losing = builder->is_closed ? 0 : 1;
    bool is_limited = maybe(builder, 0.4 * losing, "buffer", format("%u", below(builder, 5)));
    set(builder, "rate", format("%.4gbit/s", 8 * MEAN_BYTES * flow.rate / draw_load(builder, is_limited, false)));
    maybe(builder, 0.5, "delay", format("%.3gs", between(builder, 0, 1)));
    maybe(builder, 0.3, "framing", ONE_OF(builder, "ethernet", "ppp", "aal5"));
    maybe(builder, 0.3 * losing, "error_rate", format("%.2g", between(builder, 0.05, 0.3)));
    maybe(builder, 0.08 * losing, "down", "true");
    maybe(builder, 0.1, "probe", "true");
    if (cost)
        set(builder, "cost", cost);
    maybe_sink(builder, name, "dropped");
    return feed(builder, flow, name);
}

static Flow add_delay(Builder *builder, Flow flow)
{
    const char *name = begin(builder, "Delay");
    set(builder, "time", law_by_class(builder, between(builder, 0.2, 2)));
    return feed(builder, flow, name);
}

static Flow add_probe(Builder *builder, Flow flow)
{
    const char *name = begin(builder, "Probe");
    maybe(builder, 0.7, "window", format("%.2gs", between(builder, 0.5, 4)));
    maybe(builder, 0.3, "least_scale", ONE_OF(builder, "2s", "10s"));
    return feed(builder, flow, name);
}

static Flow add_class_switch(Builder *builder, Flow flow, const char *matrix)
{
    const char *name = begin(builder, "ClassSwitch");
    set(builder, "matrix", matrix);
    return feed(builder, flow, name);
}

static Flow maybe_switch_classes(Builder *builder, Flow flow)
{
    if (!builder->switches_classes || builder->has_packets || !chance(builder, 0.5))
        return flow;
    if (chance(builder, 0.3)) {
        const char *name = begin(builder, "Assign");
        set(builder, "job_class", ONE_OF(builder, "a", "b"));
        return feed(builder, flow, name);
    }
    return add_class_switch(builder, flow,
                            ONE_OF(builder, "[a: [a: 0.3, b: 0.7], b: [a: 1]]", "[a: [b: 1], b: [a: 1]]",
                                   "[default: [a: 0.6, b: 0.4]]", "[a: [a: 0.5, b: 0.5], b: [a: 0.2, b: 0.8]]"));
}

/* The two ways meet again, or one ends in a sink. */
static Flow add_fork(Builder *builder, Flow flow, unsigned depth)
{
    const char *kind = ONE_OF(builder, "Branch", "RoundRobin", "Switch", builder->is_closed ? "Branch" : "copy");
    Flow ways[2] = {flow, flow};
    if (!same(kind, "copy")) {
        const char *name = begin(builder, kind), *first = "out[0]", *second = "out[1]";
        if (same(kind, "Branch"))
            maybe(
                builder, 0.7, "weights",
                format(builder->switches_classes ? "[a: [%u, 2], default: [3, 1]]" : "[%u, 2]", 1 + below(builder, 3)));
        if (same(kind, "Switch")) {
            bool by_class = builder->classes > 0 && chance(builder, 0.5);
            set(builder, "key", by_class ? "job_class" : "priority");
            first = by_class ? "out[a]" : first;
            second = "other";
        }
        feed(builder, flow, name);
        ways[0] = flow_from(format("%s.%s", name, first), flow.rate);
        ways[1] = flow_from(format("%s.%s", name, second), flow.rate);
    }
    ways[0] = add_stage(builder, ways[0], depth + 1);
    ways[1] = same(kind, "copy") || chance(builder, 0.5) ? add_stage(builder, ways[1], depth + 1) : ways[1];
    if (!builder->is_closed && chance(builder, 0.5)) {
        feed(builder, ways[1], begin(builder, "Sink"));
        return ways[0];
    }
    Flow both = merged(ways[0], ways[1]);
    both.rate = same(kind, "copy") ? both.rate : flow.rate;
    return both;
}

static Flow add_loop(Builder *builder, Flow flow, unsigned depth)
{
    bool takes_turns = chance(builder, 0.2);
    const char *name = begin(builder, takes_turns ? "RoundRobin" : "Branch");
    if (!takes_turns)
        set(builder, "weights", builder->switches_classes ? "[a: [1, 2], default: [1, 5]]" : "[1, 2]");
    Flow inside = merged(flow, flow_from(format("%s.out[0]", name), flow.rate * (takes_turns ? 1 : 0.5)));
    inside = add_station(builder, inside, false);
    double entering = inside.rate;
    inside = chance(builder, 0.5) ? add_stage(builder, inside, depth + 2) : inside;
    feed(builder, maybe_switch_classes(builder, inside), name);
    return flow_from(format("%s.out[1]", name), flow.rate * inside.rate / entering);
}

/* Two lines lead from A to B. */
static Flow add_routers(Builder *builder, Flow flow)
{
    const char *routing = ONE_OF(builder, "shortest", "ecmp"), *routers[2];
    builder->has_routers = true;
    for (size_t i = 0; i < 2; i++) {
        routers[i] = begin(builder, "Router");
        set(builder, "address", i ? "B" : "A");
        set(builder, "routing", routing);
        set(builder, "convergence", ONE_OF(builder, "0s", "1s"));
    }
    feed(builder, flow, routers[0]);
    for (size_t i = 0; i < 2; i++) {
        Flow line = flow_from(format("%s.out[%zu]", routers[0], i), flow.rate);
        feed(builder, add_port(builder, line, ONE_OF(builder, "1", "1", "1", "2")), routers[1]);
    }
    return merged(flow_from(format("%s.clients", routers[0]), 0),
                  flow_from(format("%s.clients", routers[1]), flow.rate));
}

static Flow add_fork_and_join(Builder *builder, Flow flow, unsigned depth)
{
    const char *fork = begin(builder, "Fork"), *copies = ONE_OF(builder, "1", "1", "2");
    set(builder, "copies", copies);
    feed(builder, flow, fork);
    const char *join = begin(builder, "Join");
    maybe(builder, builder->is_closed ? 0 : 0.6, "quorum", ONE_OF(builder, "1", "2"));
    for (size_t i = 0; i < 2; i++) {
        Flow branch = flow_from(format("%s.out[%zu]", fork, i), flow.rate * (copies[0] - '0'));
        feed(builder, add_stage(builder, branch, depth + 1), join);
    }
    return flow_from(join, flow.rate);
}

static Flow add_pool(Builder *builder, Flow flow, unsigned depth)
{
    bool is_resource = chance(builder, 0.5);
    const char *name = begin(builder, is_resource ? "Acquire" : "Pool"), *units = format("%u", 4 + below(builder, 4));
    const char *list = format("[of_%s: 1]", name);
    set(builder, is_resource ? "needs" : "units", is_resource ? list : units);
    maybe(builder, builder->is_closed ? 0 : 0.7, "buffer", format("%u", below(builder, 5)));
    Flow inside = feed(builder, flow, name);
    inside = chance(builder, 0.5) ? add_delay(builder, inside) : add_stage(builder, inside, depth + 1);
    if (!is_resource) {
        feed(builder, inside, format("%s.release", name));
        return flow_from(format("%s.released", name), flow.rate);
    }
    text_format(&builder->resources, "<resource name='of_%s' units='%s'/>\n", name, units);
    PUSH(test_arena(), builder->model.choices, (ParamChoice){"Resource.units", units});
    const char *release = begin(builder, "Release");
    maybe(builder, 0.7, "gives", list);
    return feed(builder, inside, release);
}

/* Deeper stages are single blocks. */
static Flow add_stage(Builder *builder, Flow flow, unsigned depth)
{
    bool is_first = builder->wires.count == 0;
    if (builder->has_subnetworks && !builder->has_packets && depth < 2 && chance(builder, depth ? 0.15 : 0.6))
        return (chance(builder, 0.4) ? add_fork_and_join : add_pool)(builder, flow, depth);
    unsigned kind = below(builder, depth < 1 ? 16 : depth < 2 ? 12 : 11);
    if (kind < 6)
        return add_station(builder, flow, is_first && depth == 0);
    if (kind < 8)
        return add_queue_and_server(builder, flow);
    if (kind < 11)
        return kind == 8   ? add_port(builder, flow, NULL)
               : kind == 9 ? add_delay(builder, flow)
                           : add_probe(builder, flow);
    if (kind < 14)
        return add_fork(builder, flow, depth);
    return kind == 14 || builder->has_routers ? add_loop(builder, flow, depth) : add_routers(builder, flow);
}

static Flow add_stages(Builder *builder, Flow flow)
{
    for (unsigned stages = 1 + below(builder, 3); stages > 0; stages--)
        flow = maybe_switch_classes(builder, add_stage(builder, flow, 0));
    return flow;
}

/* ---- Whole models ---- */

static void build_open(Builder *builder)
{
    unsigned sources = chance(builder, 0.5) ? 1 : 2 + below(builder, 2);
    builder->classes = builder->switches_classes ? 3 : chance(builder, 0.6) ? sources : 0;
    Flow flow = {0};
    for (unsigned i = 0; i < sources; i++)
        flow = merged(flow, add_source(builder, i));
    flow = add_stages(builder, flow);
    feed(builder, flow, begin(builder, "Sink"));
}

static void build_populations(Builder *builder)
{
    builder->classes = builder->switches_classes ? 1 : 1 + below(builder, 2);
    Flow flow = {0};
    for (unsigned i = 0; i < builder->classes; i++) {
        flow = merged(flow, flow_from(begin(builder, "Population"), 0.6));
        set(builder, "users", format("%u", 1 + below(builder, 4)));
        set(builder, "think", law(builder, between(builder, 0.5, 3), "s"));
        describe_jobs(builder, i);
    }
    builder->classes += builder->switches_classes;
    Flow back = add_stages(builder, flow);
    back = builder->switches_classes ? add_class_switch(builder, back, "[b: [a: 1]]") : back;
    const char *home = begin(builder, "Switch");
    set(builder, "key", "job_class");
    feed(builder, back, home);
    for (unsigned i = 0; i < flow.outputs.count; i++)
        wire(builder, format("%s.out[%c]", home, 'a' + i),
             format(chance(builder, 0.1) ? "%s.failed" : "%s", flow.outputs.items[i]));
}

/* A population and a stream share some stations, after which the stream goes on. */
static void build_mixed(Builder *builder)
{
    builder->classes = 2;
    builder->is_closed = builder->favours_product_form = true;
    const char *users = begin(builder, "Population");
    set(builder, "users", format("%u", 1 + below(builder, 4)));
    set(builder, "think", law(builder, between(builder, 0.5, 3), "s"));
    describe_jobs(builder, 0);
    Flow flow = merged(flow_from(users, 0.3), add_source(builder, 1));
    flow = add_stage(builder, add_station(builder, flow, false), 1);
    const char *home = begin(builder, "Switch");
    set(builder, "key", "job_class");
    feed(builder, flow, home);
    wire(builder, format("%s.out[a]", home), users);
    builder->is_closed = false;
    flow = add_stage(builder, flow_from(format("%s.out[b]", home), flow.rate), 1);
    feed(builder, flow, begin(builder, "Sink"));
}

static void build_circuit(Builder *builder)
{
    const char *name;
    builder->classes = builder->switches_classes ? 2 : 0;
    if (chance(builder, 0.3)) {
        name = begin(builder, "Source");
        set(builder, "interval", ONE_OF(builder, "0s", "inf"));
        set(builder, "start", early_or_late(builder));
    } else {
        name = begin_stream(builder, chance(builder, 0.15) ? 0.002 : 1);
    }
    set(builder, "limit", format("%u", 1 + below(builder, 4)));
    maybe(builder, 0.3, "batch", ONE_OF(builder, "2", "3"));
    describe_jobs(builder, 0);
    Flow entry = add_delay(builder, flow_from(name, 1));
    feed(builder, add_stages(builder, entry), entry.outputs.items[0]);
}

static void describe_tcp(Builder *builder, const char *address, const char *variants)
{
    set(builder, "address", address);
    set(builder, "tcp", variants);
    set(builder, "mss", ONE_OF(builder, "536B", "1460B"));
    set(builder, "window", ONE_OF(builder, "8kB", "32kB"));
    set(builder, "initial_window", ONE_OF(builder, "1", "4"));
    set(builder, "rto_initial", ONE_OF(builder, "1s", "3s"));
    set(builder, "rto_min", ONE_OF(builder, "200ms", "1s"));
    set(builder, "sack", ONE_OF(builder, "true", "false"));
    if (maybe(builder, 0.5, "delayed_ack", "true"))
        set(builder, "ack_delay", ONE_OF(builder, "40ms", "200ms"));
    static const char *const switches[] = {"limited_transmit", "byte_counting", "hystart", "prr", "rack", "pacing"};
    for (size_t i = 0; i < COUNT_OF(switches); i++)
        set(builder, switches[i], ONE_OF(builder, "true", "false"));
    set(builder, "jitter", ONE_OF(builder, "0s", "2ms"));
}

static const char *add_clients(Builder *builder, const char *address, const char *peer)
{
    const char *name = begin(builder, "HttpClients");
    describe_tcp(builder, address, ONE_OF(builder, "reno", "newreno", "cubic"));
    set(builder, "peers", peer);
    set(builder, "clients", ONE_OF(builder, "1", "3"));
    set(builder, "bulk", ONE_OF(builder, "0", "1"));
    set(builder, "targets", ONE_OF(builder, "10kbit/s", "20kbit/s"));
    if (maybe(builder, 0.5, "application", "http10"))
        set(builder, "parallel", ONE_OF(builder, "1", "2"));
    else
        set(builder, "application", ONE_OF(builder, "http11", "ftp"));
    set(builder, "off_time", law(builder, between(builder, 5, 10), "s"));
    set(builder, "first_off_time", ONE_OF(builder, "1s", "30s"));
    set(builder, "objects", ONE_OF(builder, "1", "geometric(3)"));
    set(builder, "object_size", law(builder, between(builder, 2, 5), "kB"));
    set(builder, "request_size", ONE_OF(builder, "200B", "400B"));
    set(builder, "client_rate", ONE_OF(builder, "64kbit/s", "128kbit/s"));
    set(builder, "client_upload_rate", ONE_OF(builder, "32kbit/s", "64kbit/s"));
    set(builder, "ecn_share", ONE_OF(builder, "0", "0.5"));
    set(builder, "job_class", ONE_OF(builder, "a", "b"));
    return name;
}

/* Gives the router. */
static const char *add_web_node(Builder *builder, const char *address, const char *peer)
{
    const char *router = begin(builder, "Router");
    set(builder, "address", address);
    const char *clients = add_clients(builder, address, peer), *servers = begin(builder, "HttpServers");
    describe_tcp(builder, address, ONE_OF(builder, "[reno, cubic]", "[cubic, newreno]"));
    set(builder, "tcp_for", peer);
    set(builder, "servers", ONE_OF(builder, "1", "2"));
    set(builder, "server_rate", ONE_OF(builder, "1Mbit/s", "2Mbit/s"));
    set(builder, "balance", ONE_OF(builder, "by_client", "random"));
    set(builder, "service", ONE_OF(builder, "0s", "exponential(50ms)"));
    set(builder, "cores", ONE_OF(builder, "1", "2"));
    set(builder, "workers", ONE_OF(builder, "1", "inf"));
    const char *udp = begin(builder, "UdpSource");
    set(builder, "source", address);
    set(builder, "destination", peer);
    set(builder, "rate", "20kbit/s");
    set(builder, "size", "100B");
    set(builder, "pattern", "supfrp");
    set(builder, "hurst", ONE_OF(builder, "0.55", "0.6"));
    set(builder, "processes", ONE_OF(builder, "10", "20"));
    set(builder, "job_class", ONE_OF(builder, "a", "b"));
    wire(builder, format("%s.clients", router), clients);
    wire(builder, format("%s.servers", router), servers);
    feed(builder, merged(flow_from(udp, 0), merged(flow_from(clients, 0), flow_from(servers, 0))), router);
    return router;
}

static void build_web(Builder *builder)
{
    const char *routers[2];
    routers[0] = add_web_node(builder, "A", "B");
    routers[1] = add_web_node(builder, "B", "A");
    for (size_t i = 0; i < 2; i++) {
        const char *port = begin(builder, "routerPort");
        set(builder, "rate", "1Mbit/s");
        set(builder, "delay", "20ms");
        maybe(builder, 0.5, "wait_percentiles", "true");
        wire(builder, format("%s.out[0]", routers[i]), port);
        wire(builder, port, routers[1 - i]);
    }
    builder->model.warmup = 5;
    builder->model.measured = 30;
}

RandomModel random_model(uint64_t number)
{
    Builder builder = {.model = {.warmup = 300, .measured = 2000},
                       .random = stream_create(1, number, 0),
                       .stars = {test_arena()},
                       .wires = {test_arena()},
                       .resources = {test_arena()}};
    builder.favours_product_form = chance(&builder, 0.4);
    builder.is_closed = number % 4 == 1;
    builder.switches_classes = number % 8 == 3 || number % 16 == 5;
    builder.has_subnetworks = number % 8 == 6 || number % 32 == 9;
    if (number % 32 == 0)
        build_web(&builder);
    else if (number % 16 == 10)
        build_mixed(&builder);
    else if (!builder.is_closed)
        build_open(&builder);
    else if (chance(&builder, 0.55))
        build_populations(&builder);
    else
        build_circuit(&builder);
    builder.model.body =
        format("%s%s/>\n%s", text_string(&builder.resources), text_string(&builder.stars), text_string(&builder.wires));
    return builder.model;
}
