/* Engset: the TCP-modified Engset model as a block with no ports, to set beside a model of any method. */
#include "theory/tcp/engset.h"
#include "stars.h"

#include <orrery/star.h>

typedef struct {
    int64_t clients;
    EngsetModel model;
    OrrRandom page_size, off_time;
    double buffer, packet_size;
    OrrAnswer load, active, page_time, client_throughput, congestion;
} Engset;

static void setup(void *star)
{
    Engset *self = star;
    EngsetModel *model = &self->model;
    model->clients = (double)self->clients;
    model->page_bits = 8 * orr_mean(&self->page_size);
    model->off_time = orr_mean(&self->off_time);
    model->buffer_bits = 8 * self->buffer * self->packet_size;
    if (!(model->page_bits > 0 && model->off_time > 0))
        orr_fail(star, NULL, "the means of 'page_size' and 'off_time' must be positive");
    EngsetAnswer result = engset_solve(model);
    self->load = orr_answer(result.load, ENGSET_BASIS);
    self->active = orr_answer(result.active, ENGSET_BASIS);
    self->page_time = orr_answer(result.page_time, ENGSET_BASIS);
    self->client_throughput = orr_answer(result.client_throughput, ENGSET_BASIS);
    self->congestion = orr_answer(result.congestion, ENGSET_BASIS);
}

const OrrStarClass engset_star = {
    .name = "Engset",
    .doc = "The TCP-modified Engset model (Below 3.4): web clients that share one bottleneck. It counts payload only.",
    .size = sizeof(Engset),
    .params = ORR_PARAMS(
        {"clients", ORR_FIELD(Engset, clients), NULL, NULL, "[1, 1e9]", "How many read and download by turns"},
        {"rate", ORR_FIELD(Engset, model.link_rate), "bit/s", NULL, "(0, inf)", "Speed of the bottleneck"},
        {"round_trip", ORR_FIELD(Engset, model.round_trip), "s", NULL, "[0, inf)", "With empty queues"},
        {"client_rate", ORR_FIELD(Engset, model.client_rate), "bit/s", "10Mbit/s", "(0, inf]", "Each client's line"},
        {"page_size", ORR_FIELD(Engset, page_size), "B", "60kB", "[0, inf)", "A page; only the mean matters"},
        {"off_time", ORR_FIELD(Engset, off_time), "s", "40s", "[0, inf)", "Reading time; only the mean matters"},
        {"buffer", ORR_FIELD(Engset, buffer), NULL, "2500", "[0, inf]", "The bottleneck's waiting places"},
        {"packet_size", ORR_FIELD(Engset, packet_size), "B", "1500B", "(0, inf)", "What one place holds"}),
    .metrics = ORR_METRICS(
        {"load", ORR_FIELD(Engset, load), .unit = "%", .doc = "Share of the bottleneck's rate that is used"},
        {"active", ORR_FIELD(Engset, active), .doc = "Mean number of downloads under way"},
        {"page_time", ORR_FIELD(Engset, page_time), .unit = "s", .doc = "Mean download time, without slow start"},
        {"client_throughput", ORR_FIELD(Engset, client_throughput), .unit = "bit/s",
         .doc = "What one client gets, over reading and downloading"},
        {"congestion", ORR_FIELD(Engset, congestion), .unit = "%",
         .doc = "Share of the time in which the bottleneck holds the clients back"}),
    .setup = setup,
    .methods = ORR_SIMULATION | ORR_ANALYTIC | ORR_TFA,
};
