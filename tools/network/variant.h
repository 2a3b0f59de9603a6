/* Runs of a generated network with some keys of its store replaced. */
#ifndef NETWORK_VARIANT_H
#define NETWORK_VARIANT_H

#include "study/study.h"

/* Start with (Variant){arena}, an arena of its own. */
typedef struct {
    Arena *arena;
    Diagnostics *messages;
    Results *results; /* NULL after an error or an interrupt */
} Variant;

/* Frees the last run, and schedules one of the model with the text `overlay` laid over its store. */
void variant_schedule(Scheduler *scheduler, Variant *variant, LoadOptions options, const char *overlay,
                      const StudyOptions *study);
/* Of the metric `kind`[`name`].`metric`, such as link[A:B].loss; NaN if it is undefined. `ci95` may be NULL. */
double variant_metric(const Variant *variant, const char *kind, const char *name, const char *metric, double *ci95);

#endif
