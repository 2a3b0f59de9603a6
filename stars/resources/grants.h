/* The units that jobs take along from an Acquire, or keep from an Activity. The pieces of a job share what it had. */
#ifndef RESOURCES_GRANTS_H
#define RESOURCES_GRANTS_H

#include "resources.h"

#include <orrery/job.h>

typedef struct Grant {
    ResourceStar *resource;
    double amount;
    size_t bearers;         /* the pieces that share it */
    size_t waiting_bearers; /* those of them that wait for other units */
    struct Grant *next_spare;
} Grant;

/* A job's claim word is its first. */
typedef struct Stake {
    Grant *grant;
    struct Stake *next;
} Stake;

/* In setup, for a block after which jobs hold units. */
void grants_follow(void *star);
/* NULL if it holds nothing. */
Stake *stakes_of(const Arbiter *arbiter, OrrParticle *job);

/* The units must have been lent. */
void grants_add(OrrParticle *job, ResourceStar *resource, double amount);
double grants_total(OrrParticle *job, const ResourceStar *resource);
/* Gives back up to so many units, for all of the job's pieces. With no resource, of each. */
void grants_return(OrrParticle *job, const ResourceStar *resource, double amount);
/* After the run, with neither noted as waiting: one job takes over all that another holds. */
void grants_hand_over(OrrParticle *from, OrrParticle *to);
/* The job begins or ceases to wait for other units. */
void grants_note_waiting(const Arbiter *arbiter, OrrParticle *job, bool is_waiting);

#endif
