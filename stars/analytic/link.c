/* AnalyticLink: a router's port. Open streams see a station whose service time is a packet's size over the rate;
 * TCP traffic sees a line. */
#include "methods/analytic/station_node.h"
#include "net/framing.h"
#include "stand_in.h"

typedef struct {
    Station station;
    double delay, cost, error_rate;
    OrrFraming framing;
    bool down, wait_percentiles;
    bool framed_exactly;
    OrrTime last_departure; /* of a hybrid */
    OrrAnswer marked, engset_load, engset_page_time;
} AnalyticLink;

/* Framing is applied to each value of a discrete law, and to the mean of each part of any other. */
static OrrMixture framed_size(AnalyticLink *self, const OrrMixture *size)
{
    Scratch *scratch = node_lasting(self->station.node);
    OrrMixture *parts = scratch_take(scratch, size->count, sizeof *parts);
    double *weights = scratch_numbers(scratch, size->count);
    for (size_t i = 0; i < size->count; i++) {
        OrrComponent part = size->items[i];
        double mean = part.mean * size->scale, framed = orr_framed_bytes(self->framing, mean);
        parts[i] = mixture_gamma(scratch, mean > 0 ? part.shape * pow(framed / mean, 2) : INFINITY, framed);
        weights[i] = part.weight;
    }
    self->framed_exactly = self->framed_exactly && mixture_is_discrete(size);
    return mixture_combined(scratch, parts, weights, size->count);
}

static void prepare(OrrNode *node)
{
    AnalyticLink *self = node->star;
    station_prepare(&self->station, &self->station);
    if (node->is_closed && (self->down || self->error_rate > 0))
        orr_no_formula(self, NULL, "a closed network that loses packets");
    self->framed_exactly = true;
    for (size_t i = 0; i < node->visits.count && self->framing != ORR_FRAMING_NONE; i++) {
        OrrNodeVisit *visit = node->visits.items[i];
        visit->service = mixture_scaled(framed_size(self, &visit->kind->size), 8 / self->station.rate);
        self->station.model.demands[i].service = visit->service;
    }
}

static void solve(OrrNode *node, bool is_last_round)
{
    AnalyticLink *self = node->star;
    node->history.rates_exact = node->history.rates_exact && self->framed_exactly;
    station_solve_node(node, is_last_round);
    orr_add_stage(node, self->delay, NULL);
    for (size_t i = 0; i < node->visits.count; i++) {
        OrrNodeVisit *visit = node->visits.items[i];
        double corrupted = visit->fate.served * self->error_rate;
        visit->fate.served -= corrupted;
        visit->fate.lost += corrupted;
        visit->fate = self->down ? (OrrFate){.lost = 1} : visit->fate;
        visit->time += self->delay;
    }
    node->departures = job_stream_thinned(node_lasting(node), node->departures, 1 - self->error_rate);
}

/* A corrupted packet has been sent all the same. */
static void report(OrrNode *node)
{
    AnalyticLink *self = node->star;
    Figures *figures = &self->station.all;
    if (self->down) {
        self->station.result.accuracy = ORR_EXACT;
        self->station.result.method = "the line is down";
    }
    station_report(node);
    figures->bit_rate.value /= 1 - self->error_rate;
    figures->utilization.value /= 1 - self->error_rate;
    figures->done.value /= 1 - self->error_rate;
    self->marked = orr_answer(0 * figures->loss.value, (OrrBasis){ORR_EXACT, "a drop-tail queue marks nothing"});
}

static double framed_bytes(const void *star, double bytes)
{
    return orr_framed_bytes(((const AnalyticLink *)star)->framing, bytes);
}

static void carry(OrrNode *node, OrrTcpLine *line)
{
    const AnalyticLink *self = node->star;
    line->rate = self->station.rate;
    line->delay = self->delay;
    line->buffer = self->station.model.buffer;
    line->framed_bytes = framed_bytes;
    line->error_rate = self->down ? 1 : self->error_rate;
}

static void report_carried(OrrNode *node, const OrrTcpLine *line)
{
    AnalyticLink *self = node->star;
    station_report_line(&self->station, line);
    self->marked = orr_answer(0 * line->loss, line->basis);
    self->engset_load = line->engset_load;
    self->engset_page_time = line->engset_page_time;
}

