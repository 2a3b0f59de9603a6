/* Link: the routerPort galaxy in one star, with the same results.
 *
 * A plain link, which is drop-tail with no other option, needs no event of its own: a packet's departure is known when
 * it arrives. The link books all of the packet's statistics then, and notes it in a ring. Only a reading looks through
 * the ring, to hold back what has not happened yet. A link with options keeps a real queue. */
#include "line.h"
#include "port_queue.h"

#define FIRST_RING_SIZE 64

typedef struct {
    OrrTime arrival, end;
    double size;
} Booking;

/* Times are in ticks. */
typedef struct {
    double packets, bytes, busy, started, waited, occupancy;
} Totals;

typedef struct {
    /* All that a plain link touches for a packet. */
    Booking *ring;        /* booking n of a busy period is at n & mask; none is overwritten before its end */
    uint64_t mask, count; /* of bookings in this busy period */
    uint64_t room;        /* packets that are sure to fit, in the buffer and in the ring; always 0 with options */
    OrrTime last_end, delay;
    OrrPace pace;
    double packets, bytes, busy, waited; /* booked since the last reading */
    OrrOutput out;

    Totals held_back; /* at the last reading */
    bool plain;
    double delay_seconds, cost;
    PortQueue queue;
    Line line;
    OrrTimer timer;
} Link;

/* ---- With options ---- */

static void send_waiting(Link *self, OrrTime now)
{
    while (self->line.free_at <= now) {
        OrrParticle *packet = port_queue_take(self, &self->queue);
        if (!packet)
            return;
        if (line_transmit(&self->line, packet, now)) {
            orr_send_after(&self->out, packet, orr_time_add(self->line.free_at - now, self->delay));
        } else {
            orr_count(&self->queue.lost, 1);
            orr_drop(self, &self->queue.dropped, packet);
        }
    }
}

/* The timer runs only while packets wait. */
static void end_transmission(void *star, OrrTag tag)
{
    Link *self = star;
    OrrTime now = orr_now(star);
    send_waiting(self, now);
    if (self->queue.first)
        orr_wake_after(&self->timer, self->line.free_at - now, tag);
}

static void receive_with_options(Link *self, OrrParticle *packet, OrrTime now)
{
    bool was_empty = !self->queue.first, idle = self->line.free_at <= now;
    port_queue_offer(self, &self->queue, packet, idle ? self->line.free_at : ORR_NEVER);
    if (idle)
        send_waiting(self, now);
    else if (was_empty && self->queue.first)
        orr_wake_after(&self->timer, self->line.free_at - now, ORR_NO_TAG);
}

/* ---- Plain ---- */

static Booking *booking_ago(const Link *self, uint64_t places)
{
    return &self->ring[(self->count - places) & self->mask];
}

static void size_ring(Link *self, uint64_t size)
{
    uint64_t old_size = self->ring ? self->mask + 1 : 0;
    self->ring = orr_resize(self, self->ring, size, sizeof *self->ring);
    self->mask = size - 1;
    /* Doubling gives each booking two possible places. The one that it does not take must read as ended. */
    for (uint64_t places = 1; places <= old_size; places++) {
        uint64_t at = (self->count - places) & self->mask;
        if (at >= old_size) {
            self->ring[at] = self->ring[at - old_size];
            self->ring[at - old_size] = (Booking){0};
        }
    }
}

static inline void book(Link *self, OrrParticle *packet, OrrTime now)
{
    /* Starting afresh with each busy period keeps to a few cache lines of a ring that one long queue has made large. */
    self->count &= -(uint64_t)(self->last_end > now);
    self->room--;
    OrrTime start = self->last_end > now ? self->last_end : now;
    OrrTime end = orr_time_add(start, orr_pace_time(&self->pace, packet->size));
    self->ring[self->count++ & self->mask] = (Booking){now, end, packet->size};
    self->last_end = end;
    self->packets += 1;
    self->bytes += packet->size;
    self->busy += (double)(end - start);
    self->waited += (double)(start - now);
    orr_send_after(&self->out, packet, orr_time_add(end - now, self->delay));
}

/* If the booking n places back has ended, fewer than n are pending. Reading the ring is likely to miss the cache, so
 * one look should vouch for many packets. */
static uint64_t find_room(Link *self, OrrTime now)
{
    uint64_t most = (uint64_t)self->queue.port.buffer + 1, size = self->mask + 1;
    uint64_t reach = size < most ? size : most, half = (reach + 1) / 2;
    if (booking_ago(self, half)->end <= now)
        return reach - half + 1;
    if (reach == most)
        return booking_ago(self, most)->end <= now;
    size_ring(self, 2 * size);
    return 1;
}

