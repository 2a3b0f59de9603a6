/* orrery lesson: reads a lesson, gives out its starting model, or verifies it for its author. */
#include "documents/lesson.h"
#include "lessons/inputs.h"
#include "operations/destination.h"

typedef struct {
    Destination destination;
    LessonOutline outline;
    TaskGrade start, solution;
    Diagnostics *start_messages;
} LessonState;

static void report_failings(const Task *task, const TaskGrade *grade, Diagnostics *diagnostics)
{
    for (size_t i = 0; i < grade->breaches.count; i++)
        report_error(diagnostics, CODE_BAD_LESSON, task->place, "the solution does more than the task allows: %s",
                     grade->breaches.items[i]);
    for (size_t i = 0; grade->goals && i < task->goals.count; i++)
        if (!grade->goals[i].is_met)
            report_error(diagnostics, CODE_BAD_LESSON, task->place, "the solution misses goal %zu: %s", i + 1,
                         grade->goals[i].findings.items[0]);
}

static Status judge_verification(Invocation *invocation, void *state)
{
    const LessonState *self = state;
    const Task *task = self->outline.lesson->task;
    escape_if_out_of_memory(self->start_messages);
    if (self->start.is_interrupted || self->solution.is_interrupted)
        return STATUS_INTERRUPTED;
    if (self->start.is_solved)
        report_error(invocation->diagnostics, CODE_BAD_LESSON, task->place,
                     "the starting model meets every goal already");
    report_failings(task, &self->solution, invocation->diagnostics);
    return self->solution.is_solved && !self->start.is_solved ? STATUS_DONE : STATUS_FAILED;
}

/* The starting model may warn, or even fail in its run: that can be what is to be repaired. */
static void schedule_verification(Invocation *invocation, LessonState *self)
{
    Arena *arena = invocation->arena;
    const Lesson *lesson = self->outline.lesson;
    self->start_messages = diagnostics_in(arena);
    grading_schedule(invocation->scheduler, lesson,
                     lesson_load_options(arena, lesson->task->start, invocation->registry), arena, self->start_messages,
                     &self->start);
    grading_schedule(invocation->scheduler, lesson,
                     lesson_load_options(arena, lesson->task->solution, invocation->registry), arena,
                     invocation->diagnostics, &self->solution);
    schedule_stage(invocation, judge_verification, self);
}

static bool write_start(Invocation *invocation, const Lesson *lesson, const char *path)
{
    if (!lesson->task)
        return report_error(invocation->diagnostics, CODE_BAD_LESSON, (Place){lesson->path},
                            "this lesson has no task, and so no starting model");
    if (!invocation->request.output_files && file_status(path).kind == FILE_REGULAR)
        return report_error(invocation->diagnostics, CODE_WOULD_OVERWRITE, (Place){path},
                            "this exists already, and may be your work; choose another name");
    return write_output(invocation, path, lesson->task->start.text, strlen(lesson->task->start.text));
}

static Status deliver_outline(Invocation *invocation, void *state)
{
    LessonState *self = state;
    if (self->outline.written && !write_start(invocation, self->outline.lesson, self->outline.written))
        return STATUS_FAILED;
    return deliver_document(invocation, self->destination, (Document){write_lesson, &self->outline}, STATUS_DONE);
}

static Status outline_lesson(Invocation *invocation)
{
    Arena *arena = invocation->arena;
    Diagnostics *diagnostics = invocation->diagnostics;
    LessonState *self = ARENA_NEW(arena, LessonState, 1);
    Status status = destination_read_without_csv(invocation, &self->destination);
    if (status != STATUS_DONE)
        return status;
    const Lesson *lesson = lesson_read(arena, invocation->request.arguments.items[0], diagnostics);
    LessonOutline *outline = &self->outline;
    *outline = (LessonOutline){lesson, .written = option_value(invocation, "output"),
                               .is_verified = option_value(invocation, "verify") != NULL};
    if (!lesson ||
        !lesson_model_inputs(lesson, lesson->model, invocation->registry, arena, diagnostics, &outline->model_inputs) ||
        (lesson->task && !lesson_model_inputs(lesson, lesson->task->start, invocation->registry, arena, diagnostics,
                                              &outline->start_inputs)))
        return STATUS_FAILED;
    if (outline->is_verified && lesson->task)
        schedule_verification(invocation, self);
    schedule_stage(invocation, deliver_outline, self);
    return STATUS_DONE;
}

static const Option options[] = {
    {"output", OPTION_PATH, "FILE", "write the task's starting model to a new file", .letter = "-o"},
    {"verify", OPTION_FLAG, NULL, "for its author: make sure that the starting model fails, and the solution passes"},
    {"format", OPTION_CHOICE, "FORMAT", "table or json (default: table)", .choices = "table json"},
    {0},
};

const Command lesson_command = {
    .name = "lesson",
    .arguments = "LESSON",
    .summary = "give a lesson's exercises, its task and the model to start from",
    .details = "A lesson is a file of Markdown. 'orrery grade' checks the answers, and the finished model.",
    .example = "orrery lesson doc/course/05-pooling.md -o task.xml",
    .option_groups = (const Option *const[]){options, NULL},
    .run = outline_lesson,
};
