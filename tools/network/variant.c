#include "network/variant.h"

#include <math.h>

static void refuse_if_partial(void *context)
{
    Variant *variant = context;
    if (variant->results && variant->results->partial) {
        report_error(variant->messages, CODE_INTERRUPTED, (Place){0}, "interrupted");
        variant->results = NULL;
    }
}

void variant_schedule(Scheduler *scheduler, Variant *variant, LoadOptions options, const char *overlay,
                      const StudyOptions *study)
{
    arena_free(variant->arena);
    *variant = (Variant){variant->arena, diagnostics_in(variant->arena)};
    options.overlay = overlay;
    const Model *model = model_load_into(variant->arena, &options, variant->messages);
    if (model)
        study_schedule(scheduler, model, study, variant->arena, variant->messages, &variant->results);
    schedule(scheduler, refuse_if_partial, variant);
}

double variant_metric(const Variant *variant, const char *kind, const char *name, const char *metric, double *ci95)
{
    SCRATCH_ARENA(arena);
    Metric found;
    bool exists =
        catalog_find(variant->results->catalog, arena_format(&arena, "%s[%s].%s", kind, name, metric), &found);
    if (ci95)
        *ci95 = exists ? variant->results->ci95[found.slot] : NAN;
    return exists ? variant->results->values[found.slot] : NAN;
}
