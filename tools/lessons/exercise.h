/* A question that is answered by a figure or by a choice, and how an answer fares. */
#ifndef ORRERY_LESSONS_EXERCISE_H
#define ORRERY_LESSONS_EXERCISE_H

#include "markdown.h"

/* A choice under its letter, or a hint under the wrong answer that it is for. */
typedef struct {
    const char *key, *text;
} KeyedText;

typedef VECTOR(KeyedText) KeyedTexts;

/* Its texts are Markdown. */
typedef struct {
    const char *question, *explanation;
    const char *hint; /* may be NULL */
    KeyedTexts choices, slips;
    const char *answer; /* a choice's letter, or a figure with its unit */
    double tolerance;   /* a share of the figure */
} Exercise;

typedef VECTOR(Exercise) Exercises;

typedef struct {
    Passage question, hint, answer;
} ExerciseSource;

bool exercise_read(Exercise *exercise, ExerciseSource source, const char *file, Arena *arena, Diagnostics *diagnostics);

typedef enum { ANSWER_MISSING, ANSWER_UNREADABLE, ANSWER_WRONG, ANSWER_RIGHT } AnswerVerdict;

typedef struct {
    AnswerVerdict verdict;
    const char *remark; /* plain text, or NULL */
    const char *hint;   /* for a wrong one; may be NULL */
} AnswerGrade;

/* `given` is a letter, or an expression. */
AnswerGrade exercise_grade(const Exercise *exercise, const char *given, Arena *arena);

#endif
