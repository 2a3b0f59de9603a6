/* A distribution as a few values, with its mean. One that has only a few, none of them very rare, is kept exactly. */
#ifndef THEORY_TFA_ATOMS_H
#define THEORY_TFA_ATOMS_H

#include <stddef.h>

#define MOST_ATOMS 128

typedef struct {
    double values[MOST_ATOMS], shares[MOST_ATOMS];
    size_t count;
} Atoms;

/* For a distribution with no negative values. */
Atoms atoms_of_cdf(double (*cdf)(const void *distribution, double x), const void *distribution, double mean);
/* Stands for the sum of `count` draws where one draw is `value`: it has the sum's mean and variance. */
double sum_like(double count, double value, double mean);

#endif
