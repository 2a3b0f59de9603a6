/* A job's way through an Activity or an Acquire. */
#ifndef RESOURCES_BIDS_H
#define RESOURCES_BIDS_H

#include "resources.h"

/* The blocks' handlers. */
void bid_receive(void *star, OrrParticle *job);
void bid_receive_cancel(void *star, OrrParticle *particle);
void bid_finish(void *star, OrrTag tag);
void bid_renege(void *star, OrrTag tag);

/* Whether all that it lacks is free, whoever may have reserved it. */
bool bid_fits(const Bid *bid);
/* How many units it is short of, for the block's need with this index. */
double bid_shortfall(const Bid *bid, size_t need);
/* What it is for, of this resource. */
double bid_units_of(const Bid *bid, const ResourceStar *resource);
/* For a newcomer that has joined its line and cannot start: it is lost if there is no room. */
void bid_wait(Bid *bid);
/* It is in no line, and fits. */
void bid_start(Bid *bid);

/* Takes all that it lacks; gives up what is pre-emptive; and, having done that, goes back to wait. */
void bid_take_units(Bid *bid);
void bid_yield_units(Bid *bid);
void bid_displace(Bid *bid);

_Noreturn void refuse_keeping(const ActivityStar *self, const ResourceStar *resource, double kept, double taken);
/* A whole number of units for this job. `otherwise` is for a resource that is only named. */
double draw_units(const void *star, const char *param, const OrrClassRandom *amount, const OrrParticle *job,
                  double otherwise);

#endif
