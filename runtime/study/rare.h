/* A study in which one metric is estimated by splitting. doc/rare-events.md describes it. */
#ifndef STUDY_RARE_H
#define STUDY_RARE_H

#include "study/study.h"

/* study_schedule(), which also heeds the options' `rare`. It then gives NULL, having no results so far. */
const Study *rare_study_schedule(Scheduler *scheduler, const Model *model, const StudyOptions *options, Arena *arena,
                                 Diagnostics *diagnostics, Results **results);

#endif
