/* The packets that a plain link has booked, in the order in which their transmissions end. */
#ifndef NET_BOOKING_RING_H
#define NET_BOOKING_RING_H

#include <orrery/star.h>

typedef struct {
    OrrTime arrival, end;
    double size;
} Booking;

/* No booking is overwritten before its end. A zeroed ring has no room. */
typedef struct {
    Booking *items, *next;
    Booking *limit; /* those from `next` up to here have ended */
    size_t size;
} BookingRing;

/* False if it has `most` places already. */
bool booking_ring_grow(void *star, BookingRing *ring, size_t most);
/* Moves `next` and `limit` so that there is room between them. False if `most` bookings have yet to end. */
bool booking_ring_find_room(void *star, BookingRing *ring, size_t most, OrrTime now);

/* The newest booking is 1 place ago. */
static inline const Booking *booking_ago(const BookingRing *ring, size_t places)
{
    size_t at = (size_t)(ring->next - ring->items);
    return &ring->items[places <= at ? at - places : at + ring->size - places];
}

#endif
