/* Sums transactions by their size. */
#include "theory/tfa/size_classes.h"

#include <math.h>

#define CLASSES_PER_OCTAVE 16

void size_classes_add(SizeClasses *classes, OrrTfaTransactions type)
{
    OrrTfaTransactions *sum = &classes->sums[(size_t)fmin(CLASSES_PER_OCTAVE * log2(1 + type.bytes), SIZE_CLASSES - 1)];
    sum->rate += type.rate;
    sum->bytes += type.rate * type.bytes;
    sum->packets += type.rate * type.packets;
}

size_t size_classes_list(const SizeClasses *classes, OrrTfaTransactions *types)
{
    size_t count = 0;
    for (const OrrTfaTransactions *sum = classes->sums; sum < classes->sums + SIZE_CLASSES; sum++)
        if (sum->rate > 0)
            types[count++] = (OrrTfaTransactions){sum->rate, sum->bytes / sum->rate, sum->packets / sum->rate};
    return count;
}
