/* The stand-ins for station, Queue, Server and Delay. A Queue that feeds a Server is solved as one station, and the
 * Server then only passes its jobs on. */
#include "stars.h"
#include "station.h"

#include <orrery/wiring.h>

#include <string.h>

/* ---- station ---- */

static void setup_station(void *star)
{
    station_add_metrics(star, true);
    station_join(star, &station_node);
}

static void receive_job(void *star, OrrParticle *particle)
{
    Station *self = star;
    const OrrNodeVisit *visit = station_admit(self, particle);
    if (!visit)
        return;
    double service = orr_draw(&self->service.of[particle->job_class]);
    double wait = hybrid_draw_wait(self->hybrid, visit, service, self->result.wait_probability);
    orr_send_after(&self->out, particle, orr_ticks(self, service + wait));
}

/* clang-format off */
#define STATION_OUTPUTS(out_is_delayed) \
    {"out", ORR_FIELD(Station, out), .delayed = out_is_delayed, .doc = "Jobs that are served"}, \
    {"dropped", ORR_FIELD(Station, dropped), .optional = true, .doc = "Jobs that find no room"}, \
    {"abandoned", ORR_FIELD(Station, abandoned), .optional = true, .doc = "Jobs that give up"}
#define SERVERS_PARAM \
    {"servers", ORR_FIELD(Station, servers), .value = "1", .range = "[1, inf]", .doc = "How many work side by side"}
/* clang-format on */

const OrrStarClass analytic_station = {
    .name = "AnalyticStation",
    .doc = "A station by queueing theory; among simulated blocks it measures its arrivals and applies the formula.",
    .size = sizeof(Station),
    .params =
        ORR_PARAMS({"service", ORR_FIELD(Station, service), .unit = "s", .range = "[0, inf]",
                    .doc = "How long a job takes; may be given by class"},
                   SERVERS_PARAM,
                   {"buffer", ORR_FIELD(Station, buffer), .value = "inf", .range = "[0, inf]", .doc = "Waiting places"},
                   LINE_PARAMS),
    .inputs = ORR_INPUTS({"in", receive_job, .doc = "Arriving jobs"}),
    .outputs = ORR_OUTPUTS(STATION_OUTPUTS(true)),
    .metrics = ORR_METRICS(LINE_METRICS, SERVER_METRICS),
    .setup = setup_station,
    .settle = station_settle,
    .reset = station_reset,
    .symbol = "queue",
    STANDS_IN_FOR("FifoStation"),
};

/* ---- Server ---- */

typedef struct {
    Station station;
    bool shared;
    OrrOutput idle, status, preempted;
} Server;

static const OrrNodeClass queue_node;

static bool has_queue(OrrNode *server)
{
    const OrrNode *before = orr_node_before(server);
    return before && before->node_class == &queue_node;
}

static void prepare_server(OrrNode *node)
{
    Server *self = node->star;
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
    self->node = orr_join_network(star, &server_node);
}

