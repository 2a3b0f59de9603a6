/* Endpoints join the network, and report the flows between them. */
#include "endpoint.h"

#include "network.h"

#include <math.h>

void endpoint_attach(TrafficEndpoint *endpoint, OrrNode *node, EndpointKind kind)
{
    Vertex *vertex = vertex_of(node);
    endpoint->node = node;
    endpoint->kind = kind;
    vertex->is_terminus = true;
    vertex->address = endpoint->address.number;
    STAR_PUSH(node->star, vertex->network->endpoints, endpoint);
}

static const OrrMetrics flow_metrics = ORR_METRICS(
    {"throughput", ORR_FIELD(PairFlow, throughput), .unit = "bit/s", .detail = true,
     .doc = "IP bits delivered, with the ACKs and requests that go the same way"},
    {"target", ORR_FIELD(PairFlow, target), .unit = "bit/s", .detail = true, .doc = "What the matrix asks for"},
    {"clients", ORR_FIELD(PairFlow, clients), .detail = true, .doc = "Clients that download over the flow"});

static const OrrMetrics transfer_metrics = ORR_METRICS(
    {"goodput", ORR_FIELD(PairFlow, goodput), .unit = "bit/s", .detail = true, .doc = "Data that reaches the clients"},
    {"pages", ORR_FIELD(PairFlow, pages), .detail = true, .doc = "Pages expected to be completed"},
    {"page_time", ORR_FIELD(PairFlow, page_time), .unit = "s", .detail = true,
     .doc = "Mean time from a page's SYN to its last byte"});

static const OrrMetrics bulk_metrics =
    ORR_METRICS({"bulk", ORR_FIELD(PairFlow, bulk), .detail = true, .doc = "Endless transfers"});

void pair_flow_add_metrics(void *star, PairFlow *flow, uint32_t to)
{
    const char *name = orr_format(star, "flow[%s:%s]", orr_symbol_name(star, "address", flow->from),
                                  orr_symbol_name(star, "address", to));
    orr_share_metrics(star, &flow_metrics, flow, name);
    if (flow->clients + flow->bulk > 0)
        orr_share_metrics(star, &transfer_metrics, flow, name);
    if (flow->bulk > 0)
        orr_share_metrics(star, &bulk_metrics, flow, name);
    flow->throughput = orr_answer(0, TRAFFIC_BASIS);
}

void pair_flow_report(void *star, PairFlow *flow)
{
    const ModelledTransfer *transfer = flow->transfer;
    flow->throughput = orr_answer(flow->bits, TRAFFIC_BASIS);
    if (!transfer)
        return;
    const PageShape *page = &transfer->habits->page;
    double bytes = transfer->pages.rate * page->objects * page->object_size + transfer->segments.rate * page->mss;
    OrrBasis basis = transfer->server_time > 0 ? SERVED_TRAFFIC_BASIS : TRAFFIC_BASIS;
    flow->goodput = orr_answer(8 * bytes, basis);
    flow->pages = orr_answer(transfer->pages.rate * orr_measured_seconds(star), basis);
    flow->page_time = orr_answer(transfer->pages.rate > 0 ? transfer->page_time : NAN, basis);
}
