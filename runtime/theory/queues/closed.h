/* Closed networks: chains of customers that go round a set of centres for ever. */
#ifndef THEORY_QUEUES_CLOSED_H
#define THEORY_QUEUES_CLOSED_H

#include "math/scratch.h"

#include <orrery/descriptor.h>

/* Arrays are indexed by chain. */
typedef struct {
    double servers;        /* finite */
    const double *visits;  /* in one cycle */
    const double *service; /* the mean time of one visit */
    const double *scv;     /* of that time; 1 where it makes no difference, as under processor sharing */
    bool is_shared;        /* processor sharing; otherwise first come, first served */
    double *wait;          /* the answer: the mean time of one visit, less its service */
    double *wait_probability;
    OrrList speeds;   /* of each server by jobs present, if they differ */
    double *slowness; /* then an answer too: the mean time of a service, over that at speed 1 */
} Centre;

typedef struct {
    size_t chains;
    const size_t *customers;
    const double *delay; /* in one cycle, at places where nobody waits */
    const Centre *centres;
    size_t centre_count;
    double *throughput; /* the answer: cycles per second */
} ClosedNetwork;

typedef enum {
    CLOSED_MVA,
    CLOSED_CONVOLUTION,
    CLOSED_MVA_RESIDUAL,
    CLOSED_AS_EXPONENTIAL,
    CLOSED_SCHWEITZER,
    CLOSED_TOO_LARGE, /* for convolution, and some centre has `speeds`: there is no answer */
} ClosedMethod;

/* Each chain has customers, and takes some time for a cycle. Only the first two methods are exact. */
ClosedMethod closed_solve(Scratch *scratch, const ClosedNetwork *network);

/* The populations from none to all are numbered so that one customer of a chain is worth that chain's stride. */
typedef struct {
    size_t size;
    const size_t *strides;
} PopulationLattice;

static inline size_t lattice_customers(const PopulationLattice *lattice, size_t point, size_t chain)
{
    return point % lattice->strides[chain + 1] / lattice->strides[chain];
}

/* For a network in product form. */
void convolution_solve(Scratch *scratch, const ClosedNetwork *network, const PopulationLattice *lattice);

#endif
