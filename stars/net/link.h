/* The state of a Link, shared by its files. */
#ifndef NET_LINK_H
#define NET_LINK_H

#include "booking_ring.h"
#include "port_line.h"
#include "port_queue.h"

/* Waits are booked first and held back later. Those of packets that may never start would swamp the rest in a double.
 */
__extension__ typedef __int128 TickSum;

typedef struct {
    double packets, bytes, started;
    OrrTime busy;
    TickSum waited, occupancy;
} BookedTotals;

typedef struct {
    /* All that a plain link touches for a packet. */
    OrrTime last_end, delay;
    OrrPace pace;
    int64_t packets, busy; /* these four are booked since the last reading */
    TickSum waited;
    double bytes;
    OrrOutput out;
    BookingRing ring; /* zeroed in a link with options */

    BookedTotals held_back; /* at the last reading */
    bool plain, timer_is_set;
    double delay_seconds, cost;
    OrrTime delay_until; /* when `delay` next changes */
    PortQueue queue;
    PortLine line;
    OrrTimer timer;
} Link;

/* ---- link_plain.c ---- */

void plain_link_setup(Link *self);
/* The input's handler for both kinds, so that a plain link pays for no choice between them. */
void link_receive(void *star, OrrParticle *packet);
/* What is booked but lies after `now`. */
BookedTotals plain_link_pending(const Link *self, OrrTime now);
void plain_link_settle(Link *self, OrrTime now);

/* ---- link_queued.c ---- */

void queued_link_receive(Link *self, OrrParticle *packet, OrrTime now);
void queued_link_end_transmission(void *star, OrrTag tag);

#endif
