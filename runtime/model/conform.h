/* Holds a value to its parameter's declaration: type, unit, range and choices. */
#ifndef MODEL_CONFORM_H
#define MODEL_CONFORM_H

#include "model/attribute.h"

/* Brings a value to a parameter's type and unit, and checks it. */
bool conform(Loader *loader, const OrrParam *param, Value *value, Place place);
/* Evaluates an attribute for a parameter, or one of the language's own, such as `count`, as if it were this one. */
bool evaluate_as(Loader *loader, const OrrParam *param, PlacedAttribute source, const Scope *scope, Value *value);
/* Of a star's or a module's parameter. VALUE_NONE if the descriptor gives none. */
bool star_default(Loader *loader, const OrrParam *param, Place place, Value *value);
/* Reports a name that is not among them. */
const OrrParam *find_param(Loader *loader, const OrrParam *params, size_t count, const char *name, const char *owner,
                           Place place);

#endif
