/* The files that a lesson needs. Each is named from the lesson's folder. */
#ifndef ORRERY_LESSONS_INPUTS_H
#define ORRERY_LESSONS_INPUTS_H

#include "lesson.h"

/* What one of its models reads, its own file aside: galaxies, stores and data. False if the model cannot be loaded. */
bool lesson_model_inputs(const Lesson *lesson, LessonModel model, const OrrRegistry *registry, Arena *arena,
                         Diagnostics *diagnostics, Strings *names);
/* Of a file that was named beside the lesson; a full path stays as it is. */
const char *name_in_lesson(const Lesson *lesson, const char *path);

#endif
