/* Works out derived metrics. Each is evaluated when it is first needed, so they may use each other in any order. */
#ifndef MODEL_DERIVE_H
#define MODEL_DERIVE_H

#include "model/catalog.h"

/* Checks the expressions, and gives their metrics units. */
bool catalog_check_derivations(Catalog *catalog, Diagnostics *diagnostics);

/* By slot: whether the expression reads it, itself or through derived metrics. NULL after an error. */
bool *catalog_sources(const Catalog *catalog, const Expression *expression, Arena *arena, Diagnostics *diagnostics);

#endif
