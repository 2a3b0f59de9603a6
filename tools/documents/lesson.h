/* A lesson without its answers, and how a student's work fares. */
#ifndef ORRERY_DOCUMENTS_LESSON_H
#define ORRERY_DOCUMENTS_LESSON_H

#include "document.h"
#include "lessons/grading.h"

typedef struct {
    const Lesson *lesson;
    Strings model_inputs, start_inputs;
    const char *written; /* where the starting model was put, or NULL */
    bool is_verified;
} LessonOutline;

/* Of a LessonOutline. */
void write_lesson(Writer *writer, const void *content);

typedef struct {
    const Lesson *lesson;
    AnswerGrade *answers; /* one for each exercise */
    bool has_model;
    TaskGrade task;
    bool reveals; /* also what has not been earned */
} LessonGrade;

/* Whether all that was handed in is right. */
bool lesson_grade_passes(const LessonGrade *grade);
/* Of a LessonGrade. */
void write_lesson_grade(Writer *writer, const void *content);

#endif
