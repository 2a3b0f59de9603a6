/* The waiting room of a router's port, with its limits and its discipline. PacketQueue and Link share it. */
#ifndef NET_PORT_QUEUE_H
#define NET_PORT_QUEUE_H

#include "base/containers.h"
#include "outage.h"

#include <orrery/discipline.h>

typedef struct {
    OrrPortState port;
    OrrModule discipline;
    bool down;
    OrrOutput dropped;
    OrrRandom random;
    ParticleList waiting;

    OrrTime counted_until; /* of `occupancy` */
    double seconds_per_tick;
    OrrCount arrivals, marked, started;
    OrrCount discarded, lost; /* by the queue; by the whole port */
    OrrCount waited;          /* seconds, by the packets that have started */
    OrrCount occupancy;       /* packets times seconds */

    OrrTime steady_until; /* when its rate or `down` may next change */
    Outage outage;
} PortQueue;

/* clang-format off */
#define PORT_QUEUE_METRICS(Star, losses, length_now) \
    {"loss", ORR_FIELD(Star, queue.losses), ORR_RATIO, ORR_FIELD(Star, queue.arrivals), .unit = "%", \
     .doc = "Share of the arriving packets that are lost"}, \
    {"wait", ORR_FIELD(Star, queue.waited), ORR_RATIO, ORR_FIELD(Star, queue.started), .unit = "s", \
     .doc = "Mean time from arrival until sending starts"}, \
    {"queue_length", ORR_FIELD(Star, queue.occupancy), ORR_RATE, .doc = "Mean number of packets that wait", \
     .instant = length_now}, \
    {"marked", ORR_FIELD(Star, queue.marked), ORR_RATIO, ORR_FIELD(Star, queue.arrivals), .unit = "%", \
     .doc = "Share of the arriving packets that are marked in place of being dropped", .detail = true}
/* clang-format on */

/* `stream` names the discipline's random stream. */
void port_queue_setup(void *star, PortQueue *queue, const char *stream);
/* Whether it does no more than drop what exceeds `buffer`. */
bool port_queue_is_plain(const PortQueue *queue);
/* Takes a packet in, or drops it. `idle_since` is as in OrrPortState; a packet that finds the line idle needs no room.
 */
void port_queue_offer(void *star, PortQueue *queue, OrrParticle *packet, OrrTime idle_since);
/* The next packet to send, or NULL. */
OrrParticle *port_queue_take(void *star, PortQueue *queue);
void port_queue_settle(PortQueue *queue, OrrTime now);

#endif
