/* Markov-modulated Poisson arrivals, which may come in batches. One phase makes them plain Poisson arrivals. */
#ifndef THEORY_QUEUES_MMPP_H
#define THEORY_QUEUES_MMPP_H

#include "gamma_mixture.h"

enum { MMPP_MAX_PHASES = 256, MMPP_MAX_BATCH = 4096 };

typedef struct OrrMmpp {
    size_t phases;
    size_t largest_batch;
    const double *transitions; /* a square matrix of rates, with 0 on its diagonal */
    const double *rates;       /* for each phase: the rates of batches of 1, 2, ... largest_batch */
    const double *shares;      /* of the time in each phase */
} Mmpp;

/* Functions that give a pointer to an Mmpp give NULL if it would be larger than the limits above. */

const Mmpp *mmpp_poisson(Scratch *scratch, double rate);
/* The diagonal of `transitions` is ignored. NULL also if the long run depends on the phase at the start. */
const Mmpp *mmpp_create(Scratch *scratch, const double *rates, const double *transitions, size_t phases);
/* Zvironiene's gated Poisson flow. NULL also unless both windows are mixtures of Erlang laws. */
const Mmpp *mmpp_gated(Scratch *scratch, double rate, const OrrMixture *on, const OrrMixture *off);
/* Turns each single arrival into a batch, whose size is rounded at random. NULL also unless `size` is discrete. */
const Mmpp *mmpp_batched(Scratch *scratch, const Mmpp *mmpp, const OrrMixture *size);
/* Of two independent streams. */
const Mmpp *mmpp_merged(Scratch *scratch, const Mmpp *a, const Mmpp *b);
/* Keeps each job with a probability. */
const Mmpp *mmpp_thinned(Scratch *scratch, const Mmpp *mmpp, double share);

/* The rate of batches in one phase, each weighted by its size to a power. */
double mmpp_phase_rate(const Mmpp *mmpp, size_t phase, int power);
/* The same in the long run; power 1 gives jobs per second. */
double mmpp_rate(const Mmpp *mmpp, int power);
/* About the share of so many `seconds`, after a `warmup`, that a chain which starts in one phase spends otherwise than
 * in the long run. */
double mmpp_start_bias(Scratch *scratch, const Mmpp *mmpp, size_t phase, double warmup, double seconds);
/* Transitions less batches: the generator of the phase until the next arrival. */
double *mmpp_quiet_generator(Scratch *scratch, const Mmpp *mmpp);

#endif
