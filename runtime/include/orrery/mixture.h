/* A distribution as a mixture of gamma laws and fixed values, whose transforms all have closed forms. */
#ifndef ORRERY_MIXTURE_H
#define ORRERY_MIXTURE_H

#include <orrery/descriptor.h>

typedef struct {
    double weight, mean;
    double shape; /* 1 for an exponential law; INFINITY for a fixed value */
} OrrComponent;

typedef struct {
    const OrrComponent *items; /* their weights add up to 1 */
    size_t count;
    bool is_quadrature;    /* the law has no such form, and these are the nodes of a fine quadrature over it */
    double scale;          /* multiplies the components' means */
    double mean, variance; /* of the scaled values; either may be infinite */
} OrrMixture;

/* It lasts as long as the run. Fails the star if the values can be negative, or outside the parameter's range. */
ORR_API OrrMixture orr_mixture(void *star, const OrrRandom *random);

#endif
