/* The stand-ins for HttpClients, HttpServers and UdpSource. */
#include "methods/analytic/endpoint.h"
#include "methods/late_start.h"
#include "stand_in.h"
#include "tcp/variants.h"
#include "theory/queues/job_stream.h"

#include <orrery/wiring.h>

#include <stdlib.h>
#include <string.h>

/* What both ends of a connection are told. */
typedef struct {
    TrafficEndpoint endpoint;
    OrrOutput out;
    OrrModules variants;
    double window;
    int64_t initial_window;
    bool sack, limited_transmit, hystart, prr, rack;
    bool *has_warned; /* shared by all */
} TcpEndpoint;

/* clang-format off */
#define LOSS_NOTE "left out, with a warning where much is lost"
#define TCP_BINDINGS \
    {"address", ORR_FIELD(TrafficEndpoint, address)}, \
    {"tcp", ORR_FIELD(TcpEndpoint, variants), .note = "every variant meets loss by Reno's square-root law"}, \
    {"mss", ORR_FIELD(TrafficEndpoint, mss)}, \
    {"window", ORR_FIELD(TcpEndpoint, window)}, \
    {"initial_window", ORR_FIELD(TcpEndpoint, initial_window)}, \
    {"rto_initial", ORR_FIELD(TrafficEndpoint, habits.rto_initial), .note = "what a lost SYN costs"}, \
    {"rto_min", ORR_FIELD(TrafficEndpoint, habits.rto_min)}, \
    {"sack", ORR_FIELD(TcpEndpoint, sack), .note = LOSS_NOTE}, \
    {"delayed_ack", ORR_FIELD(TrafficEndpoint, habits.page.delayed_ack)}, \
    {"ack_delay", ORR_FIELD(TrafficEndpoint, habits.page.ack_delay)}, \
    {"limited_transmit", ORR_FIELD(TcpEndpoint, limited_transmit), .note = LOSS_NOTE}, \
    {"byte_counting", ORR_FIELD(TrafficEndpoint, habits.page.byte_counting)}, \
    {"hystart", ORR_FIELD(TcpEndpoint, hystart), .note = LOSS_NOTE}, \
    {"prr", ORR_FIELD(TcpEndpoint, prr), .note = LOSS_NOTE}, \
    {"rack", ORR_FIELD(TcpEndpoint, rack), .note = LOSS_NOTE}, \
    {"pacing", ORR_FIELD(TrafficEndpoint, habits.page.pacing), .note = "it lengthens pages; queues are as without it"}, \
    {"jitter", ORR_FIELD(TrafficEndpoint, habits.page.jitter)}
#define HOST_OUTPUTS(Struct, is_delayed) ORR_OUTPUTS({"out", ORR_FIELD(Struct, out), .delayed = is_delayed})
/* clang-format on */

static void refuse_jobs(OrrNode *node)
{
    if (node->visits.count > 0)
        orr_no_formula(node->star, NULL, "jobs that are sent to web clients or servers");
}

/* Below this loss, the way in which TCP repairs it matters less than the model's other errors. */
static const double TELLING_LOSS = 0.01;

/* The first parameter that says how loss is met, and differs from what the square-root law assumes; or NULL. */
static const char *unmodelled_repair(const TcpEndpoint *self)
{
    for (size_t i = 0; i < self->variants.count; i++)
        if (!strstr(self->variants.items[i].name, "reno"))
            return "tcp";
    if (self->sack || self->limited_transmit)
        return self->sack ? "sack" : "limited_transmit";
    return self->rack ? "rack" : self->prr ? "prr" : self->hystart ? "hystart" : NULL;
}

static void warn_of_repair(TcpEndpoint *self)
{
    const char *param = unmodelled_repair(self);
    if (!param || self->endpoint.greatest_loss < TELLING_LOSS || *self->has_warned)
        return;
    *self->has_warned = true;
    orr_warn_as(self, "not-modelled", param,
                "its transfers lose up to %.2g%% of their packets, where '%s' matters, but theory knows only Reno's "
                "square-root law; use simulation to compare kinds of TCP",
                100 * self->endpoint.greatest_loss, param);
}

/* ---- HttpClients ---- */

typedef struct {
    TcpEndpoint tcp;
    OrrSymbols peers;
    OrrList clients, bulk, targets;
    int64_t parallel;
    OrrRandom off_time, first_off_time, objects, object_size, request_size;
    OrrAnswer pages, page_time;
} AnalyticClients;

static double item_for(void *star, const char *param, OrrList list, size_t count, size_t i)
{
    if (list.count > 1 && list.count != count)
        orr_fail(star, param, "'%s' has %zu values for %zu nodes; give one for each, or one for all", param, list.count,
                 count);
    return list.count > 0 ? list.items[list.count > 1 ? i : 0] : 0;
}

