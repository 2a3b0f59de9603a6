#include "lesson.h"

#include "base/file.h"
#include "lessons/inputs.h"

static void texts_field(Writer *writer, const char *key, Strings texts)
{
    open_list(writer, key, 0);
    for (size_t i = 0; i < texts.count; i++)
        text_field(writer, NULL, texts.items[i]);
    close_nested(writer);
}

/* Its further lines stand under its first. Nothing for NULL. */
static void write_hanging(Writer *writer, const char *lead, const char *text)
{
    Passage lines = text ? passage_of(writer_arena(writer), text) : (Passage){0};
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = lines.items[i].text;
        write_sentence(writer, "%*s%s\n", *line ? (int)strlen(lead) : 0, i ? "" : lead, line);
    }
}

static const char *numbered_lead(Writer *writer, size_t index)
{
    return arena_format(writer_arena(writer), "  %zu. ", index + 1);
}

/* ---- The lesson ---- */

static void write_question(Writer *writer, const Exercise *exercise, size_t index)
{
    open_object(writer, NULL, 0);
    text_field(writer, "question", exercise->question);
    write_hanging(writer, numbered_lead(writer, index), exercise->question);
    open_list(writer, "choices", 0);
    for (size_t i = 0; i < exercise->choices.count; i++) {
        KeyedText choice = exercise->choices.items[i];
        open_object(writer, NULL, 0);
        text_field(writer, "letter", choice.key);
        text_field(writer, "text", choice.text);
        close_nested(writer);
        write_hanging(writer, arena_format(writer_arena(writer), "     (%s) ", choice.key), choice.text);
    }
    close_nested(writer);
    close_nested(writer);
}

static void write_model(Writer *writer, const char *key, const char *name, const char *text, Strings inputs)
{
    open_object(writer, key, 0);
    text_field(writer, "main", name);
    text_field(writer, "text", text);
    texts_field(writer, "reads", inputs);
    close_nested(writer);
}

static void write_task(Writer *writer, const LessonOutline *outline)
{
    const Task *task = outline->lesson->task;
    open_object(writer, "task", 2);
    text_field(writer, "text", task->text);
    write_sentence(writer, "\nTask\n");
    write_hanging(writer, "  ", task->text);
    write_sentence(writer, "\n");
    open_list(writer, "goals", 0);
    for (size_t i = 0; i < task->goals.count; i++) {
        text_field(writer, NULL, task->goals.items[i].text);
        write_hanging(writer, numbered_lead(writer, i), task->goals.items[i].text);
    }
    close_nested(writer);
    const char *origin = name_in_lesson(outline->lesson, task->start.place.file);
    write_model(writer, "start", path_beside(writer_arena(writer), origin, "task.xml"), task->start.text,
                outline->start_inputs);
    close_nested(writer);
}

void write_lesson(Writer *writer, const void *content)
{
    const LessonOutline *outline = content;
    const Lesson *lesson = outline->lesson;
    text_field(writer, "title", lesson->title);
    text_field(writer, "text", lesson->text);
    if (lesson->model.text)
        write_model(writer, "model", name_in_lesson(lesson, lesson->model.place.file), lesson->model.text,
                    outline->model_inputs);
    text_field(writer, "exercises_text", lesson->exercises_text);
    write_sentence(writer, "%s\n%s", lesson->title, lesson->exercises.count ? "\nExercises\n" : "");
    open_list(writer, "exercises", 2);
    for (size_t i = 0; i < lesson->exercises.count; i++)
        write_question(writer, &lesson->exercises.items[i], i);
    close_nested(writer);
    if (lesson->task)
        write_task(writer, outline);
    text_field(writer, "closing", lesson->closing);
    flag_field(writer, "verified", outline->is_verified);
    if (outline->is_verified)
        write_sentence(writer, "\nThe lesson is sound%s.\n",
                       lesson->task ? ": its starting model fails the task, and its solution passes" : "");
    if (outline->written)
        write_sentence(writer, "\nWrote the starting model to %s\n", outline->written);
    for (size_t i = 0; outline->written && i < outline->start_inputs.count; i++)
        write_sentence(writer, "  It needs the lesson's %s\n", outline->start_inputs.items[i]);
}

