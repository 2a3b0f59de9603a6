/* One queue of a port, with its limits and its discipline: that of a traffic class, or the only one. */
#ifndef NET_CLASS_QUEUE_H
#define NET_CLASS_QUEUE_H

#include "base/containers.h"

#include <orrery/discipline.h>

typedef struct {
    OrrPortState port;
    OrrModule discipline;
    OrrOutput dropped;
    ParticleList waiting; /* empty if the discipline holds the packets */

    OrrTime counted_until; /* of `occupancy` */
    double seconds_per_tick;
    OrrCount arrivals, marked, started;
    OrrCount discarded, lost; /* by the queue; by the whole port */
    OrrCount waited;          /* seconds, by the packets that have started */
    OrrCount occupancy;       /* packets times seconds */
} ClassQueue;

/* `discipline` is an instance from the parameter `param`. The limits, rate and stream in `port` are set. */
void class_queue_setup(void *star, ClassQueue *queue, OrrModule discipline, const char *param);
/* Takes a packet in, or drops it. `idle_since` is as in OrrPortState; a packet that finds the line idle needs no room.
 */
void class_queue_offer(void *star, ClassQueue *queue, OrrParticle *packet, OrrTime idle_since, bool down);
/* For a packet that finds the line idle and can go straight on. False if it is dropped. */
bool class_queue_pass(void *star, ClassQueue *queue, OrrParticle *packet, OrrTime idle_since, bool down);
/* The next packet to send, or NULL. A port that is down loses all that wait. */
OrrParticle *class_queue_take(void *star, ClassQueue *queue, bool down);
/* As OrrClassQueue's `first`. */
const OrrParticle *class_queue_peek(const ClassQueue *queue);
void class_queue_settle(ClassQueue *queue, OrrTime now);

#endif