static const OrrMetrics percentile_metrics =
    ORR_METRICS(PERCENTILE_METRICS(Figures, wait_percentiles, "wait", "wait", true));

static void setup(void *star)
{
    static const OrrNodeClass node_class = {prepare, solve, report, .carry = carry, .report_carried = report_carried};
    AnalyticLink *self = star;
    self->station.servers = 1;
    self->station.target = NAN;
    station_join(&self->station, &node_class);
    if (self->wait_percentiles)
        orr_add_metrics(star, &percentile_metrics, &self->station.all, NULL);
    orr_promise_delay(&self->station.out, orr_ticks(star, self->delay));
}

/* Every packet waits the mean time, and none overtakes another: TCP would take that for a loss. */
static void receive(void *star, OrrParticle *packet)
{
    AnalyticLink *self = star;
    const OrrNodeVisit *visit = station_admit(&self->station, packet);
    if (!visit)
        return;
    double sending = 8 * orr_framed_bytes(self->framing, packet->size) / self->station.rate;
    OrrTime now = orr_now(star), delay = orr_ticks(star, visit->time + sending + self->delay);
    delay = delay > self->last_departure - now ? delay : self->last_departure - now;
    self->last_departure = orr_time_add(now, delay);
    orr_send_after(&self->station.out, packet, delay);
}

const OrrStarClass analytic_link = {
    .name = "AnalyticLink",
    .doc =
        "A router's port by queueing theory; among simulated blocks it measures its arrivals and applies the formula.",
    .size = sizeof(AnalyticLink),
    .bindings =
        ORR_BINDINGS({"rate", ORR_FIELD(Station, rate)}, {"delay", ORR_FIELD(AnalyticLink, delay)},
                     {"buffer", ORR_FIELD(Station, buffer)}, {"framing", ORR_FIELD(AnalyticLink, framing)},
                     {"error_rate", ORR_FIELD(AnalyticLink, error_rate), .range = "[0, 1)"},
                     {"cost", ORR_FIELD(AnalyticLink, cost)}, {"down", ORR_FIELD(AnalyticLink, down)},
                     {"wait_percentiles", ORR_FIELD(AnalyticLink, wait_percentiles), .note = "null under TCP traffic"},
                     ORR_IRRELEVANT("probe", .note = "what it would measure is null")),
    .inputs = ORR_INPUTS({"in", receive}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Station, out), .delayed = true},
                           {"dropped", ORR_FIELD(Station, dropped), .optional = true}),
    .metrics = ORR_METRICS(
        {"throughput", ORR_FIELD(Figures, bit_rate), .unit = "bit/s", .doc = "Bits sent per second, without framing"},
        {"utilization", ORR_FIELD(Figures, utilization), .unit = "%", .doc = "Share of the time that the line is busy"},
        {"packets", ORR_FIELD(Figures, done), .doc = "Packets expected to be sent"},
        {"loss", ORR_FIELD(Figures, loss), .unit = "%", .doc = "Share of the arriving packets that are lost"},
        {"wait", ORR_FIELD(Figures, wait), .unit = "s", .doc = "Mean wait of the packets that are sent"},
        {"queue_length", ORR_FIELD(Figures, queue_length), .doc = "Packets waiting, averaged over time"},
        {"marked", ORR_FIELD(AnalyticLink, marked), .unit = "%", .doc = "Share of the packets that are marked",
         .detail = true},
        {"engset_load", ORR_FIELD(AnalyticLink, engset_load), .unit = "%", .detail = true,
         .doc = "The load of the pages' payload by the Engset model, with this link as their one bottleneck"},
        {"engset_page_time", ORR_FIELD(AnalyticLink, engset_page_time), .unit = "s", .detail = true,
         .doc = "The page time by that model, which leaves out round trips"}),
    .added_metrics = ORR_ADDITIONS({&percentile_metrics, .when = "with `wait_percentiles`"}),
    .setup = setup,
    .settle = station_settle,
    .reset = station_reset,
    STANDS_IN_FOR("routerPort"),
};
