/* Running a model for its results. doc/experiments.md describes the statistics. */
#ifndef STUDY_STUDY_H
#define STUDY_STUDY_H

#include "study/options.h"
#include "study/scheduler.h"

typedef struct Study Study;

/* Schedules the study. Its last step sets `*results`, which stays NULL after an error. The arena owns them. The model
 * and what the options point to must outlive the arena's content. */
const Study *study_schedule(Scheduler *scheduler, const Model *model, const StudyOptions *options, Arena *arena,
                            Diagnostics *diagnostics, Results **results);
/* Between steps: the replications so far, or the first run up to its latest batch that ended while its progress was
 * watched. NULL if there is neither. They last until the next step. */
const Results *study_so_far(const Study *study, Arena *arena);
/* study_schedule() in one call, for a study that is known to be short. */
Results *study_run(const Model *model, const StudyOptions *options, Arena *arena, Diagnostics *diagnostics);
/* Sets the stars up, which checks their parameters, and names their metrics without running. NULL after an error. */
const Catalog *study_catalog(const Model *model, Arena *arena, Diagnostics *diagnostics);

#endif
