/* Closed networks: chains of customers that go round a set of centres for ever. */
#ifndef THEORY_QUEUES_CLOSED_H
#define THEORY_QUEUES_CLOSED_H

#include "math/scratch.h"

#include <orrery/descriptor.h>

/* What an arriving job meets at a centre, on average. */
typedef struct {
    double all_busy;
    double in_service, in_line; /* times, for each second of its work */
    double past_speeds;         /* the chance that it brings the jobs present above steady_from() */
} Encounter;

/* Of a chain's visits to a centre that lies on a branch of a fork. */
typedef struct {
    double weight;       /* what their time counts for in a cycle */
    double sibling_wait; /* for other pieces of the same job */
} Overlap;

/* Arrays are indexed by chain. */
typedef struct {
    double servers;        /* finite */
    const double *visits;  /* in one cycle */
    const double *service; /* the mean time of one visit */
    const double *scv;     /* of that time; 1 where it makes no difference, as under processor sharing */
    bool is_shared;        /* processor sharing; otherwise first come, first served */
    double *wait;          /* the answer: the mean time of one visit, less its service */
    double *wait_probability;
    OrrList speeds;          /* of each server by jobs present, if they differ */
    double *slowness;        /* then an answer too: the mean time of a service, over that at speed 1 */
    double open_load;        /* the work that open jobs bring in a second */
    Encounter *open;         /* with `speeds` or that, an answer: what an open job would meet */
    const Overlap *overlaps; /* in a network with forks */
} Centre;

/* Whether it is solved state by state. */
static inline bool centre_has_states(const Centre *centre)
{
    return centre->speeds.count > 0 || centre->open_load > 0;
}

typedef struct {
    size_t chains;
    const size_t *customers;
    const double *delay; /* in one cycle, at places where nobody waits */
    const Centre *centres;
    size_t centre_count;
    double *throughput; /* the answer: cycles per second */
    bool has_forks;     /* then no centre has `speeds` */
} ClosedNetwork;

typedef enum {
    CLOSED_MVA,
    CLOSED_CONVOLUTION,
    CLOSED_MVA_RESIDUAL,
    CLOSED_AS_EXPONENTIAL,
    CLOSED_SCHWEITZER,
    CLOSED_PARALLEL,
    CLOSED_TOO_LARGE, /* for convolution, and centre_has_states() holds of one: there is no answer */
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
