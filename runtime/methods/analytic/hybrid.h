/* A node among simulated neighbours. It measures what arrives, solves its formula for that from time to time, and
 * drops or delays each particle as the answer says. It keeps no queue. */
#ifndef METHODS_ANALYTIC_HYBRID_H
#define METHODS_ANALYTIC_HYBRID_H

#include "theory/queues/station_model.h"

#include <orrery/analytic.h>

typedef struct Hybrid Hybrid;

/* In setup. Jobs are told apart by class, and if `by_priority` by that too. */
Hybrid *hybrid_create(void *star, const OrrNodeClass *node_class, bool by_priority);
OrrNode *hybrid_node(Hybrid *hybrid);
/* Measures a particle. Gives its kind's visit, whose `time` is the mean wait, or NULL if it has been dropped. */
const OrrNodeVisit *hybrid_admit(Hybrid *hybrid, OrrParticle *particle, OrrOutput *dropped, OrrOutput *abandoned);
/* A random wait with the visit's mean, for a job whose service takes so many seconds. */
double hybrid_draw_wait(Hybrid *hybrid, const OrrNodeVisit *visit, double service, const StationAnswer *answer);
/* Has the node report on all that was measured, and leaves its visits as they were. */
void hybrid_report(Hybrid *hybrid);
/* At the end of the warm-up. */
void hybrid_reset(Hybrid *hybrid);

#endif
