/* Link: the routerPort galaxy in one star, with the same results. This file describes the star, and chooses between
 * its two implementations. */
#include "link.h"

#include <orrery/changes.h>
#include <orrery/shortcuts.h>

static const OrrMetrics class_losses = ORR_METRICS(QUEUE_LOSS_METRIC(PortClass, queue, lost));

static void setup(void *star)
{
    Link *self = star;
    /* The streams are those of the galaxy's inner stars. */
    self->queue.all.port.rate = port_line_setup(star, &self->line, self->queue.all.port.rate, "line.errors");
    port_queue_setup(star, &self->queue, "queue.discipline", &class_losses);
    if (self->queue.classes)
        port_line_tell_classes_apart(star, &self->line);
    self->pace = self->line.pace;
    self->delay = orr_ticks(star, self->delay_seconds);
    self->delay_until = orr_first_change(star, orr_block(star), "delay");
    orr_promise_delay(&self->out, orr_ticks(star, orr_block_least(star, orr_block(star), "delay")));
    orr_promise_later_timers(star);
    self->plain = port_queue_is_plain(&self->queue) && port_line_is_plain(&self->line) &&
                  orr_first_change(star, orr_block(star), NULL) == ORR_NEVER;
    if (self->plain)
        plain_link_setup(self);
}

static void start(void *star)
{
    Link *self = star;
    port_line_start(star, &self->line);
}

static void settle(void *star)
{
    Link *self = star;
    OrrTime now = orr_now(star);
    if (self->plain) {
        plain_link_settle(self, now);
    } else {
        port_queue_settle(&self->queue, now);
        port_line_settle(&self->line, now);
    }
}

static double length_now(void *star)
{
    const Link *self = star;
    return self->plain ? plain_link_pending(self, orr_now(star)).started : (double)self->queue.all.port.packets;
}

static double busy_now(void *star)
{
    const Link *self = star;
    return (self->plain ? self->last_end : self->line.free_at) > orr_now(star);
}

const OrrStarClass link_star = {
    .name = "Link",
    .doc = "A router's output queue, line and wire in one fast star: the simulation alternative of routerPort.",
    .size = sizeof(Link),
    .implements = "routerPort",
    .bindings = ORR_BINDINGS(
        {"rate", ORR_FIELD(Link, queue.all.port.rate)}, {"buffer", ORR_FIELD(Link, queue.all.port.buffer)},
        {"buffer_bytes", ORR_FIELD(Link, queue.all.port.buffer_bytes)},
        {"queue", ORR_FIELD(Link, queue.all.discipline), .on_demand = true}, {"down", ORR_FIELD(Link, queue.down)},
        {"delay", ORR_FIELD(Link, delay_seconds)}, {"cost", ORR_FIELD(Link, cost)},
        {"framing", ORR_FIELD(Link, line.framing)}, {"error_rate", ORR_FIELD(Link, line.error_rate)},
        {"scheduler", ORR_FIELD(Link, queue.scheduler), .on_demand = true},
        {"class_buffer", ORR_FIELD(Link, queue.class_buffers)},
        {"class_queue", ORR_FIELD(Link, queue.class_disciplines), .on_demand = true},
        {"delivery_trace", ORR_FIELD(Link, line.trace_file)},
        {"wait_percentiles", ORR_FIELD(Link, queue.wait_percentiles)}),
    /* The galaxy's default is an empty text, and this one's is none. */
    .params = ORR_PARAMS(
        {"pcap", ORR_FIELD(Link, line.pcap), .optional = true, .doc = "A file to capture the packets' headers to"}),
    .inputs = ORR_INPUTS({"in", link_receive}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Link, out), .delayed = true},
                           {"dropped", ORR_FIELD(Link, queue.all.dropped), .optional = true}),
    .timers = ORR_TIMERS({ORR_FIELD(Link, timer), queued_link_end_transmission}),
    .metrics = ORR_METRICS(PORT_LINE_METRICS(Link, busy_now), PORT_QUEUE_METRICS(Link, lost, length_now)),
    .setup = setup,
    .start = start,
    .settle = settle,
    .added_metrics = ORR_ADDITIONS(PORT_QUEUE_ADDITIONS, PORT_LINE_ADDITIONS, OUTAGE_ADDITION),
    .changeable = "down rate delay cost error_rate",
};
