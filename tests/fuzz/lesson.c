/* The input as a lesson. */
#include "lessons/lesson.h"
#include "targets.h"

bool fuzz_lesson(const FuzzInput *input)
{
    /* A link would be followed, on the real disk. */
    if (strstr(input->text, ".xml"))
        return report_error(input->diagnostics, CODE_CANNOT_READ, (Place){0}, "it may link to a model");
    const Lesson *lesson = lesson_parse(input->arena, input->text, "input", input->diagnostics);
    for (size_t i = 0; lesson && i < lesson->exercises.count; i++) {
        const Exercise *exercise = &lesson->exercises.items[i];
        AnswerVerdict verdict = exercise_grade(exercise, exercise->answer, input->arena).verdict;
        promise(verdict == ANSWER_RIGHT || !exercise->choices.count);
    }
    promise(!lesson || !lesson->task || (lesson->task->start.text && lesson->task->solution.text));
    return lesson != NULL;
}
