/* What a student has done to the starting model that the task does not allow. Nothing is allowed unless it says so. */
#ifndef ORRERY_LESSONS_BREACHES_H
#define ORRERY_LESSONS_BREACHES_H

#include "lesson.h"

bool task_frees(const Task *task, const char *name);
/* A sentence for each. `data` are the paths of the files that `start` reads. */
Strings find_breaches(const Task *task, const Model *start, Strings data, const Model *work, Arena *arena);

#endif
