/* orrery grade: checks a student's answers and model against a lesson. */
#include "documents/lesson.h"
#include "operations/destination.h"

typedef struct {
    Destination destination;
    LessonGrade grade;
} GradeState;

static Status grade_answers(Invocation *invocation, LessonGrade *grade)
{
    Arena *arena = invocation->arena;
    Exercises exercises = grade->lesson->exercises;
    grade->answers = ARENA_NEW(arena, AnswerGrade, exercises.count);
    Strings answers = option_values(invocation, "answer");
    for (size_t i = 0; i < answers.count; i++) {
        const char *text = answers.items[i], *equals = strchr(text, '=');
        if (!exercises.count)
            return usage_error(invocation, "this lesson has no exercises, so " OPTION("answer") " has no use");
        if (!equals)
            return usage_error(invocation, OPTION("answer") " takes NUMBER=ANSWER, as in 1=2.5s, not '%s'", text);
        uint64_t number = 0;
        if (!parse_whole(invocation, "answer", trimmed(arena, text, (size_t)(equals - text)), 1, exercises.count,
                         &number))
            return STATUS_USAGE;
        grade->answers[number - 1] = exercise_grade(&exercises.items[number - 1], equals + 1, arena);
    }
    return STATUS_DONE;
}

static Status deliver_grade(Invocation *invocation, void *state)
{
    const GradeState *self = state;
    if (self->grade.task.is_interrupted) {
        report_warning(invocation->diagnostics, CODE_INTERRUPTED, (Place){0}, "interrupted before there was a grade");
        return STATUS_INTERRUPTED;
    }
    if (self->grade.has_model && !self->grade.task.is_graded)
        return STATUS_FAILED;
    return deliver_document(invocation, self->destination, (Document){write_lesson_grade, &self->grade},
                            lesson_grade_passes(&self->grade) ? STATUS_DONE : STATUS_NOT_REACHED);
}

static Status grade(Invocation *invocation)
{
    Strings arguments = invocation->request.arguments;
    GradeState *self = ARENA_NEW(invocation->arena, GradeState, 1);
    self->grade =
        (LessonGrade){.has_model = arguments.count > 1, .reveals = option_value(invocation, "reveal") != NULL};
    if (!self->grade.has_model && !self->grade.reveals && !option_value(invocation, "answer"))
        return usage_error(invocation, "give a MODEL or an " OPTION("answer") ", as in: %s",
                           invocation->request.command->example);
    Status status = destination_read_without_csv(invocation, &self->destination);
    if (status != STATUS_DONE)
        return status;
    const Lesson *lesson = lesson_read(invocation->arena, arguments.items[0], invocation->diagnostics);
    if (!lesson)
        return STATUS_FAILED;
    self->grade.lesson = lesson;
    if (self->grade.has_model && !lesson->task)
        return usage_error(invocation, "this lesson has no task, so it takes no model");
    if (grade_answers(invocation, &self->grade) != STATUS_DONE)
        return STATUS_USAGE;
    if (self->grade.has_model)
        grading_schedule(invocation->scheduler, lesson, (LoadOptions){arguments.items[1], NULL, invocation->registry},
                         invocation->arena, invocation->diagnostics, &self->grade.task);
    schedule_stage(invocation, deliver_grade, self);
    return STATUS_DONE;
}

static const Option options[] = {
    {"answer", OPTION_SETTING, "NUMBER=ANSWER", "to an exercise: a figure, some arithmetic, or a choice's letter",
     .repeats = true},
    {"reveal", OPTION_FLAG, NULL, "explain every answer and the solution, earned or not"},
    {"format", OPTION_CHOICE, "FORMAT", "table or json (default: table)", .choices = "table json"},
    {0},
};

const Command grade_command = {
    .name = "grade",
    .arguments = "LESSON [MODEL]",
    .summary = "check answers to a lesson's exercises, and a model against its task",
    .details = "What is right is explained, and what is wrong gets a hint. The status is 3 if anything is wrong.",
    .example = "orrery grade doc/course/05-pooling.md task.xml --answer 1=2.8s",
    .option_groups = (const Option *const[]){options, NULL},
    .run = grade,
};
