/* The run's list of transaction mixes. Routing units name their mix by number, so an element need only add up one rate
 * for each (Lencse 5.5). */
#ifndef METHODS_TFA_MIXES_H
#define METHODS_TFA_MIXES_H

#include "base/containers.h"

#include <orrery/tfa.h>

typedef struct {
    OrrTfaMix totals;
    const char *name;
    const OrrTfaTransactions *types;
    size_t type_count;
    double pace;
} TransactionMix;

/* It is complete once the run starts. */
typedef struct {
    OrrTfa tfa;                     /* first, so that a pointer to it is one to the list */
    VECTOR(TransactionMix *) mixes; /* by number */
} MixList;

/* In setup. */
const MixList *mix_list(void *star);

#endif
