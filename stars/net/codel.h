/* CoDel's control law (RFC 8289), for a whole queue or for each flow's. */
#ifndef NET_CODEL_H
#define NET_CODEL_H

#include <orrery/discipline.h>

/* A module's state starts with this. */
typedef struct {
    double target_seconds, interval_seconds;
    OrrTime target, interval;
    double largest_packet;
    OrrCount signals;
} CodelLaw;

typedef struct {
    OrrTime overdue_at; /* when the wait will have been above the target for an interval; ORR_NEVER while it is below */
    OrrTime next_signal;
    int64_t count, first_count; /* of signals in this spell, and what the spell began with */
    bool signalling;
} CodelQueue;

#define CODEL_QUEUE_AT_REST ((CodelQueue){ORR_NEVER})

/* clang-format off */
#define CODEL_PARAMS \
    {"target", ORR_FIELD(CodelLaw, target_seconds), .unit = "s", .value = "5ms", .range = "(0, inf)", \
     .doc = "The lasting wait that is acceptable"}, \
    {"interval", ORR_FIELD(CodelLaw, interval_seconds), .unit = "s", .value = "100ms", .range = "(0, inf)", \
     .doc = "How long the wait may stay above the target; about the longest round trip"}
#define CODEL_METRICS \
    {"signals", ORR_FIELD(CodelLaw, signals), .doc = "Packets that CoDel chose to drop or mark", .detail = true}
/* clang-format on */

void codel_setup(CodelLaw *law);
/* For a packet whose turn has come, and which leaves so many bytes behind in its queue. */
OrrVerdict codel_judge(CodelLaw *law, CodelQueue *queue, const OrrParticle *packet, double bytes_behind, OrrTime now);

#endif