static int compare_flows(const void *left, const void *right)
{
    const PairFlow *a = left, *b = right;
    return (a->from > b->from) - (a->from < b->from);
}

static void report_clients(TrafficEndpoint *endpoint)
{
    AnalyticClients *self = (AnalyticClients *)endpoint;
    OrrBasis basis = endpoint->is_kept_waiting ? SERVED_TRAFFIC_BASIS : TRAFFIC_BASIS;
    self->pages = orr_answer(endpoint->page_rate * orr_measured_seconds(self), basis);
    self->page_time = orr_answer(endpoint->page_seconds / endpoint->page_rate, basis);
}

static void list_flows(AnalyticClients *self)
{
    TrafficEndpoint *endpoint = &self->tcp.endpoint;
    size_t count = endpoint->flow_count = self->peers.count;
    endpoint->flows = orr_alloc(self, count, sizeof(PairFlow));
    for (size_t i = 0; i < count; i++)
        endpoint->flows[i] = (PairFlow){self->peers.items[i].number, item_for(self, "targets", self->targets, count, i),
                                        item_for(self, "clients", self->clients, count, i),
                                        item_for(self, "bulk", self->bulk, count, i)};
    qsort(endpoint->flows, count, sizeof(PairFlow), compare_flows);
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && endpoint->flows[i].from == endpoint->flows[i - 1].from)
            orr_fail(self, "peers", "'%s' is listed twice; give it once, with the sum of its clients",
                     orr_symbol_name(self, "address", endpoint->flows[i].from));
        pair_flow_add_metrics(self, &endpoint->flows[i], endpoint->address.number);
    }
}

static void setup_clients(void *star)
{
    static const OrrNodeClass node_class = {.prepare = refuse_jobs};
    AnalyticClients *self = star;
    TrafficEndpoint *endpoint = star;
    endpoint_attach(endpoint, orr_join_network(star, &node_class), ENDPOINT_CLIENTS);
    tcp_require_slow_start(star, self->tcp.variants);
    endpoint->report = report_clients;
    endpoint->object_size = &self->object_size;
    Habits *habits = &endpoint->habits;
    habits->page.objects = orr_mean(&self->objects);
    habits->page.object_size = orr_mean(&self->object_size);
    habits->page.request_size = orr_mean(&self->request_size);
    habits->page.mss = endpoint->mss;
    habits->page.window = self->tcp.window;
    habits->page.initial_window = (double)self->tcp.initial_window;
    habits->page.parallel = (double)self->parallel;
    if (isinf(habits->page.object_size))
        orr_no_formula(star, "object_size", "objects without end (use 'bulk')");
    habits->page.objects_spread = page_spread_of(&self->objects);
    habits->page.size_spread = page_spread_of(&self->object_size);
    habits->volume = page_volume(&habits->page);
    habits->off_time = orr_mean(&self->off_time);
    habits->upload_rate = isnan(habits->upload_rate) ? habits->client_rate : habits->upload_rate;
    list_flows(self);
    warn_if_clients_are_late(star, &self->first_off_time, &self->off_time);
}

const OrrStarClass analytic_http_clients = {
    .name = "AnalyticHttpClients",
    .doc = "HttpClients by Below's round-trip model. Of the reading time, only the mean matters.",
    .size = sizeof(AnalyticClients),
    .bindings = ORR_BINDINGS(
        TCP_BINDINGS, {"peers", ORR_FIELD(AnalyticClients, peers)},
        {"clients", ORR_FIELD(AnalyticClients, clients), .range = "[0, 5e7]"},
        {"bulk", ORR_FIELD(AnalyticClients, bulk), .range = "[0, 5e7]"},
        {"targets", ORR_FIELD(AnalyticClients, targets)},
        {"application", ORR_FIELD(TrafficEndpoint, habits.page.application)},
        {"parallel", ORR_FIELD(AnalyticClients, parallel)}, {"off_time", ORR_FIELD(AnalyticClients, off_time)},
        {"first_off_time", ORR_FIELD(AnalyticClients, first_off_time),
         .note = "one that ends after the warm-up draws a warning"},
        {"objects", ORR_FIELD(AnalyticClients, objects)}, {"object_size", ORR_FIELD(AnalyticClients, object_size)},
        {"request_size", ORR_FIELD(AnalyticClients, request_size)},
        {"client_rate", ORR_FIELD(TrafficEndpoint, habits.client_rate)},
        {"client_upload_rate", ORR_FIELD(TrafficEndpoint, habits.upload_rate)},
        {"job_class", ORR_FIELD(TrafficEndpoint, job_class)},
        ORR_IRRELEVANT("ecn_share", .note = "drop-tail queues mark nothing")),
    .inputs = ORR_INPUTS({"in", orr_release}),
    .outputs = HOST_OUTPUTS(TcpEndpoint, true),
    .metrics = ORR_METRICS({"pages", ORR_FIELD(AnalyticClients, pages), .doc = "Pages expected to be completed"},
                           {"page_time", ORR_FIELD(AnalyticClients, page_time)}),
    .setup = setup_clients,
    STANDS_IN_FOR("HttpClients"),
};

