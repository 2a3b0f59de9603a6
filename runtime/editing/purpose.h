/* The kind of value that a parameter is for, as far as the descriptors tell. */
#ifndef EDITING_PURPOSE_H
#define EDITING_PURPOSE_H

#include "model/library.h"

/* A galaxy's parameter of no stated type has that of the first star that it is handed to. `galaxy` is NULL for a star's
 * parameter. */
OrrType param_final_type(Library *library, const Galaxy *galaxy, const OrrParam *param);

#endif
