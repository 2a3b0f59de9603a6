/* Finds, before the run, requests that can never be met and units that are given back without being held. */
#ifndef RESOURCES_FORESIGHT_H
#define RESOURCES_FORESIGHT_H

#include "groups.h"

/* In setup: refuses amounts that are no whole numbers, and has the audit look for classes that they leave out. */
void check_amounts(void *star, const char *param, const OrrResources *list);
/* The least that any job takes. `otherwise` is for a resource that is only named. */
double least_units(const void *star, const OrrClassRandom *amount, double otherwise);

/* Once the blocks are linked. */
void foresee_impossible_requests(Groups *groups);

#endif
