/* A lesson: a page of Markdown with exercises and a task. doc/lessons.md describes the form. */
#ifndef ORRERY_LESSONS_LESSON_H
#define ORRERY_LESSONS_LESSON_H

#include "exercise.h"
#include "rule.h"

/* Something that the student's model must do. */
typedef struct {
    const char *text, *hint; /* Markdown; the hint may be NULL */
    VECTOR(Rule) rules;
} TaskGoal;

/* A universe that a lesson holds, or links to. */
typedef struct {
    const char *text; /* NULL if the lesson has none */
    Place place;      /* of its first line. What it names is looked for beside that file */
} LessonModel;

typedef struct {
    Place place;
    const char *text, *explanation; /* Markdown */
    Strings may_change, may_add, may_remove;
    OrrMethod method;
    VECTOR(TaskGoal) goals;
    LessonModel start, solution;
} Task;

typedef struct {
    const char *path, *title;
    const char *text, *exercises_text, *closing; /* Markdown: before all, before the exercises, and after all */
    Strings links;                               /* to files, as written */
    LessonModel model;                           /* that the text is about: its first link to a file of XML */
    Exercises exercises;
    Task *task; /* may be NULL */
} Lesson;

/* Each gives NULL after an error. */
const Lesson *lesson_read(Arena *arena, const char *path, Diagnostics *diagnostics);
const Lesson *lesson_parse(Arena *arena, const char *text, const char *path, Diagnostics *diagnostics);

/* Such that its messages name the lesson's own lines. */
LoadOptions lesson_load_options(Arena *arena, LessonModel model, const OrrRegistry *registry);

#endif
