#include "math/weights.h"

double weights_share(const Weights *weights, size_t outcome)
{
    for (size_t low = 0, high = weights->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (weights->items[middle].outcome == outcome)
            return weights->items[middle].weight / weights_total(weights);
        if (weights->items[middle].outcome < outcome)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}
