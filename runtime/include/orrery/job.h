/* The payload of a particle of kind ORR_JOB. */
#ifndef ORRERY_JOB_H
#define ORRERY_JOB_H

#include <orrery/api.h>
#include <orrery/particle.h>

#include <stddef.h>

enum { ORR_JOB_WORDS = 5 };

typedef struct {
    double value; /* what clocks, counters and expressions pass on */
    union {
        /* The model's own fields, in their base units: symbol n of the family "field" is word n - 1. Those past the
         * first five are reached by orr_job_field(). */
        double fields[ORR_JOB_WORDS];
        /* A stack, newest first, by which forks, batches and calls know their jobs again: see orr_ticket_room(). */
        uint64_t tickets[ORR_JOB_WORDS];
    };
    uint64_t reserved[2]; /* for queues and servers */
} OrrJob;

_Static_assert(sizeof(OrrJob) <= ORR_PAYLOAD_SIZE, "a job must fit in a particle");

static inline OrrJob *orr_job(OrrParticle *particle)
{
    return (OrrJob *)(void *)particle->payload;
}

static inline const OrrJob *orr_job_read(const OrrParticle *particle)
{
    return (const OrrJob *)(const void *)particle->payload;
}

/* ---- Further words. A run that needs them makes its particles longer, so only the engine can copy one whole. ---- */

typedef struct {
    uint64_t origin, claim;
    double words[];
} OrrFurtherWords;

static inline double *orr_job_field(OrrParticle *job, size_t index)
{
    return index < ORR_JOB_WORDS ? &orr_job(job)->fields[index]
                                 : &((OrrFurtherWords *)(void *)(job + 1))->words[index - ORR_JOB_WORDS];
}

static inline double orr_job_field_read(const OrrParticle *job, size_t index)
{
    return *orr_job_field((OrrParticle *)job, index);
}

/* The fields that the galaxies around a star keep for themselves. This gives the number of the first after `number`,
 * and its name; start with 0, and stop at 0. */
ORR_API size_t orr_next_local_field(const void *star, size_t number, const char **name);
ORR_API double orr_local_field(const void *star, size_t number, const OrrParticle *job);

/* Where the stack of tickets lies, in words that follow each other in memory. Those before `first` are fields. */
typedef struct {
    size_t first, count;
} OrrTicketRoom;

/* In setup it makes room for `more` tickets, up to five in all. What it points to is final once setup is over. */
ORR_API const OrrTicketRoom *orr_ticket_room(void *star, size_t more);

/* In setup: lets the run use orr_job_origin(), which is the same for a particle and all its copies, and never 0. */
ORR_API void orr_keep_origins(void *star);

static inline uint64_t orr_job_origin(const OrrParticle *job)
{
    return ((const OrrFurtherWords *)(const void *)(job + 1))->origin;
}

/* In setup: lets the run use orr_job_claim(), a word that is 0 in a new particle and in a copy. While it is not,
 * `split` is called with each piece that orr_split() makes, and `ended` just before the particle is released or lost.
 * Both get the first caller's `star`, but run within the handler, and on the thread, of the star that has the particle.
 */
typedef void OrrClaimHandler(void *star, OrrParticle *job);
ORR_API void orr_follow_claims(void *star, OrrClaimHandler *split, OrrClaimHandler *ended);
/* orr_copy() for what is still the same job, and so shares its claim: a Fork's piece, or what a second wire takes. */
ORR_API OrrParticle *orr_split(void *star, const OrrParticle *particle);

static inline uint64_t *orr_job_claim(OrrParticle *job)
{
    return &((OrrFurtherWords *)(void *)(job + 1))->claim;
}

#endif
