/* PacketQueue: a router's output queue, with a discipline and limits in packets and bytes. It feeds one line. */
#include "port_queue.h"

#include <orrery/roles.h>

#include <math.h>

typedef struct {
    PortQueue queue;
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

static void setup(void *star)
{
    PacketQueue *self = star;
    port_queue_setup(star, &self->queue, "discipline");
    self->idle_since = ORR_NEVER;
    if (first_demands(orr_block(star)) > 1)
        refuse_second_demand(star);
    if (orr_input_width(star, "in") > 0 && orr_input_width(star, "demand") == 0)
        orr_warn_as(star, "bad-wire", NULL, "no packet will ever leave it; wire the line's `idle` to its `demand`");
}

static void feed_line(PacketQueue *self)
{
    OrrParticle *packet = port_queue_take(self, &self->queue);
    if (packet) {
        self->idle_since = ORR_NEVER;
        orr_send(&self->out, packet);
    }
}

static void receive_demand(void *star, OrrParticle *demand)
{
    PacketQueue *self = star;
    orr_release(star, demand);
    if (self->idle_since != ORR_NEVER)
        refuse_second_demand(star);
    self->idle_since = orr_now(star);
    feed_line(self);
}

static void receive(void *star, OrrParticle *packet)
{
    PacketQueue *self = star;
    port_queue_offer(star, &self->queue, packet, self->idle_since);
    if (self->idle_since != ORR_NEVER)
        feed_line(self);
}

static void receive_corrupted(void *star, OrrParticle *notice)
{
    PacketQueue *self = star;
    orr_release(star, notice);
    orr_count(&self->queue.lost, 1);
}

static void settle(void *star)
{
    PacketQueue *self = star;
    port_queue_settle(&self->queue, orr_now(star));
}

static double length_now(void *star)
{
    const PacketQueue *self = star;
    return (double)self->queue.port.packets;
}

const OrrStarClass packet_queue_star = {
    .name = "PacketQueue",
    .doc = "A router's output queue, which drops or marks packets by a discipline such as RED or CoDel.",
    .size = sizeof(PacketQueue),
    .params = ORR_PARAMS({"rate", ORR_FIELD(PacketQueue, queue.port.rate), .unit = "bit/s", .range = "(0, inf]",
                          .doc = "Speed of the line"},
                         {"buffer", ORR_FIELD(PacketQueue, queue.port.buffer), .value = "2500", .range = "[0, inf]",
                          .doc = "Waiting places, in packets"},
                         {"buffer_bytes", ORR_FIELD(PacketQueue, queue.port.buffer_bytes), .unit = "B", .value = "inf",
                          .range = "[0, inf]", .doc = "Waiting room in bytes; both limits hold"},
                         {"queue", ORR_FIELD(PacketQueue, queue.discipline), .value = "droptail", .family = "queue",
                          .doc = "Which packets are dropped or marked: droptail, red, codel or a plug-in's discipline"},
                         {"down", ORR_FIELD(PacketQueue, queue.down), .value = "false",
                          .doc = "Has failed: routers go round it, and it loses whatever comes all the same"}),
    .inputs = ORR_INPUTS({"demand", receive_demand, .doc = "Asks for the next packet"},
                         {"in", receive, .doc = "Arriving packets"},
                         {"corrupted", receive_corrupted, .doc = "From the line's `corrupted`, for `port_loss`"}),
    .outputs = ORR_OUTPUTS(
        {"out", ORR_FIELD(PacketQueue, out), .doc = "One packet for each demand"},
        {"dropped", ORR_FIELD(PacketQueue, queue.dropped), .optional = true, .doc = "Packets that it drops"}),
    .metrics = ORR_METRICS(
        PORT_QUEUE_METRICS(PacketQueue, discarded, length_now),
        {"port_loss", ORR_FIELD(PacketQueue, queue.lost), ORR_RATIO, ORR_FIELD(PacketQueue, queue.arrivals),
         .unit = "%", .doc = "Share of the arriving packets that are dropped or corrupted", .detail = true},
        {"arrivals", ORR_FIELD(PacketQueue, queue.arrivals), .doc = "Packets that arrived", .detail = true}),
    .setup = setup,
    .settle = settle,
    .symbol = "queue",
    .added_metrics = ORR_ADDITIONS(OUTAGE_ADDITION),
    .changeable = "down rate",
};
