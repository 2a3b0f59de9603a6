/* Which blocks of a sheet name which others in their settings: resources that they need, and levels that they read. */
#ifndef SCENE_TIES_H
#define SCENE_TIES_H

#include "editing/draft.h"

typedef struct {
    Strings named;     /* the symbols that it names, each once */
    Strings needed_by; /* of a resource */
} SymbolTies;

/* From each symbol's name to its SymbolTies. `model` is NULL if it is faulty; it tells what the insides of galaxies
 * need.
 */
Map ties_of(Draft *draft, const Model *model);

#endif
