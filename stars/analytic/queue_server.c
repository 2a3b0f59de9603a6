/* The stand-ins for Queue and Server. A Queue that feeds a Server is solved as one station, and the Server then only
 * passes its jobs on. */
#include "station.h"

#include <orrery/wiring.h>

#include <string.h>

/* ---- Server ---- */

typedef struct {
    Station station;
    bool shared;
    OrrOutput idle, status, preempted;
} AnalyticServer;

static const OrrNodeClass queue_node;

static bool has_queue(OrrNode *server)
{
    const OrrNode *before = orr_node_before(server);
    return before && before->node_class == &queue_node;
}

static void prepare_server(OrrNode *node)
{
    AnalyticServer *self = node->star;
    if (has_queue(node)) {
        station_set_service(&self->station, node);
        return;
    }
    if (self->station.servers != INT64_MAX)
        orr_no_formula(self, NULL, "a Server that is not fed by one Queue alone");
    station_prepare(&self->station, &self->station);
}

static void solve_server(OrrNode *node, bool is_last_round)
{
    if (!has_queue(node))
        station_solve_node(node, is_last_round);
}

static void report_server(OrrNode *node)
{
    if (has_queue(node))
        station_of(node)->model.servers = orr_node_before(node)->servers;
    station_of(node)->result.method = "flow balance";
    station_report(node);
}

/* The Queue's line stands for both. */
static void carry_server(OrrNode *node, OrrTcpLine *line)
{
    line->rate = has_queue(node) ? INFINITY : 0;
}

static void report_server_carried(OrrNode *node, const OrrTcpLine *line)
{
    if (line->rate > 0)
        station_report_line(station_of(node), orr_node_before(node)->line);
}

static const OrrNodeClass server_node = {prepare_server, solve_server, report_server, .carry = carry_server,
                                         .report_carried = report_server_carried};

static void setup_server(void *star)
{
    Station *self = star;
    if (orr_given(star, "service") == orr_given(star, "rate"))
        orr_fail(star, NULL, "give either 'service' (a time) or 'rate' (in bit/s)");
    self->buffer = INT64_MAX;
    self->target = NAN;
    station_add_usage(self);
    self->node = orr_join_network(star, &server_node);
}

const OrrStarClass analytic_server = {
    .name = "AnalyticServer",
    .doc = "A Server by queueing theory: its Queue solves the two as one station.",
    .size = sizeof(AnalyticServer),
    .bindings = ORR_BINDINGS({"service", ORR_FIELD(Station, service)}, {"rate", ORR_FIELD(Station, rate)},
                             {"servers", ORR_FIELD(Station, servers)}, {"shared", ORR_FIELD(AnalyticServer, shared)}),
    .inputs = ORR_INPUTS({"release", orr_release, .doc = "Unused: blocking has no formula"}, {"in", orr_release}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Station, out), .delayed = true},
                           {"idle", ORR_FIELD(AnalyticServer, idle), .delayed = true, .optional = true},
                           {"status", ORR_FIELD(AnalyticServer, status), .delayed = true, .optional = true},
                           {"preempted", ORR_FIELD(AnalyticServer, preempted), .delayed = true, .optional = true}),
    .metrics = ORR_METRICS(SERVER_METRICS, {"throughput", ORR_FIELD(Figures, throughput)},
                           {"bit_rate", ORR_FIELD(Figures, bit_rate), .detail = true},
                           {"done", ORR_FIELD(Figures, done), .doc = "Jobs expected to be served", .detail = true}),
    .setup = setup_server,
    STANDS_IN_FOR("Server"),
};

/* ---- Queue ---- */

typedef struct {
    Station station;
    OrrOutput admitted;
} AnalyticQueue;

static OrrNode *queue_entry(OrrNode *node, const char *input)
{
    return strcmp(input, "in") == 0 ? node : NULL;
}

/* Whether the server's `idle` alone makes the queue's demands, and its notices go nowhere else. */
static bool answers_only(const OrrNode *server, const OrrNode *queue)
{
    const OrrBlock *block = orr_block(server->star);
    size_t demands = 0;
    for (size_t i = 0; i < orr_connection_count(block); i++) {
        OrrConnection wire = orr_connection(block, i);
        if (strcmp(wire.output, "out") != 0 && (wire.to != orr_block(queue->star) || strcmp(wire.input, "in") == 0))
            return false;
        demands += strcmp(wire.output, "idle") == 0 && strcmp(wire.input, "demand") == 0;
    }
    return demands == 1 && orr_input_width(queue->star, "demand") == 1;
}

static void prepare_queue(OrrNode *node)
{
    Station *self = station_of(node);
    OrrNode *server = orr_node_after(node);
    if (!server || server->node_class != &server_node || !has_queue(server) || !answers_only(server, node))
        orr_no_formula(self, NULL, "a Queue other than one that feeds a Server and takes its demands from that `idle`");
    if (((const AnalyticServer *)server->star)->shared != is_sharing(self->discipline))
        orr_no_formula(self, "discipline", "processor sharing unless the Queue is 'ps' and its Server is 'shared'");
    station_prepare(self, station_of(server));
}

static void carry_queue(OrrNode *node, OrrTcpLine *line)
{
    const StationModel *model = &station_of(node)->model;
    bool is_line = model->service_from_size && model->servers == 1 && model->discipline == FIFO;
    line->rate = is_line && !station_of(node)->patience.of ? station_of(orr_node_after(node))->rate : 0;
    line->buffer = model->buffer;
}

static void report_queue_carried(OrrNode *node, const OrrTcpLine *line)
{
    station_report_line(station_of(node), line);
}

static const OrrNodeClass queue_node = {prepare_queue,        station_solve_node,
                                        station_report,       .entry = queue_entry,
                                        .carry = carry_queue, .report_carried = report_queue_carried};

static void setup_queue(void *star)
{
    if (orr_is_wired(&((AnalyticQueue *)star)->admitted))
        orr_no_formula(star, NULL, "blocking");
    station_add_metrics(star, orr_input_width(star, "status") > 0);
    ((Station *)star)->node = orr_join_network(star, &queue_node);
}

const OrrStarClass analytic_queue = {
    .name = "AnalyticQueue",
    .doc = "A Queue by queueing theory: it is solved with its Server as one station.",
    .size = sizeof(AnalyticQueue),
    .bindings =
        ORR_BINDINGS({"capacity", ORR_FIELD(Station, buffer)},
                     {"service", ORR_FIELD(Station, service), .note = "only the Server's own counts"}, QUEUE_BINDINGS),
    .inputs =
        ORR_INPUTS({"status", orr_release}, {"preempted", orr_release}, {"demand", orr_release}, {"in", orr_release}),
    .outputs = ORR_OUTPUTS(STATION_OUTPUTS(false), {"admitted", ORR_FIELD(AnalyticQueue, admitted), .optional = true,
                                                    .doc = "Must lead nowhere: blocking has no formula"}),
    .metrics = ORR_METRICS(QUEUE_METRICS),
    .setup = setup_queue,
    STANDS_IN_FOR("Queue"),
};
