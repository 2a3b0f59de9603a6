/* The stand-ins for HttpClients, HttpServers and UdpSource. */
#include "methods/analytic/endpoint.h"
#include "stand_in.h"
#include "theory/queues/job_stream.h"

#include <stdlib.h>

/* What both ends of a connection are told. */
typedef struct {
    Endpoint host;
    OrrOutput out;
    OrrModules variants;
    double window;
    int64_t initial_window;
} TcpHost;

/* clang-format off */
#define TCP_BINDINGS \
    {"address", ORR_FIELD(Endpoint, address)}, \
    {"tcp", ORR_FIELD(TcpHost, variants), .note = "every variant meets loss by Reno's square-root law"}, \
    {"mss", ORR_FIELD(Endpoint, mss)}, \
    {"window", ORR_FIELD(TcpHost, window)}, \
    {"initial_window", ORR_FIELD(TcpHost, initial_window)}, \
    {"rto_initial", ORR_FIELD(Endpoint, habits.rto_initial), .note = "what a lost SYN costs"}, \
    {"rto_min", ORR_FIELD(Endpoint, habits.rto_min)}, \
    ORR_IRRELEVANT("sack"), \
    {"delayed_ack", ORR_FIELD(Endpoint, habits.page.delayed_ack)}, \
    {"ack_delay", ORR_FIELD(Endpoint, habits.page.ack_delay)}, \
    ORR_IRRELEVANT("limited_transmit")
#define HOST_OUTPUTS(Struct, is_delayed) ORR_OUTPUTS({"out", ORR_FIELD(Struct, out), .delayed = is_delayed})
/* clang-format on */

static void refuse_jobs(OrrNode *node)
{
    if (node->visits.count > 0)
        orr_no_formula(node->star, NULL, "jobs that are sent to web clients or servers");
}

static const OrrNodeClass tcp_node = {.prepare = refuse_jobs};

/* ---- HttpClients ---- */

typedef struct {
    TcpHost tcp;
    OrrSymbols peers;
    OrrList clients, bulk, targets;
    int64_t parallel;
    OrrRandom off_time, objects, object_size, request_size;
    OrrAnswer pages, page_time;
} Clients;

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

static void report_clients(Endpoint *host)
{
    Clients *self = (Clients *)host;
    self->pages = orr_answer(host->page_rate * orr_measured_seconds(self), TRAFFIC_BASIS);
    self->page_time = orr_answer(host->page_seconds / host->page_rate, TRAFFIC_BASIS);
}

static void list_flows(Clients *self)
{
    Endpoint *host = &self->tcp.host;
    size_t count = host->flow_count = self->peers.count;
    host->flows = orr_alloc(self, count, sizeof(PairFlow));
    for (size_t i = 0; i < count; i++)
        host->flows[i] = (PairFlow){self->peers.items[i].number, item_for(self, "targets", self->targets, count, i),
                                    item_for(self, "clients", self->clients, count, i),
                                    item_for(self, "bulk", self->bulk, count, i)};
    qsort(host->flows, count, sizeof(PairFlow), compare_flows);
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && host->flows[i].from == host->flows[i - 1].from)
            orr_fail(self, "peers", "'%s' is listed twice; give it once, with the sum of its clients",
                     orr_symbol_name(self, "address", host->flows[i].from));
        pair_flow_add_metrics(self, &host->flows[i], host->address.number);
    }
}

static void setup_clients(void *star)
{
    Clients *self = star;
    Endpoint *host = star;
    endpoint_attach(host, orr_join_network(star, &tcp_node), ENDPOINT_CLIENTS);
    host->report = report_clients;
    Habits *habits = &host->habits;
    habits->page.objects = orr_mean(&self->objects);
    habits->page.object_size = orr_mean(&self->object_size);
    habits->page.request_size = orr_mean(&self->request_size);
    habits->page.mss = host->mss;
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
}

const OrrStarClass analytic_http_clients = {
    .name = "AnalyticHttpClients",
    .doc = "HttpClients by Below's round-trip model. Of the reading time, only the mean matters.",
    .size = sizeof(Clients),
    .bindings = ORR_BINDINGS(
        TCP_BINDINGS, {"peers", ORR_FIELD(Clients, peers)},
        {"clients", ORR_FIELD(Clients, clients), .range = "[0, 5e7]"},
        {"bulk", ORR_FIELD(Clients, bulk), .range = "[0, 5e7]"}, {"targets", ORR_FIELD(Clients, targets)},
        {"application", ORR_FIELD(Endpoint, habits.page.application)}, {"parallel", ORR_FIELD(Clients, parallel)},
        {"off_time", ORR_FIELD(Clients, off_time)}, ORR_IRRELEVANT("first_off_time"),
        {"objects", ORR_FIELD(Clients, objects)}, {"object_size", ORR_FIELD(Clients, object_size)},
        {"request_size", ORR_FIELD(Clients, request_size)}, {"client_rate", ORR_FIELD(Endpoint, habits.client_rate)},
        {"client_upload_rate", ORR_FIELD(Endpoint, habits.upload_rate)},
        ORR_IRRELEVANT("ecn_share", .note = "drop-tail queues mark nothing")),
    .inputs = ORR_INPUTS({"in", orr_release}),
    .outputs = HOST_OUTPUTS(TcpHost, true),
    .metrics = ORR_METRICS({"pages", ORR_FIELD(Clients, pages), .doc = "Pages expected to be completed"},
                           {"page_time", ORR_FIELD(Clients, page_time)}),
    .setup = setup_clients,
    STANDS_IN_FOR("HttpClients"),
};