__attribute__((noinline)) static void receive_unusually(Link *self, OrrParticle *packet, OrrTime now)
{
    if (!self->plain) {
        receive_with_options(self, packet, now);
        return;
    }
    self->room = find_room(self, now);
    if (self->room > 0) {
        book(self, packet, now);
    } else {
        orr_count(&self->queue.arrivals, 1);
        orr_count(&self->queue.lost, 1);
        orr_drop(self, &self->queue.dropped, packet);
    }
}

__attribute__((flatten)) static void receive(void *star, OrrParticle *packet)
{
    Link *self = star;
    if (__builtin_expect(self->room > 0, 1))
        book(self, packet, orr_now(star));
    else
        receive_unusually(self, packet, orr_now(star));
}

/* What is booked but lies after `now`. Each pending packet starts as the one before it ends. */
static Totals pending_totals(const Link *self, OrrTime now)
{
    Totals pending = {.busy = self->last_end > now ? (double)(self->last_end - now) : 0};
    for (uint64_t places = 1; places <= self->mask + 1 && booking_ago(self, places)->end > now; places++) {
        const Booking *booking = booking_ago(self, places);
        pending.packets++;
        pending.bytes += booking->size;
        if (places > 1) {
            pending.started++;
            pending.waited += (double)(booking->end - booking_ago(self, places - 1)->arrival);
            pending.occupancy += (double)(booking->end - now);
        }
    }
    return pending;
}

static void settle_bookings(Link *self, OrrTime now)
{
    Totals before = self->held_back, after = pending_totals(self, now);
    double booked = self->packets, tick = self->line.seconds_per_tick;
    orr_count(&self->queue.arrivals, booked);
    orr_count(&self->queue.started, booked + (before.started - after.started));
    orr_count(&self->queue.waited, (self->waited + (before.waited - after.waited)) * tick);
    orr_count(&self->queue.occupancy, (self->waited + (before.occupancy - after.occupancy)) * tick);
    orr_count(&self->line.packets, booked + (before.packets - after.packets));
    orr_count(&self->line.bits, 8 * (self->bytes + (before.bytes - after.bytes)));
    orr_count(&self->line.busy, (self->busy + (before.busy - after.busy)) * tick);
    self->packets = self->bytes = self->busy = self->waited = 0;
    self->held_back = after;
}

/* ---- Both ---- */

static void setup(void *star)
{
    Link *self = star;
    /* The streams are those of the galaxy's inner stars. */
    port_queue_setup(star, &self->queue, "queue.discipline");
    line_setup(star, &self->line, self->queue.port.rate, "line.errors");
    self->pace = self->line.pace;
    self->delay = orr_ticks(star, self->delay_seconds);
    orr_promise_delay(&self->out, self->delay);
    self->plain = port_queue_is_plain(&self->queue) && line_is_plain(&self->line);
    if (self->plain)
        size_ring(self, FIRST_RING_SIZE);
}

static void start(void *star)
{
    Link *self = star;
    line_start(star, &self->line);
}

static void settle(void *star)
{
    Link *self = star;
    OrrTime now = orr_now(star);
    if (self->plain) {
        settle_bookings(self, now);
    } else {
        port_queue_settle(&self->queue, now);
        line_settle(&self->line, now);
    }
}

static double length_now(void *star)
{
    const Link *self = star;
    return self->plain ? pending_totals(self, orr_now(star)).started : (double)self->queue.port.packets;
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
    .params = ORR_PARAMS(PORT_QUEUE_PARAMS(Link),
                         {"delay", ORR_FIELD(Link, delay_seconds), .unit = "s", .value = "0s", .range = "[0, inf)",
                          .doc = "Propagation time"},
                         {"cost", ORR_FIELD(Link, cost), .range = "[0, inf)", .optional = true,
                          .doc = "What routers minimise; the delay in seconds if left out"},
                         LINE_PARAMS(Link)),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Packets to send"}),
    .outputs =
        ORR_OUTPUTS({"out", ORR_FIELD(Link, out), .delayed = true, .doc = "Packets at the far end"},
                    {"dropped", ORR_FIELD(Link, queue.dropped), .optional = true, .doc = "Packets that are lost"}),
    .timers = ORR_TIMERS({ORR_FIELD(Link, timer), end_transmission}),
    .metrics = ORR_METRICS(LINE_METRICS(Link, busy_now), PORT_QUEUE_METRICS(Link, length_now)),
    .setup = setup,
    .start = start,
    .settle = settle,
    .symbol = "queue",
};