/* ---- The grade ---- */

bool lesson_grade_passes(const LessonGrade *grade)
{
    bool passes = !grade->has_model || grade->task.is_solved;
    for (size_t i = 0; i < grade->lesson->exercises.count; i++)
        passes &= grade->answers[i].verdict == ANSWER_RIGHT || grade->answers[i].verdict == ANSWER_MISSING;
    return passes;
}

static void write_hint(Writer *writer, const char *lead, const char *hint)
{
    text_field(writer, "hint", hint);
    write_hanging(writer, lead, hint);
}

static void write_answer(Writer *writer, const LessonGrade *grade, size_t index)
{
    static const char *const verdicts[] = {"missing", "unreadable", "wrong", "right"};
    AnswerGrade answer = grade->answers[index];
    const char *explanation =
        grade->reveals || answer.verdict == ANSWER_RIGHT ? grade->lesson->exercises.items[index].explanation : NULL;
    open_object(writer, NULL, 0);
    text_field(writer, "verdict", verdicts[answer.verdict]);
    text_field(writer, "remark", answer.remark);
    if (answer.verdict != ANSWER_MISSING || explanation)
        write_sentence(writer, "\nExercise %zu: %s.%s%s\n", index + 1, verdicts[answer.verdict],
                       answer.remark ? " " : "", answer.remark ? answer.remark : "");
    write_hint(writer, "  Hint: ", answer.hint);
    text_field(writer, "explanation", explanation);
    write_hanging(writer, "  ", explanation);
    close_nested(writer);
}

static void write_goal(Writer *writer, const TaskGoal *goal, const GoalGrade *grade, size_t index)
{
    open_object(writer, NULL, 0);
    flag_field(writer, "met", grade->is_met);
    texts_field(writer, "findings", grade->findings);
    write_sentence(writer, "%s%s", numbered_lead(writer, index), grade->is_met ? "met" : "not met");
    for (size_t i = 0; i < grade->findings.count; i++)
        write_sentence(writer, "%s %s", i ? ";" : ":", grade->findings.items[i]);
    write_sentence(writer, "\n");
    write_hint(writer, "     Hint: ", grade->is_met ? NULL : goal->hint);
    close_nested(writer);
}

static void write_task_grade(Writer *writer, const LessonGrade *self)
{
    const Task *task = self->lesson->task;
    const TaskGrade *grade = &self->task;
    open_object(writer, "task", 2);
    flag_field(writer, "solved", grade->is_solved);
    write_sentence(writer, "\nTask: %s.\n", grade->is_solved ? "solved" : self->has_model ? "not solved" : "missing");
    texts_field(writer, "breaches", grade->breaches);
    for (size_t i = 0; i < grade->breaches.count; i++)
        write_sentence(writer, "  Not allowed: %s\n", grade->breaches.items[i]);
    open_list(writer, "goals", 4);
    for (size_t i = 0; grade->goals && i < task->goals.count; i++)
        write_goal(writer, &task->goals.items[i], &grade->goals[i], i);
    close_nested(writer);
    const char *explanation = self->reveals || grade->is_solved ? task->explanation : NULL;
    text_field(writer, "explanation", explanation);
    text_field(writer, "solution", explanation ? task->solution.text : NULL);
    write_sentence(writer, "%s", explanation ? "\n" : "");
    write_hanging(writer, "  ", explanation);
    close_nested(writer);
}

void write_lesson_grade(Writer *writer, const void *content)
{
    const LessonGrade *grade = content;
    text_field(writer, "title", grade->lesson->title);
    write_sentence(writer, "%s\n", grade->lesson->title);
    flag_field(writer, "passed", lesson_grade_passes(grade));
    open_list(writer, "exercises", 2);
    for (size_t i = 0; i < grade->lesson->exercises.count; i++)
        write_answer(writer, grade, i);
    close_nested(writer);
    if (grade->has_model || (grade->reveals && grade->lesson->task))
        write_task_grade(writer, grade);
}