/* ---- HttpServers ---- */

typedef struct {
    TcpHost tcp;
    int64_t servers;
    OrrAnswer requests;
} Servers;

static void report_servers(Endpoint *host)
{
    ((Servers *)host)->requests = orr_answer(host->requests * orr_measured_seconds(host), TRAFFIC_BASIS);
}

static void setup_servers(void *star)
{
    Servers *self = star;
    Endpoint *host = star;
    endpoint_attach(host, orr_join_network(star, &tcp_node), ENDPOINT_SERVERS);
    host->report = report_servers;
    host->initial_window = (double)self->tcp.initial_window;
    host->lines.lines = (double)self->servers;
    host->lines.buffer = INFINITY;
}

const OrrStarClass analytic_http_servers = {
    .name = "AnalyticHttpServers",
    .doc = "HttpServers by Below's round-trip model: lines that share the downloads evenly.",
    .size = sizeof(Servers),
    .bindings = ORR_BINDINGS(TCP_BINDINGS, ORR_IRRELEVANT("tcp_for"), {"servers", ORR_FIELD(Servers, servers)},
                             {"server_rate", ORR_FIELD(Endpoint, lines.rate)},
                             ORR_IRRELEVANT("backlog", .note = "no connection has to wait"), ORR_IRRELEVANT("balance")),
    .inputs = ORR_INPUTS({"in", orr_release}),
    .outputs = HOST_OUTPUTS(TcpHost, true),
    .metrics = ORR_METRICS({"requests", ORR_FIELD(Servers, requests), .doc = "Requests expected"}),
    .setup = setup_servers,
    STANDS_IN_FOR("HttpServers"),
};

/* ---- UdpSource ---- */

typedef enum { PATTERN_CONSTANT, PATTERN_POISSON, PATTERN_SUPFRP } Pattern;

typedef struct {
    Endpoint host;
    OrrOutput out;
    Pattern pattern;
    OrrJobStream stream;
    OrrAnswer packets, throughput;
} Udp;

static void solve_udp(OrrNode *node, bool is_last_round)
{
    (void)is_last_round;
    node->departures = ((const Udp *)node->star)->stream;
}

static void inject_udp(Endpoint *host)
{
    Udp *self = (Udp *)host;
    Scratch *scratch = node_lasting(host->node);
    if (self->pattern == PATTERN_SUPFRP)
        orr_no_formula(self, "pattern", "the queues of self-similar traffic");
    for (size_t i = 0; i < host->destinations.count; i++) {
        double rate = item_for(self, "rate", host->rates, host->destinations.count, i) / (8 * host->size);
        OrrJobKind kind = {.destination = host->destinations.items[i].number,
                           .size = mixture_gamma(scratch, INFINITY, host->size)};
        OrrJobStream stream =
            job_stream_renewal(mixture_gamma(scratch, self->pattern == PATTERN_POISSON ? 1 : INFINITY, 1 / rate));
        orr_inject(host->node, &kind, rate);
        self->stream = i > 0 ? job_stream_merged(scratch, self->stream, stream) : stream;
    }
}

static void report_udp(Endpoint *host)
{
    Udp *self = (Udp *)host;
    double rate = 0;
    for (size_t i = 0; i < host->destinations.count; i++)
        rate += item_for(self, "rate", host->rates, host->destinations.count, i);
    self->throughput = orr_answer(rate, (OrrBasis){ORR_EXACT, "as given"});
    self->packets = orr_answer(rate / (8 * host->size) * orr_measured_seconds(self), self->throughput.basis);
}

static void setup_udp(void *star)
{
    static const OrrNodeClass node_class = {.solve = solve_udp};
    Endpoint *host = star;
    endpoint_attach(host, orr_join_network(star, &node_class), ENDPOINT_UDP);
    host->inject = inject_udp;
    host->report = report_udp;
    report_udp(host);
}

const OrrStarClass analytic_udp_source = {
    .name = "AnalyticUdpSource",
    .doc = "A UdpSource by queueing theory. Beside TCP traffic its packets count as Poisson, whatever their pattern.",
    .size = sizeof(Udp),
    .bindings =
        ORR_BINDINGS({"source", ORR_FIELD(Endpoint, address)}, {"destination", ORR_FIELD(Endpoint, destinations)},
                     {"rate", ORR_FIELD(Endpoint, rates)}, {"size", ORR_FIELD(Endpoint, size)},
                     {"pattern", ORR_FIELD(Udp, pattern), .note = "without TCP traffic, supfrp is refused"},
                     ORR_IRRELEVANT("hurst"), ORR_IRRELEVANT("processes")),
    .outputs = HOST_OUTPUTS(Udp, false),
    .metrics = ORR_METRICS({"packets", ORR_FIELD(Udp, packets), .doc = "Packets expected to be sent"},
                           {"throughput", ORR_FIELD(Udp, throughput)}),
    .setup = setup_udp,
    STANDS_IN_FOR("UdpSource"),
};
