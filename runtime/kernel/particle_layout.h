/* How long a run's particles are, and where in them its fields and tickets lie. */
#ifndef KERNEL_PARTICLE_LAYOUT_H
#define KERNEL_PARTICLE_LAYOUT_H

#include "kernel/run.h"

#include <orrery/job.h>

/* What the stars have asked for in their setup. */
typedef struct {
    size_t most_tickets;
    OrrTicketRoom tickets;
    bool keeps_origins;
    void *claimant; /* see orr_follow_claims() */
    OrrClaimHandler *split, *ended;
} ParticleLayout;

/* In bytes, whatever the stars may ask for. */
size_t largest_particle_size(const Graph *graph);
/* When they have all asked. */
void settle_particle_layout(Run *run);

/* Of one of a job's words, in bytes from the start of its particle. */
size_t job_word_offset(size_t word);
/* Sets what orr_local_field() reads. */
void set_local_field(const void *star, size_t number, OrrParticle *job, double value);

#endif
