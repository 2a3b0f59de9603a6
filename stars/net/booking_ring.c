/* Finding room in a ring of bookings. */
#include "booking_ring.h"

#include <string.h>

#define FIRST_RING_SIZE 64

/* The new places open before the oldest booking. */
bool booking_ring_grow(void *star, BookingRing *ring, size_t most)
{
    size_t old_size = ring->size;
    size_t size = old_size ? 2 * old_size : FIRST_RING_SIZE, at = old_size ? (size_t)(ring->next - ring->items) : 0;
    if (old_size == most)
        return false;
    ring->size = size < most ? size : most;
    ring->items = orr_resize(star, ring->items, ring->size, sizeof(Booking));
    ring->next = ring->items + at;
    ring->limit = ring->next + (ring->size - old_size);
    memmove(ring->limit, ring->next, (old_size - at) * sizeof(Booking));
    memset(ring->next, 0, (ring->size - old_size) * sizeof(Booking));
    return true;
}

/* Bookings end in their order. Reading the ring is likely to miss the cache, so one look should vouch for many. */
bool booking_ring_find_room(void *star, BookingRing *ring, size_t most, OrrTime now)
{
    Booking *top = ring->items + ring->size;
    if (ring->next == top)
        ring->next = ring->items;
    size_t half = (ring->size + 1) / 2;
    ring->limit = (size_t)(top - ring->next) < half ? top : ring->next + half;
    if (ring->limit[-1].end > now && !booking_ring_grow(star, ring, most))
        ring->limit = ring->next + (ring->next->end <= now);
    return ring->limit > ring->next;
}
