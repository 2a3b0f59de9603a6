/* PacketQueue: a router's output queue, with a discipline, a scheduler and limits in packets and bytes. It feeds one
 * line. */
#include "delivery_trace.h"
#include "port_queue.h"

#include <orrery/roles.h>

#include <math.h>

typedef struct {
    PortQueue queue;
    const char *trace_file;
    OrrOutput out;
    OrrTime idle_since; /* when the line asked for a packet in vain */
} PacketQueue;

/* How many demands the stars that it feeds send at the start. */
static double first_demands(const OrrBlock *queue)
{
    double demands = 0;
    for (size_t i = 0; i < orr_connection_count(queue); i++) {
        const OrrBlock *line = orr_connection(queue, i).to;
        for (size_t k = 0; k < orr_connection_count(line); k++) {
            OrrConnection back = orr_connection(line, k);
            if (back.to == queue && strcmp(back.output, "idle") == 0 && strcmp(back.input, "demand") == 0)
                demands += fmax(orr_block_number(line, "servers"), 1);
        }
    }
    return demands;
}

static _Noreturn void refuse_second_demand(void *star)
{
    orr_fail_as(star, "bad-wire", NULL,
                "a PacketQueue feeds one line, but has two demands; use a Queue for several servers");
}

/* clang-format off */
#define PORT_LOSS_METRIC(Record, queue) \
    {"port_loss", ORR_FIELD(Record, queue.lost), ORR_RATIO, ORR_FIELD(Record, queue.arrivals), .unit = "%", \
     .doc = "Share of the arriving packets that are dropped or corrupted", .detail = true}
/* clang-format on */

static const OrrMetrics class_losses =
    ORR_METRICS(QUEUE_LOSS_METRIC(PortClass, queue, discarded), PORT_LOSS_METRIC(PortClass, queue));

static void setup(void *star)
{
    PacketQueue *self = star;
    const DeliveryTrace *trace = delivery_trace_open(star, self->trace_file);
    if (trace)
        self->queue.all.port.rate = trace->rate;
    port_queue_setup(star, &self->queue, "discipline", &class_losses);
    self->idle_since = ORR_NEVER;
    if (first_demands(orr_block(star)) > 1)
        refuse_second_demand(star);
    if (orr_input_width(star, "in") > 0 && orr_input_width(star, "demand") == 0)
        orr_warn_as(star, "bad-wire", NULL, "no packet will ever leave it; wire the line's `idle` to its `demand`");
}

static void feed_line(PacketQueue *self, OrrParticle *packet)
{
    self->idle_since = ORR_NEVER;
    orr_send(&self->out, packet);
}

static void receive_demand(void *star, OrrParticle *demand)
{
    PacketQueue *self = star;
    orr_release(star, demand);
    if (self->idle_since != ORR_NEVER)
        refuse_second_demand(star);
    self->idle_since = orr_now(star);
    OrrParticle *packet = port_queue_take(star, &self->queue);
    if (packet)
        feed_line(self, packet);
}

static void receive(void *star, OrrParticle *packet)
{
    PacketQueue *self = star;
    if (self->idle_since == ORR_NEVER)
        port_queue_offer(star, &self->queue, packet);
    else if (port_queue_pass(star, &self->queue, packet, self->idle_since))
        feed_line(self, packet);
}

static void receive_corrupted(void *star, OrrParticle *notice)
{
    PacketQueue *self = star;
    port_queue_count_loss(&self->queue, notice->job_class);
    orr_release(star, notice);
}

static void settle(void *star)
{
    PacketQueue *self = star;
    port_queue_settle(&self->queue, orr_now(star));
}

static double length_now(void *star)
{
    const PacketQueue *self = star;
    return (double)self->queue.all.port.packets;
}

const OrrStarClass packet_queue_star = {
    .name = "PacketQueue",
    .doc = "A router's output queue, which drops or marks packets by a discipline such as RED or CoDel.",
    .size = sizeof(PacketQueue),
    .params = ORR_PARAMS(
        {"rate", ORR_FIELD(PacketQueue, queue.all.port.rate), .unit = "bit/s", .range = "(0, inf]",
         .doc = "Speed of the line", .unless = "delivery_trace"},
        {"buffer", ORR_FIELD(PacketQueue, queue.all.port.buffer), .value = "2500", .range = "[0, inf]",
         .doc = "Waiting places, in packets"},
        {"buffer_bytes", ORR_FIELD(PacketQueue, queue.all.port.buffer_bytes), .unit = "B", .value = "inf",
         .range = "[0, inf]", .doc = "Waiting room in bytes; both limits hold"},
        {"queue", ORR_FIELD(PacketQueue, queue.all.discipline), .value = "droptail", .family = "queue",
         .doc =
             "Which packets are dropped or marked: droptail, red, codel, pie, fq_codel, step or a plug-in's discipline",
         .on_demand = true},
        {"down", ORR_FIELD(PacketQueue, queue.down), .value = "false",
         .doc = "Has failed: routers go round it, and it loses whatever comes all the same"},
        {"scheduler", ORR_FIELD(PacketQueue, queue.scheduler), .value = "fifo", .family = ORR_SCHEDULER_FAMILY,
         .doc = "Which class is sent next: fifo, priority, drr or a plug-in's scheduler", .on_demand = true},
        {"class_buffer", ORR_FIELD(PacketQueue, queue.class_buffers), .range = "[0, inf]", .optional = true,
         .doc = "Under a scheduler, the classes that differ from `buffer`, as in [voice: 20]"},
        {"class_queue", ORR_FIELD(PacketQueue, queue.class_disciplines), .family = "queue", .optional = true,
         .doc = "Under a scheduler, the classes that differ from `queue`, as in [voice: droptail]", .on_demand = true},
        {"delivery_trace", ORR_FIELD(PacketQueue, trace_file), .optional = true,
         .doc = "The line's trace, whose mean stands for `rate`"},
        {"wait_percentiles", ORR_FIELD(PacketQueue, queue.wait_percentiles), .value = "false",
         .doc = "Also measures wait_p50, wait_p95 and wait_p99; a run that names one turns this on"}),
    .inputs = ORR_INPUTS({"demand", receive_demand, .doc = "Asks for the next packet"},
                         {"in", receive, .doc = "Arriving packets"},
                         {"corrupted", receive_corrupted, .doc = "From the line's `corrupted`, for `port_loss`"}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(PacketQueue, out), .doc = "One packet for each demand"},
        {"dropped", ORR_FIELD(PacketQueue, queue.all.dropped), .optional = true, .doc = "Packets that it drops"}),
    .metrics = ORR_METRICS(
        PORT_QUEUE_METRICS(PacketQueue, discarded, length_now), PORT_LOSS_METRIC(PacketQueue, queue.all),
        {"arrivals", ORR_FIELD(PacketQueue, queue.all.arrivals), .doc = "Packets that arrived", .detail = true}),
    .setup = setup,
    .settle = settle,
    .symbol = "queue",
    .added_metrics = ORR_ADDITIONS(PORT_QUEUE_ADDITIONS, OUTAGE_ADDITION),
    .changeable = "down rate",
};
