/* A queue discipline decides which packets a port drops or marks. It is an OrrModuleClass of the family "queue", whose
 * `operations` point to an OrrDiscipline. The port keeps the packets in order of arrival, unless the discipline holds
 * them itself, and enforces its buffer whatever the discipline says. Under a scheduler each class has an instance,
 * which sees that class's queue as the port. */
#ifndef ORRERY_DISCIPLINE_H
#define ORRERY_DISCIPLINE_H

#include <orrery/packet.h>
#include <orrery/star.h>

/* The port as its discipline sees it. */
typedef struct {
    double rate;         /* bit/s; may be infinite */
    int64_t buffer;      /* the most packets that can wait; INT64_MAX for no limit */
    double buffer_bytes; /* the same in bytes; may be infinite */
    OrrRandom *random;   /* for orr_uniform() */

    OrrTime now;
    int64_t packets; /* those that wait, without the one in question */
    double bytes;
    OrrTime idle_since; /* in `arrive`: since when the line has had nothing to send, or ORR_NEVER if it is busy */
} OrrPortState;

typedef enum {
    ORR_PASS,
    ORR_SIGNAL, /* marks a packet that allows it (RFC 3168), and drops any other */
    ORR_DISCARD,
} OrrVerdict;

static inline bool orr_allows_mark(const OrrParticle *packet)
{
    return packet->kind == ORR_PACKET && (packet->flags & ORR_PACKET_ECN_CAPABLE);
}

/* How a discipline that reorders packets holds them. It may link them by `next`. None of these is optional.
 * Where the port has one queue, a packet that finds the line idle meets only `arrive`, as in Linux. */
typedef struct {
    /* Gets each arrival that `arrive` has let pass, even one for which there is no room. */
    void (*hold)(void *state, const OrrPortState *port, OrrParticle *packet);
    /* The next three are called only while it holds some. This gives up the one whose turn it is, for `depart`. */
    OrrParticle *(*take)(void *state, const OrrPortState *port);
    /* Shows a scheduler the one whose turn is likely to come next. */
    const OrrParticle *(*peek)(const void *state);
    /* While the buffer is overfull: gives up one or more to be dropped, as a list that ends with NULL. */
    OrrParticle *(*evict)(void *state, const OrrPortState *port);
} OrrPacketHolder;

/* All are optional. `state` is the module's own, with its parameters filled in. */
typedef struct {
    void (*setup)(void *state, const OrrPortState *port);
    /* Sees every arrival, even one for which there is no room. */
    OrrVerdict (*arrive)(void *state, const OrrPortState *port, const OrrParticle *packet);
    /* Sees each packet as its turn comes; it has waited since packet->entered. After a drop it sees the next. */
    OrrVerdict (*depart)(void *state, const OrrPortState *port, const OrrParticle *packet);
    const OrrPacketHolder *holder;
    void (*reserved[4])(void); /* left NULL, so that later releases can add operations */
} OrrDiscipline;

#endif