/* ---- HttpServers ---- */

typedef struct {
    TcpEndpoint tcp;
    int64_t servers, cores, workers;
    OrrRandom service;
    OrrOutput request;
    OrrAnswer requests;
    ServerAnswers answers;
} AnalyticServers;

static const OrrMetrics service_metrics =
    ORR_METRICS({"utilization", ORR_FIELD(ServerAnswers, utilization), .unit = "%",
                 .doc = "Share of the cores' time spent on service"},
                {"request_wait", ORR_FIELD(ServerAnswers, request_wait), .unit = "s",
                 .doc = "Mean wait for a core, if every page is one object"});

static void report_servers(TrafficEndpoint *endpoint)
{
    AnalyticServers *self = (AnalyticServers *)endpoint;
    warn_of_repair(&self->tcp);
    self->requests = orr_answer(endpoint->requests * orr_measured_seconds(endpoint),
                                endpoint->side.cores ? SERVED_TRAFFIC_BASIS : TRAFFIC_BASIS);
    self->answers = endpoint_server_answers(endpoint);
}

static OrrNode *servers_entry(OrrNode *node, const char *input)
{
    const ServerSide *side = &((TrafficEndpoint *)node->star)->side;
    if (!side->reply || strcmp(input, "in") == 0)
        return node;
    return strcmp(input, "reply") == 0 ? side->reply : side->failed;
}

static void setup_servers(void *star)
{
    static const OrrNodeClass node_class = {.prepare = refuse_jobs, .entry = servers_entry};
    AnalyticServers *self = star;
    TrafficEndpoint *endpoint = star;
    endpoint_attach(endpoint, orr_join_network(star, &node_class), ENDPOINT_SERVERS);
    tcp_require_slow_start(star, self->tcp.variants);
    endpoint->report = report_servers;
    self->tcp.has_warned = orr_assembly(star, "analytic repair warning", sizeof(bool), NULL);
    endpoint->initial_window = (double)self->tcp.initial_window;
    endpoint->lines.lines = endpoint->side.pool.servers = (double)self->servers;
    endpoint->lines.buffer = INFINITY;
    endpoint->side.pool.cores = unlimited_as_infinity(self->cores);
    endpoint->side.workers = unlimited_as_infinity(self->workers);
    if (orr_mean(&self->service) > 0 || orr_is_wired(&self->request)) {
        endpoint_take_time(endpoint, &self->service, orr_is_wired(&self->request));
        orr_add_metrics(star, &service_metrics, &self->answers, NULL);
    }
}

const OrrStarClass analytic_http_servers = {
    .name = "AnalyticHttpServers",
    .doc = "HttpServers by Below's round-trip model: lines that share the downloads evenly. Their cores and back end "
           "are a closed network.",
    .size = sizeof(AnalyticServers),
    .bindings = ORR_BINDINGS(
        TCP_BINDINGS, ORR_IRRELEVANT("tcp_for"), {"servers", ORR_FIELD(AnalyticServers, servers)},
        {"server_rate", ORR_FIELD(TrafficEndpoint, lines.rate)}, {"service", ORR_FIELD(AnalyticServers, service)},
        {"cores", ORR_FIELD(AnalyticServers, cores)},
        {"workers", ORR_FIELD(AnalyticServers, workers), .note = "refused if a back end can use them up"},
        ORR_IRRELEVANT("backlog", .note = "no connection has to wait"),
        {"balance", ORR_FIELD(TrafficEndpoint, side.pool.balance), .note = "it bears only on the wait for a core"}),
    .inputs = ORR_INPUTS({"in", orr_release}, {"reply", orr_release}, {"failed", orr_release}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(TcpEndpoint, out), .delayed = true},
                           {"request", ORR_FIELD(AnalyticServers, request), .delayed = true, .optional = true}),
    .metrics = ORR_METRICS({"requests", ORR_FIELD(AnalyticServers, requests), .doc = "Requests expected"}),
    .added_metrics = ORR_ADDITIONS({&service_metrics, "*", "with `service` or a back end"}),
    .setup = setup_servers,
    STANDS_IN_FOR("HttpServers"),
};

