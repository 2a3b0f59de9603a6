/* Many transactions summed up as a few types: one for each sixteenth of an octave of size, with their means. */
#ifndef THEORY_TFA_SIZE_CLASSES_H
#define THEORY_TFA_SIZE_CLASSES_H

#include <orrery/tfa.h>

#define SIZE_CLASSES 1024

typedef struct {
    OrrTfaTransactions sums[SIZE_CLASSES];
} SizeClasses;

void size_classes_add(SizeClasses *classes, OrrTfaTransactions type);
/* Fills `types`, which has room for SIZE_CLASSES, and gives their number. */
size_t size_classes_list(const SizeClasses *classes, OrrTfaTransactions *types);

#endif
