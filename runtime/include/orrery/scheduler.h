/* A packet scheduler decides which traffic class a port sends from next. It is an OrrModuleClass of this family, whose
 * `operations` point to an OrrScheduler. A packet's traffic class is its job class, and the port keeps a queue for
 * each, with a buffer and a discipline of its own. The line never rests while a packet waits. */
#ifndef ORRERY_SCHEDULER_H
#define ORRERY_SCHEDULER_H

#include <orrery/star.h>

#define ORR_SCHEDULER_FAMILY "packet_scheduler"

typedef struct {
    int64_t packets; /* those that wait */
    double bytes;
    /* NULL if none waits. It has waited since `entered`. The class's discipline may yet send another in its place. */
    const OrrParticle *first;
} OrrClassQueue;

/* The port as its scheduler sees it. */
typedef struct {
    const OrrClassQueue *queues; /* by job class; 0 is that of packets with no class */
    size_t count;
    double rate; /* bit/s; may be infinite */
    OrrRandom *random;
    OrrTime now;
} OrrPortClasses;

/* `state` is the module's own, with its parameters filled in. Only `choose` is needed; a scheduler without it leaves
 * all classes in one queue. */
typedef struct {
    void (*setup)(void *state, const OrrPortClasses *port);
    /* A packet has joined this class's empty queue. No call tells that a discipline has emptied one by dropping. */
    void (*activate)(void *state, const OrrPortClasses *port, size_t job_class);
    /* The line is free: gives a class with a packet that waits. It is asked again if all of those are dropped. */
    size_t (*choose)(void *state, const OrrPortClasses *port);
    /* The packet of the chosen class that goes to the line. It has left its queue. */
    void (*depart)(void *state, const OrrPortClasses *port, const OrrParticle *packet);
    void (*reserved[4])(void); /* left NULL, so that later releases can add operations */
} OrrScheduler;

#endif
