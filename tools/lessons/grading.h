/* Holds a student's model to a lesson's task. */
#ifndef ORRERY_LESSONS_GRADING_H
#define ORRERY_LESSONS_GRADING_H

#include "lesson.h"
#include "study/scheduler.h"

typedef struct {
    bool is_met;
    Strings findings; /* of its rules that fail, or else of all */
} GoalGrade;

typedef struct {
    bool is_graded; /* false after an error, or if it was interrupted */
    bool is_interrupted, is_solved;
    Strings breaches;
    GoalGrade *goals; /* one for each of the task's; NULL after a breach, since the model is then not run */
} TaskGrade;

/* `work` gives the model's path, perhaps its text, and the registry. It runs with the starting model's seed and times,
 * unless the task frees those. The last step fills in `grade`. */
void grading_schedule(Scheduler *scheduler, const Lesson *lesson, LoadOptions work, Arena *arena,
                      Diagnostics *diagnostics, TaskGrade *grade);

#endif
