/* A lesson with all its files, for a lab. */
#ifndef ORRERY_OPERATIONS_LAB_LESSON_H
#define ORRERY_OPERATIONS_LAB_LESSON_H

#include "lab.h"

/* Its `main` is the file of Markdown. False after an error. */
bool lab_add_lesson(Lab *lab, const char *path, const Invocation *invocation);

#endif
