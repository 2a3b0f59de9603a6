/* Transmitter: a Server for packets, with framing, random errors, a delivery trace and capture. */
#include "port_line.h"

typedef struct {
    PortLine line;
    double rate;
    bool by_class, busy;
    OrrOutput out, idle, dropped, corrupted;
    OrrTimer timer;
} Transmitter;

static void setup(void *star)
{
    Transmitter *self = star;
    port_line_setup(star, &self->line, self->rate, "errors");
    if (self->by_class)
        port_line_tell_classes_apart(star, &self->line);
}

static void start(void *star)
{
    Transmitter *self = star;
    port_line_start(star, &self->line);
    orr_send(&self->idle, orr_particle(star));
}

static void receive(void *star, OrrParticle *packet)
{
    Transmitter *self = star;
    if (self->busy)
        orr_fail_as(star, "bad-wire", NULL,
                    "a packet found the line busy; put a queue before it, and wire `idle` to its `demand`");
    OrrTime now = orr_now(star);
    self->busy = true;
    if (!port_line_transmit(&self->line, packet, now)) {
        orr_drop(star, &self->dropped, packet);
        packet = NULL;
        if (orr_is_wired(&self->corrupted)) {
            OrrParticle *notice = orr_particle(star);
            notice->job_class = self->line.job_class;
            orr_send(&self->corrupted, notice);
        }
    }
    orr_wake_after(&self->timer, self->line.free_at - now, (OrrTag){.pointer = packet});
}

static void end_transmission(void *star, OrrTag packet)
{
    Transmitter *self = star;
    self->busy = false;
    if (packet.pointer)
        orr_send(&self->out, packet.pointer);
    orr_send(&self->idle, orr_particle(star));
}

static void settle(void *star)
{
    Transmitter *self = star;
    port_line_settle(&self->line, orr_now(star));
}

static double busy_now(void *star)
{
    const Transmitter *self = star;
    return self->busy;
}

const OrrStarClass transmitter_star = {
    .name = "Transmitter",
    .doc = "Sends one packet at a time at a bit rate, with framing, random errors and capture to a file.",
    .size = sizeof(Transmitter),
    .params =
        ORR_PARAMS({"rate", ORR_FIELD(Transmitter, rate), .unit = "bit/s", .range = "(0, inf]",
                    .doc = "Speed of the line", .unless = "delivery_trace"},
                   {"framing", ORR_FIELD(Transmitter, line.framing), .value = "none", .choices = ORR_FRAMING_CHOICES,
                    .doc = "The link layer, whose overhead takes time on the line"},
                   {"error_rate", ORR_FIELD(Transmitter, line.error_rate), .value = "0", .range = "[0, 1]",
                    .doc = "Chance that a packet is corrupted, and so lost, after taking its time on the line"},
                   {"pcap", ORR_FIELD(Transmitter, line.pcap), .optional = true,
                    .doc = "A file to capture the packets' headers to"},
                   {"delivery_trace", ORR_FIELD(Transmitter, line.trace_file), .optional = true,
                    .doc = "A Mahimahi file of the milliseconds at which 1500 bytes can leave, in place of `rate`"},
                   {"by_class", ORR_FIELD(Transmitter, by_class), .value = "false",
                    .doc = "Also gives what it sends of each class"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "The next packet to send"}),
    .outputs =
        ORR_OUTPUTS({"out", ORR_FIELD(Transmitter, out), .delayed = true, .doc = "Each packet, once it has been sent"},
                    {"idle", ORR_FIELD(Transmitter, idle), .delayed = true, .optional = true,
                     .doc = "A particle at the start, and after each packet"},
                    {"dropped", ORR_FIELD(Transmitter, dropped), .optional = true,
                     .doc = "Corrupted packets, as their sending starts"},
                    {"corrupted", ORR_FIELD(Transmitter, corrupted), .delayed = true, .optional = true,
                     .doc = "A particle of the same class for each of them, which may go back to the queue"}),
    .timers = ORR_TIMERS({ORR_FIELD(Transmitter, timer), end_transmission}),
    .metrics =
        ORR_METRICS(PORT_LINE_METRICS(Transmitter, busy_now), {"corrupted", ORR_FIELD(Transmitter, line.corrupted),
                                                               .doc = "Packets lost to errors", .detail = true}),
    .added_metrics = ORR_ADDITIONS(PORT_LINE_ADDITIONS),
    .setup = setup,
    .start = start,
    .settle = settle,
    .symbol = "server",
    .changeable = "rate error_rate",
};