/* ---- UdpSource ---- */

typedef enum { PATTERN_CONSTANT, PATTERN_POISSON, PATTERN_SUPFRP } Pattern;

typedef struct {
    TrafficEndpoint endpoint;
    OrrOutput out;
    Pattern pattern;
    OrrJobStream stream;
    bool *has_warned; /* shared by all */
    OrrAnswer packets, throughput;
} Udp;

static void solve_udp(OrrNode *node, bool is_last_round)
{
    (void)is_last_round;
    node->departures = ((const Udp *)node->star)->stream;
}

static void inject_udp(TrafficEndpoint *endpoint)
{
    Udp *self = (Udp *)endpoint;
    Scratch *scratch = node_lasting(endpoint->node);
    if (self->pattern == PATTERN_SUPFRP)
        orr_no_formula(self, "pattern", "the queues of self-similar traffic");
    for (size_t i = 0; i < endpoint->destinations.count; i++) {
        double rate = item_for(self, "rate", endpoint->rates, endpoint->destinations.count, i) / (8 * endpoint->size);
        OrrJobKind kind = {.destination = endpoint->destinations.items[i].number,
                           .job_class = (uint16_t)endpoint->job_class.number,
                           .size = mixture_gamma(scratch, INFINITY, endpoint->size)};
        OrrJobStream stream =
            job_stream_renewal(mixture_gamma(scratch, self->pattern == PATTERN_POISSON ? 1 : INFINITY, 1 / rate));
        orr_inject(endpoint->node, &kind, rate);
        node_add_trait(endpoint->node, TRAIT_CONNECTIONS);
        if (self->pattern == PATTERN_CONSTANT)
            node_add_trait(endpoint->node, TRAIT_RHYTHM);
        self->stream = i > 0 ? job_stream_merged(scratch, self->stream, stream) : stream;
    }
}

static void report_udp(TrafficEndpoint *endpoint)
{
    Udp *self = (Udp *)endpoint;
    double rate = 0;
    for (size_t i = 0; i < endpoint->destinations.count; i++)
        rate += item_for(self, "rate", endpoint->rates, endpoint->destinations.count, i);
    self->throughput = orr_answer(rate, (OrrBasis){ORR_EXACT, "as given"});
    self->packets = orr_answer(rate / (8 * endpoint->size) * orr_measured_seconds(self), self->throughput.basis);
}

static void warn_of_pattern(TrafficEndpoint *endpoint)
{
    Udp *self = (Udp *)endpoint;
    if (self->pattern != PATTERN_SUPFRP || self->throughput.value == 0 || *self->has_warned)
        return;
    *self->has_warned = true;
    orr_warn_as(self, "not-modelled", "pattern",
                "theory takes self-similar packets as Poisson, which gets their load right but not their waits and "
                "losses; use simulation for those");
}

static void setup_udp(void *star)
{
    static const OrrNodeClass node_class = {.solve = solve_udp};
    TrafficEndpoint *endpoint = star;
    endpoint_attach(endpoint, orr_join_network(star, &node_class), ENDPOINT_UDP);
    endpoint->inject = inject_udp;
    endpoint->report = warn_of_pattern;
    ((Udp *)star)->has_warned = orr_assembly(star, "analytic pattern warning", sizeof(bool), NULL);
    report_udp(endpoint);
}

const OrrStarClass analytic_udp_source = {
    .name = "AnalyticUdpSource",
    .doc = "A UdpSource by queueing theory. Beside TCP traffic its packets count as Poisson, whatever their pattern.",
    .size = sizeof(Udp),
    .bindings = ORR_BINDINGS(
        {"source", ORR_FIELD(TrafficEndpoint, address)}, {"destination", ORR_FIELD(TrafficEndpoint, destinations)},
        {"rate", ORR_FIELD(TrafficEndpoint, rates)}, {"size", ORR_FIELD(TrafficEndpoint, size)},
        {"pattern", ORR_FIELD(Udp, pattern), .note = "supfrp is refused, or beside TCP traffic draws a warning"},
        {"job_class", ORR_FIELD(TrafficEndpoint, job_class)}, ORR_IRRELEVANT("hurst"), ORR_IRRELEVANT("processes")),
    .outputs = HOST_OUTPUTS(Udp, false),
    .metrics = ORR_METRICS({"packets", ORR_FIELD(Udp, packets), .doc = "Packets expected to be sent"},
                           {"throughput", ORR_FIELD(Udp, throughput)}),
    .setup = setup_udp,
    STANDS_IN_FOR("UdpSource"),
};
