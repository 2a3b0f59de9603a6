/* Models and catalogs that an arena owns, so that they are freed however the work ends. */
#ifndef STUDY_OWNED_H
#define STUDY_OWNED_H

#include "model/catalog.h"

/* Each gives NULL after an error. */
Model *model_load_into(Arena *arena, const LoadOptions *options, Diagnostics *diagnostics);
Catalog *catalog_create_in(Arena *arena, const Model *model, const Run *run, Diagnostics *diagnostics);

#endif
