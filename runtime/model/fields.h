/* The fields that a universe and its galaxies give jobs, and the parameters that read and set them. */
#ifndef MODEL_FIELDS_H
#define MODEL_FIELDS_H

#include "model/instance.h"

/* Gives a block the fields that it sees. `galaxy` is its class, or NULL for a star. */
void read_fields(Loader *loader, Instance *instance, const Galaxy *galaxy);
/* Gives each a word of the job, once every block is there. */
void place_fields(Loader *loader);

bool conform_formula(Loader *loader, const OrrParam *param, Value *value, Place place);
bool conform_assignments(Loader *loader, const OrrParam *param, Value *value, Place place);
/* The same for a list that is no parameter's value, and so names these fields. */
bool conform_assignments_to(Loader *loader, const Fields *fields, const OrrParam *param, Value *value, Place place);

#endif
