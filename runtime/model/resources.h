/* Lists of resources, such as [bed: 1, fork[i]: 2] or [bed]. A name means the nearest resource, from the galaxy where
 * it is written outwards. */
#ifndef MODEL_RESOURCES_H
#define MODEL_RESOURCES_H

#include "model/attribute.h"

/* Gives a list of names, or of amounts with names for labels. A parameter in it stands for the names that it holds. */
bool evaluate_resources(Loader *loader, PlacedAttribute source, const Scope *scope, Value *value);
/* Turns such a list's names into paths. Those that have been turned already stay as they are. */
bool find_resources(Loader *loader, const OrrParam *param, Value *value, Place place);

#endif