const OrrStarClass analytic_server = {
    .name = "AnalyticServer",
    .doc = "A Server by queueing theory: its Queue solves the two as one station.",
    .size = sizeof(Server),
    .params = ORR_PARAMS({"service", ORR_FIELD(Station, service), .unit = "s", .range = "[0, inf]", .optional = true,
                          .doc = "How long a job takes; may be given by class"},
                         {"rate", ORR_FIELD(Station, rate), .unit = "bit/s", .range = "(0, inf]", .optional = true,
                          .doc = "In place of `service`: a job takes its size divided by this"},
                         SERVERS_PARAM,
                         {"shared", ORR_FIELD(Server, shared), .value = "false",
                          .doc = "Whether any number of jobs share the servers equally"}),
    .inputs = ORR_INPUTS({"release", receive_nothing, .doc = "Unused: blocking has no formula"},
                         {"in", receive_nothing, .doc = "Jobs from its Queue"}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(Station, out), .delayed = true, .doc = "Finished jobs"},
        {"idle", ORR_FIELD(Server, idle), .delayed = true, .optional = true, .doc = "To its Queue's `demand`"},
        {"status", ORR_FIELD(Server, status), .delayed = true, .optional = true, .doc = "To its Queue's `status`"},
        {"preempted", ORR_FIELD(Server, preempted), .delayed = true, .optional = true,
         .doc = "To its Queue's `preempted`"}),
    .metrics = ORR_METRICS(
        SERVER_METRICS, {"throughput", ORR_FIELD(Figures, throughput), .unit = "1/s", .doc = "Jobs done per second"},
        {"bit_rate", ORR_FIELD(Figures, bit_rate), .unit = "bit/s", .doc = "Bits done per second", .detail = true},
        {"done", ORR_FIELD(Figures, done), .doc = "Jobs expected to be served", .detail = true}),
    .setup = setup_server,
    .symbol = "server",
    STANDS_IN_FOR("Server"),
};

/* ---- Queue ---- */

typedef struct {
    Station station;
    OrrOutput admitted;
} Queue;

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
    if (((const Server *)server->star)->shared != (self->discipline == SHARING))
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
    if (orr_is_wired(&((Queue *)star)->admitted))
        orr_no_formula(star, NULL, "blocking");
    station_add_metrics(star, orr_input_width(star, "status") > 0);
    ((Station *)star)->node = orr_join_network(star, &queue_node);
}

const OrrStarClass analytic_queue = {
    .name = "AnalyticQueue",
    .doc = "A Queue by queueing theory: it is solved with its Server as one station.",
    .size = sizeof(Queue),
    .params = ORR_PARAMS(
        {"capacity", ORR_FIELD(Station, buffer), .value = "inf", .range = "[0, inf]", .doc = "Waiting places"},
        {"service", ORR_FIELD(Station, service), .unit = "s", .range = "[0, inf]", .optional = true,
         .doc = "Unused: the Server's own service time counts"},
        LINE_PARAMS),
    .inputs = ORR_INPUTS({"status", receive_nothing, .doc = "From the Server's `status`; adds the metrics of service"},
                         {"preempted", receive_nothing, .doc = "From the Server's `preempted`"},
                         {"demand", receive_nothing, .doc = "From the Server's `idle`"},
                         {"in", receive_nothing, .doc = "Arriving jobs"}),
    .outputs = ORR_OUTPUTS(STATION_OUTPUTS(false), {"admitted", ORR_FIELD(Queue, admitted), .optional = true,
                                                    .doc = "Must lead nowhere: blocking has no formula"}),
    .metrics = ORR_METRICS(LINE_METRICS),
    .setup = setup_queue,
    .symbol = "queue",
    STANDS_IN_FOR("Queue"),
};

/* ---- Delay ---- */

static void carry_delay(OrrNode *node, OrrTcpLine *line)
{
    line->delay = orr_mean(&station_of(node)->service.of[0]);
}

static void setup_delay(void *star)
{
    static const OrrNodeClass node_class = {
        .prepare = station_prepare_node, .solve = station_solve_node, .carry = carry_delay};
    Station *self = star;
    self->servers = self->buffer = INT64_MAX;
    self->target = NAN;
    station_join(self, &node_class);
}

const OrrStarClass analytic_delay = {
    .name = "AnalyticDelay",
    .doc = "A Delay by queueing theory: a station with a server for every job.",
    .size = sizeof(Station),
    .params = ORR_PARAMS({"time", ORR_FIELD(Station, service), .unit = "s", .range = "[0, inf]",
                          .doc = "How long each one is held; may be given by class"}),
    .inputs = ORR_INPUTS({"in", receive_job, .doc = "Jobs to hold"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Station, out), .delayed = true, .doc = "The same, later"}),
    .setup = setup_delay,
    .symbol = "delay",
    STANDS_IN_FOR("Delay"),
};
