/* The state of a Pool, which the search for deadlocks reads. */
#ifndef QUEUEING_POOL_H
#define QUEUEING_POOL_H

#include "audit/loans.h"
#include "census.h"
#include "deadlock.h"

typedef struct {
    Ledger ledger;

    int64_t units, buffer;
    OrrClassRandom amount;
    OrrOutput out, released, dropped;

    ParticleList waiting;
    OrrLevel in_use, stock;

    double least_amount, largest_amount;
    bool keeps_loans; /* only where they can matter */
    Loans loans;
    DeadlockSearch *search;
} PoolStar;

#endif
