#include "grading.h"

#include "base/file.h"
#include "breaches.h"
#include "inputs.h"
#include "study/study.h"

#include <math.h>

typedef struct {
    const Task *task;
    Arena *arena;
    StudyOptions options;
    Results *results;
    TaskGrade *grade;
} Grading;

static GoalGrade grade_goal(const TaskGoal *goal, const Results *results, Arena *arena)
{
    Strings kept = {0}, broken = {0};
    for (size_t i = 0; i < goal->rules.count; i++) {
        RuleOutcome outcome = rule_judge(&goal->rules.items[i], results, arena);
        Strings *findings = outcome.holds ? &kept : &broken;
        if (outcome.finding)
            PUSH(arena, *findings, outcome.finding);
    }
    return (GoalGrade){!broken.count, broken.count ? broken : kept};
}

static void grade_goals(void *context)
{
    const Grading *self = context;
    TaskGrade *grade = self->grade;
    grade->is_interrupted = self->results && self->results->partial;
    if (!self->results || grade->is_interrupted)
        return;
    grade->goals = ARENA_NEW(self->arena, GoalGrade, self->task->goals.count);
    grade->is_graded = grade->is_solved = true;
    for (size_t i = 0; i < self->task->goals.count; i++) {
        grade->goals[i] = grade_goal(&self->task->goals.items[i], self->results, self->arena);
        grade->is_solved &= grade->goals[i].is_met;
    }
}

static LoadOptions for_task(LoadOptions options, const Task *task, Arena *arena)
{
    options.method = task->method;
    for (size_t i = 0; i < task->goals.count; i++)
        for (size_t k = 0; k < task->goals.items[i].rules.count; k++)
            if (task->goals.items[i].rules.items[k].subject_text)
                PUSH(arena, options.metric_names, task->goals.items[i].rules.items[k].subject_text);
    return options;
}

static const char *seconds_text(Arena *arena, double seconds)
{
    return isnan(seconds) ? NULL : arena_format(arena, "%ss", number_text(seconds).text);
}

static LoadOptions run_as(LoadOptions options, const Model *start, const Task *task, Arena *arena)
{
    const Graph *graph = &start->graph;
    options.seed = arena_format(arena, "%llu", (unsigned long long)start->seed);
    if (task->method == ORR_TFA)
        options.slot = seconds_text(arena, graph->slot);
    if (!task_frees(task, "stop"))
        options.stop = seconds_text(arena, graph->stop_seconds);
    if (!task_frees(task, "warmup"))
        options.warmup =
            start->auto_warmup ? "auto" : seconds_text(arena, (double)start->warmup / graph->ticks_per_second);
    return options;
}

/* Its warnings are not the student's. NULL after an error. */
static const Model *load_start(const Lesson *lesson, const OrrRegistry *registry, Arena *arena,
                               Diagnostics *diagnostics, Strings *data)
{
    const Task *task = lesson->task;
    if (!lesson_model_inputs(lesson, task->start, registry, arena, diagnostics, data))
        return NULL;
    for (size_t i = 0; i < data->count; i++)
        data->items[i] = path_beside(arena, lesson->path, data->items[i]);
    Diagnostics *messages = diagnostics_in(arena);
    LoadOptions options = for_task(lesson_load_options(arena, task->start, registry), task, arena);
    const Model *start = model_load_into(arena, &options, messages);
    if (!start)
        diagnostics_merge(diagnostics, messages);
    return start;
}

void grading_schedule(Scheduler *scheduler, const Lesson *lesson, LoadOptions work, Arena *arena,
                      Diagnostics *diagnostics, TaskGrade *grade)
{
    *grade = (TaskGrade){0};
    Strings data = {0};
    const Model *start = load_start(lesson, work.registry, arena, diagnostics, &data);
    if (!start)
        return;
    work = run_as(for_task(work, lesson->task, arena), start, lesson->task, arena);
    const Model *model = model_load_into(arena, &work, diagnostics);
    if (!model)
        return;
    grade->breaches = find_breaches(lesson->task, start, data, model, arena);
    grade->is_graded = grade->breaches.count > 0;
    if (grade->is_graded)
        return;
    Grading *self = ARENA_NEW(arena, Grading, 1);
    *self = (Grading){lesson->task, arena, .grade = grade};
    study_schedule(scheduler, model, &self->options, arena, diagnostics, &self->results);
    schedule(scheduler, grade_goals, self);
}
