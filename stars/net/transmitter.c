/* Transmitter: a Server for packets, with framing, random errors and capture. */
#include "port_line.h"

typedef struct {
    PortLine line;
    double rate;
    bool busy;
    OrrOutput out, idle, dropped, corrupted;
    OrrTimer timer;
} Transmitter;

static void setup(void *star)
{
    Transmitter *self = star;
    port_line_setup(star, &self->line, self->rate, "errors");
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
        if (orr_is_wired(&self->corrupted))
            orr_send(&self->corrupted, orr_particle(star));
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
    .params = ORR_PARAMS(
        {"rate", ORR_FIELD(Transmitter, rate), .unit = "bit/s", .range = "(0, inf]", .doc = "Speed of the line"},
        {"framing", ORR_FIELD(Transmitter, line.framing), .value = "none", .choices = ORR_FRAMING_CHOICES,
         .doc = "The link layer, whose overhead takes time on the line"},
        {"error_rate", ORR_FIELD(Transmitter, line.error_rate), .value = "0", .range = "[0, 1]",
         .doc = "Chance that a packet is corrupted, and so lost, after taking its time on the line"},
        {"pcap", ORR_FIELD(Transmitter, line.pcap), .optional = true,
         .doc = "A file to capture the packets' headers to"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "The next packet to send"}),
    .outputs =
        ORR_OUTPUTS({"out", ORR_FIELD(Transmitter, out), .delayed = true, .doc = "Each packet, once it has been sent"},
                    {"idle", ORR_FIELD(Transmitter, idle), .delayed = true, .optional = true,
                     .doc = "A particle at the start, and after each packet"},
                    {"dropped", ORR_FIELD(Transmitter, dropped), .optional = true,
                     .doc = "Corrupted packets, as their sending starts"},
                    {"corrupted", ORR_FIELD(Transmitter, corrupted), .delayed = true, .optional = true,
                     .doc = "A particle for each of them, which may go back to the queue"}),
    .timers = ORR_TIMERS({ORR_FIELD(Transmitter, timer), end_transmission}),
    .metrics =
        ORR_METRICS(PORT_LINE_METRICS(Transmitter, busy_now), {"corrupted", ORR_FIELD(Transmitter, line.corrupted),
                                                               .doc = "Packets lost to errors", .detail = true}),
    .setup = setup,
    .start = start,
    .settle = settle,
    .symbol = "server",
    .changeable = "rate error_rate",
};
