/* What merging, splitting and batching make of a stream of jobs. Each operation keeps only what remains true. */
#ifndef THEORY_QUEUES_JOB_STREAM_H
#define THEORY_QUEUES_JOB_STREAM_H

#include "mmpp.h"

#include <orrery/analytic.h>

/* An infinite scv is passed on as the first, so that sums stay numbers, and anything above the second came from it. */
#define HUGE_SCV 1e30
#define GREATEST_REAL_SCV 1e12

static inline OrrJobStream job_stream_poisson(double rate)
{
    return (OrrJobStream){.rate = rate, .scv = 1, .shape = ORR_POISSON};
}

static inline OrrJobStream job_stream_general(double rate, double scv)
{
    return (OrrJobStream){.rate = rate, .scv = scv};
}

/* These two recognise a Poisson stream. */
OrrJobStream job_stream_renewal(OrrMixture gap);
OrrJobStream job_stream_modulated(Scratch *scratch, const Mmpp *mmpp);
/* Each arrival of a stream without batches becomes a batch. */
OrrJobStream job_stream_batched(Scratch *scratch, OrrJobStream stream, const OrrMixture *size);

/* The scv is the mean of the two, weighted by rate. */
OrrJobStream job_stream_merged(Scratch *scratch, OrrJobStream a, OrrJobStream b);
/* Keeps each job with a probability. */
OrrJobStream job_stream_thinned(Scratch *scratch, OrrJobStream stream, double share);
/* Keeps every so many jobs. */
OrrJobStream job_stream_dealt(Scratch *scratch, OrrJobStream stream, double every);
/* Keeps a share by some other rule, which a Poisson stream survives: by class, or after a random delay. */
OrrJobStream job_stream_sorted(OrrJobStream stream, double share);

/* The more streams are merged and the lighter the load, the more like Poisson they look to a queue. */
double job_stream_scv_at(const OrrJobStream *stream, double utilization);
/* NULL unless it is Poisson or modulated. */
const Mmpp *job_stream_mmpp(Scratch *scratch, const OrrJobStream *stream);

#endif
