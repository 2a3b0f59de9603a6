/* TFA's second phase for one line or node: from the streams that cross it to its throughput and delay. */
#ifndef THEORY_TFA_TIME_PHASE_H
#define THEORY_TFA_TIME_PHASE_H

#include "theory/tfa/capacity.h"
#include "theory/tfa/slot_arrivals.h"

#include <orrery/tfa.h>

#define LOAD_STEPS 10
#define DELAY_STEPS 8
/* The lattice has room for no slot shorter than this part of the natural one. */
#define MOST_SLOTS_FOR_A_TRANSACTION 128

typedef struct {
    WorkStreams streams;
    double speed;  /* work per second; may be infinite */
    double buffer; /* work that can wait; may be infinite */
    double slot;   /* seconds */
} SlottedResource;

/* The shares of the work by its wait. */
typedef struct {
    Lattice steps;
    double step, longest; /* seconds. The last step may be cut short, by the time that the buffer takes to drain. */
} WaitLaw;

double wait_law_quantile(const WaitLaw *law, double probability);

/* What cannot be given is NaN. */
typedef struct {
    bool is_unbounded;       /* there is no steady backlog */
    double offered, carried; /* work per second */
    double loss, full_probability;
    double backlog; /* mean work left at the end of a slot */
    double wait;    /* mean seconds, over the work that is carried */
    double wait_probability;

    double load_shares[LOAD_STEPS + 1]; /* of the slots, by utilization rounded down to a tenth */
    double slot_delays[DELAY_STEPS];    /* Lencse's D: shares of the slots, by the slots that their last bit waits */
    double carried_quantiles[ORR_TFA_QUANTILES], wait_quantiles[ORR_TFA_QUANTILES]; /* 50, 95 and 99% */
    Lattice waits; /* shares of the work, by the slots that it waits */
    WaitLaw wait_law;
} SlotAnswer;

/* The time to serve the transaction that a typical bit belongs to. With it, equal transactions wait as in M/D/1. */
double natural_slot(WorkStreams streams, double speed);
/* The slot for a resource that was given none. A transaction's `duration` is the time that it takes to arrive, as a
 * mean over the work. */
double default_slot(const SlottedResource *resource, double packet_work, double duration);

SlotAnswer time_phase(Arena *arena, const SlottedResource *resource);

#endif
