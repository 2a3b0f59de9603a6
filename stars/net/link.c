/* Link: the routerPort galaxy in one star, with the same results.
 *
 * A plain link, which is drop-tail with no other option, needs no event of its own: a packet's departure is known when
 * it arrives. The link books all of the packet's statistics then, and notes it in a ring. Only a reading looks through
 * the ring, to hold back what has not happened yet. A link with options keeps a real queue. */
#include "line.h"
#include "port_queue.h"

#include <orrery/roles.h>
#include <orrery/shortcuts.h>

#include <string.h>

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
    Booking *ring, *next; /* no booking is overwritten before its end */
    Booking *limit;       /* those from `next` up to here have ended; with options, all three are NULL */
    OrrTime last_end, delay;
    OrrPace pace;
    int64_t packets, busy; /* these four are booked since the last reading */
    double bytes, waited;
    OrrOutput out;

    size_t ring_size; /* at most what the link holds */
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

static const Booking *booking_ago(const Link *self, size_t places)
{
    size_t at = (size_t)(self->next - self->ring);
    return &self->ring[places <= at ? at - places : at + self->ring_size - places];
}

/* The new places open before the oldest booking. Gives false if the ring is as large as the buffer and the line. */
static bool grow_ring(Link *self)
{
    size_t old_size = self->ring_size, most = (size_t)self->queue.port.buffer + 1;
    size_t size = old_size ? 2 * old_size : FIRST_RING_SIZE, at = old_size ? (size_t)(self->next - self->ring) : 0;
    if (old_size == most)
        return false;
    self->ring_size = size < most ? size : most;
    self->ring = orr_resize(self, self->ring, self->ring_size, sizeof(Booking));
    self->next = self->ring + at;
    self->limit = self->next + (self->ring_size - old_size);
    memmove(self->limit, self->next, (old_size - at) * sizeof(Booking));
    memset(self->next, 0, (self->ring_size - old_size) * sizeof(Booking));
    return true;
}

static inline void book(Link *self, Booking *booking, OrrParticle *packet, OrrTime now, OrrTime start)
{
    double size = packet->size;
    OrrTime end = orr_time_add(start, orr_pace_time(&self->pace, size));
    *booking = (Booking){now, end, size};
    self->next = booking + 1;
    self->last_end = end;
    self->packets++;
    self->bytes += size;
    self->busy += end - start;
    self->waited += (double)(start - now);
    orr_send_after(&self->out, packet, orr_time_add(end - now, self->delay));
}

/* Bookings end in their order. Reading the ring is likely to miss the cache, so one look should vouch for many. */
static bool find_room(Link *self, OrrTime now)
{
    Booking *top = self->ring + self->ring_size;
    if (self->next == top)
        self->next = self->ring;
    size_t half = (self->ring_size + 1) / 2;
    self->limit = (size_t)(top - self->next) < half ? top : self->next + half;
    if (self->limit[-1].end > now && !grow_ring(self))
        self->limit = self->next + (self->next->end <= now);
    return self->limit > self->next;
}

__attribute__((noinline)) static void receive_unusually(Link *self, Booking *booking, OrrParticle *packet, OrrTime now)
{
    if (!self->plain) {
        receive_with_options(self, packet, now);
        return;
    }
    self->next = booking;
    if (find_room(self, now)) {
        book(self, self->next, packet, now, self->last_end > now ? self->last_end : now);
    } else {
        orr_count(&self->queue.arrivals, 1);
        orr_count(&self->queue.lost, 1);
        orr_drop(self, &self->queue.dropped, packet);
    }
}

__attribute__((flatten)) static void receive(void *star, OrrParticle *packet)
{
    Link *self = star;
    OrrTime now = orr_now(star), start = self->last_end > now ? self->last_end : now;
    /* Starting afresh with each busy period keeps to a few cache lines of a ring that one long queue has made large. */
    Booking *first = self->ring, *next = self->next, *booking = start == now ? first : next;
    if (__builtin_expect(booking != self->limit, 1))
        book(self, booking, packet, now, start);
    else
        receive_unusually(self, booking, packet, now);
}

/* What is booked but lies after `now`. Each pending packet starts as the one before it ends. */
static Totals pending_totals(const Link *self, OrrTime now)
{
    Totals pending = {.busy = self->last_end > now ? (double)(self->last_end - now) : 0};
    for (size_t places = 1; places <= self->ring_size && booking_ago(self, places)->end > now; places++) {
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
    double booked = (double)self->packets, tick = self->line.seconds_per_tick;
    orr_count(&self->queue.arrivals, booked);
    orr_count(&self->queue.started, booked + (before.started - after.started));
    orr_count(&self->queue.waited, (self->waited + (before.waited - after.waited)) * tick);
    orr_count(&self->queue.occupancy, (self->waited + (before.occupancy - after.occupancy)) * tick);
    orr_count(&self->line.packets, booked + (before.packets - after.packets));
    orr_count(&self->line.bits, 8 * (self->bytes + (before.bytes - after.bytes)));
    orr_count(&self->line.busy, ((double)self->busy + (before.busy - after.busy)) * tick);
    self->packets = self->busy = 0;
    self->bytes = self->waited = 0;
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
    orr_promise_later_timers(star);
    self->plain = port_queue_is_plain(&self->queue) && line_is_plain(&self->line);
    if (self->plain)
        grow_ring(self);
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
    .role = ORR_ROLE_LINK,
};
