/* The fields that a universe gives its jobs, and the parameters that read and set them. */
#ifndef MODEL_FIELDS_H
#define MODEL_FIELDS_H

#include "model/loader.h"

void read_fields(Loader *loader, const XmlElement *universe);
bool conform_formula(Loader *loader, const OrrParam *param, Value *value, Place place);
bool conform_assignments(Loader *loader, const OrrParam *param, Value *value, Place place);

#endif
