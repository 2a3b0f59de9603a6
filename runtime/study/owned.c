#include "study/owned.h"

static void release_model(void *model)
{
    model_free(model);
}

static void release_catalog(void *catalog)
{
    catalog_free(catalog);
}

Model *model_load_into(Arena *arena, const LoadOptions *options, Diagnostics *diagnostics)
{
    return arena_own(arena, release_model, model_load(options, diagnostics));
}

Catalog *catalog_create_in(Arena *arena, const Model *model, const Run *run, Diagnostics *diagnostics)
{
    return arena_own(arena, release_catalog, catalog_create(model, run, diagnostics));
}
