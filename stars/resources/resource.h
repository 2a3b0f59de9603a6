/* Lending a resource's units, and what its shifts allow. */
#ifndef RESOURCES_RESOURCE_H
#define RESOURCES_RESOURCE_H

#include "resources.h"

/* A negative amount gives units back. */
void resource_lend(ResourceStar *self, double amount);
/* In setup: the units of its largest shift. */
double resource_most_units(void *star, const OrrBlock *resource);
/* The smallest shift that has so many units; NaN if none has. */
double resource_least_capacity(const ResourceStar *self, double amount);
/* False if the shifts are known never to give each of these candidacies its least capacity at one time. */
bool shifts_ever_meet(const Candidacy *candidacies, size_t count);

#endif
