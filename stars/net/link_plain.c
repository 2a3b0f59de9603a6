/* A plain Link, which is drop-tail with no other option, needs no event of its own: a packet's departure is known when
 * it arrives. The link books all of the packet's statistics then, and notes it in a ring. Only a reading looks through
 * the ring, to hold back what has not happened yet. */
#include "link.h"

/* The buffer and the line. An endless buffer does not fit a size of 32 bits, as WebAssembly has. */
static size_t most_bookings(const Link *self)
{
    uint64_t places = (uint64_t)self->queue.all.port.buffer + 1;
    return places < SIZE_MAX ? (size_t)places : SIZE_MAX;
}

void plain_link_setup(Link *self)
{
    booking_ring_grow(self, &self->ring, most_bookings(self));
}

static inline void book(Link *self, Booking *booking, OrrParticle *packet, OrrTime now, OrrTime start)
{
    OrrTime sending = orr_pace_time(&self->pace, packet->size), end = orr_time_add(start, sending);
    double size =
        __builtin_expect(sending == ORR_NEVER, 0) ? 0 : packet->size; /* it is never sent, and may be infinite */
    *booking = (Booking){now, end, size};
    self->ring.next = booking + 1;
    self->last_end = end;
    self->packets++;
    self->bytes += size;
    self->busy += end - start;
    self->waited += (uint64_t)(start - now);
    orr_send_after(&self->out, packet, orr_time_add(end - now, self->delay));
}

__attribute__((noinline)) static void find_room_and_book(Link *self, Booking *booking, OrrParticle *packet, OrrTime now)
{
    self->ring.next = booking;
    if (booking_ring_find_room(self, &self->ring, most_bookings(self), now)) {
        book(self, self->ring.next, packet, now, self->last_end > now ? self->last_end : now);
    } else {
        orr_count(&self->queue.all.arrivals, 1);
        orr_count(&self->queue.all.lost, 1);
        orr_drop(self, &self->queue.all.dropped, packet);
    }
}

__attribute__((flatten)) void link_receive(void *star, OrrParticle *packet)
{
    Link *self = star;
    OrrTime now = orr_now(star), start = self->last_end > now ? self->last_end : now;
    /* Starting afresh with each busy period keeps to a few cache lines of a ring that one long queue has made large. */
    Booking *first = self->ring.items, *next = self->ring.next, *booking = start == now ? first : next;
    if (__builtin_expect(booking != self->ring.limit, 1))
        book(self, booking, packet, now, start);
    else if (self->plain)
        find_room_and_book(self, booking, packet, now);
    else
        queued_link_receive(self, packet, now);
}

/* Each pending packet starts as the one before it ends. */
BookedTotals plain_link_pending(const Link *self, OrrTime now)
{
    BookedTotals pending = {.busy = self->last_end > now ? self->last_end - now : 0};
    for (size_t places = 1; places <= self->ring.size && booking_ago(&self->ring, places)->end > now; places++) {
        const Booking *booking = booking_ago(&self->ring, places);
        pending.packets++;
        pending.bytes += booking->size;
        if (places > 1) {
            pending.started++;
            pending.waited += booking->end - booking_ago(&self->ring, places - 1)->arrival;
            pending.occupancy += booking->end - now;
        }
    }
    return pending;
}

void plain_link_settle(Link *self, OrrTime now)
{
    BookedTotals before = self->held_back, after = plain_link_pending(self, now);
    double booked = (double)self->packets, tick = self->line.seconds_per_tick;
    orr_count(&self->queue.all.arrivals, booked);
    orr_count(&self->queue.all.started, booked + (before.started - after.started));
    orr_count(&self->queue.all.waited, (double)(self->waited + (before.waited - after.waited)) * tick);
    orr_count(&self->queue.all.occupancy, (double)(self->waited + (before.occupancy - after.occupancy)) * tick);
    orr_count(&self->line.all.packets, booked + (before.packets - after.packets));
    orr_count(&self->line.all.bits, 8 * (self->bytes + (before.bytes - after.bytes)));
    orr_count(&self->line.all.busy, (double)(self->busy + (before.busy - after.busy)) * tick);
    self->packets = self->busy = 0;
    self->bytes = 0;
    self->waited = 0;
    self->held_back = after;
}
