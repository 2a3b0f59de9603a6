#include "lesson.h"

#include "base/file.h"
#include "patch.h"

enum { MOST_LESSON_BYTES = 1 << 20 };

typedef enum { FOLD_HINTS, FOLD_ANSWERS, FOLD_START, FOLD_SOLUTION, FOLD_KINDS } FoldKind;
static const char *const fold_names[] = {"Hints", "Answers", "Starting model", "Solution"};

/* The exercises or the task: what is in sight, and what each <details> folds away. */
typedef struct {
    unsigned line; /* of its heading; 0 if there is none */
    Passage body, folds[FOLD_KINDS];
} LessonSection;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Lesson *lesson;
    Passage text, closing;
    LessonSection exercises, task;
} LessonReader;

static Place place_at(const LessonReader *self, unsigned line)
{
    return (Place){self->lesson->path, line};
}

/* ---- Sections ---- */

static const char *words_of(const LessonReader *self, const MarkdownLine *line)
{
    return line->kind == LINE_PROSE ? trimmed(self->arena, line->text, strlen(line->text)) : "";
}

/* NULL after an error. */
static Passage *fold_named(LessonReader *self, LessonSection *section, const char *summary, unsigned line)
{
    bool is_task = section == &self->task;
    for (FoldKind kind = 0; kind < FOLD_KINDS; kind++) {
        bool belongs = kind == FOLD_HINTS || is_task == (kind != FOLD_ANSWERS);
        if (belongs && !section->folds[kind].count &&
            ends_with(summary, arena_format(self->arena, "<summary>%s</summary>", fold_names[kind])))
            return &section->folds[kind];
    }
    report_error(self->diagnostics, CODE_BAD_LESSON, place_at(self, line),
                 "here <details> is followed by a line with <summary>NAME</summary>, once for each of %s",
                 is_task ? "Starting model, Hints and Solution" : "Hints and Answers");
    return NULL;
}

/* Leaves `*at` on the line of </details>. */
static bool read_fold(LessonReader *self, LessonSection *section, Passage all, size_t *at)
{
    unsigned opening = all.items[*at].number;
    if (same(words_of(self, &all.items[*at]), "<details>") && *at + 1 < all.count)
        ++*at;
    Passage *fold = fold_named(self, section, words_of(self, &all.items[*at]), opening);
    while (fold && ++*at < all.count) {
        const char *words = words_of(self, &all.items[*at]);
        if (same(words, "</details>"))
            return true;
        if (starts_with(words, "<details"))
            break;
        PUSH(self->arena, *fold, all.items[*at]);
    }
    return fold &&
           report_error(self->diagnostics, CODE_BAD_LESSON, place_at(self, opening), "this <details> is never closed");
}

static bool split_into_sections(LessonReader *self, Passage all)
{
    LessonSection *section = NULL;
    Passage *open = &self->text;
    for (size_t at = 0; at < all.count; at++) {
        MarkdownLine line = all.items[at];
        const char *words = words_of(self, &line);
        if (!self->lesson->title && starts_with(line.text, "# ") && *words) {
            self->lesson->title = words + strspn(words, "# ");
        } else if (same(words, "## Exercises") || same(words, "## Task")) {
            section = same(words, "## Task") ? &self->task : &self->exercises;
            if (section->line)
                return report_error(self->diagnostics, CODE_BAD_LESSON, place_at(self, line.number),
                                    "a lesson has one '%s', and that is at line %u", words, section->line);
            section->line = line.number;
            open = &section->body;
        } else if (section && starts_with(words, "<details")) {
            if (!read_fold(self, section, all, &at))
                return false;
            open = &self->closing;
        } else {
            if (section && starts_with(words, "## ")) {
                section = NULL;
                open = &self->closing;
            }
            PUSH(self->arena, *open, line);
        }
    }
    return true;
}

/* By number, from 1 to `count`; a passage is empty where the list has no such item. NULL after an error. */
static Passage *items_by_number(const LessonReader *self, Passage fold, size_t count)
{
    ListItems items = take_numbered_items(self->arena, &fold);
    Passage *passages = ARENA_NEW(self->arena, Passage, count + 1);
    for (const ListItem *item = items.items; items.count && item < items.items + items.count; item++) {
        if (item->number < 1 || item->number > count || passages[item->number].count) {
            report_error(self->diagnostics, CODE_BAD_LESSON, place_at(self, item->passage.items[0].number),
                         "this is number %lu, but the list that it belongs to needs each of 1 to %zu at most once",
                         item->number, count);
            return NULL;
        }
        passages[item->number] = item->passage;
    }
    return passages;
}

static bool read_exercises(LessonReader *self)
{
    LessonSection *section = &self->exercises;
    ListItems questions = take_numbered_items(self->arena, &section->body);
    const Passage *hints = items_by_number(self, section->folds[FOLD_HINTS], questions.count),
                  *answers = items_by_number(self, section->folds[FOLD_ANSWERS], questions.count);
    self->lesson->exercises_text = passage_text(self->arena, section->body);
    bool are_sound = hints && answers;
    for (size_t i = 0; hints && answers && i < questions.count; i++) {
        Exercise exercise;
        are_sound &=
            exercise_read(&exercise, (ExerciseSource){questions.items[i].passage, hints[i + 1], answers[i + 1]},
                          self->lesson->path, self->arena, self->diagnostics);
        PUSH(self->arena, self->lesson->exercises, exercise);
    }
    return are_sound;
}

/* ---- Models ---- */

static bool read_linked_model(LessonReader *self)
{
    Strings links = linked_files(self->arena, self->text);
    for (size_t i = 0; i < links.count; i++) {
        if (!ends_with(links.items[i], ".xml"))
            continue;
        const char *path = path_beside(self->arena, self->lesson->path, links.items[i]);
        self->lesson->model =
            (LessonModel){read_text_file(self->arena, path, place_at(self, 0), self->diagnostics), {path, 1}};
        return self->lesson->model.text != NULL;
    }
    return true;
}

/* A fence of XML, or one with its difference from `base`. */
static bool read_model(const LessonReader *self, FoldKind kind, LessonModel base, LessonModel *model)
{
    Passage diff = fenced_code(self->arena, self->task.folds[kind], "diff"),
            whole = fenced_code(self->arena, self->task.folds[kind], "xml");
    if (diff.count && base.text)
        *model =
            (LessonModel){patched(self->arena, base.text, diff, self->lesson->path, self->diagnostics), base.place};
    else if (whole.count)
        *model = (LessonModel){arena_format(self->arena, "%s\n", passage_text(self->arena, whole)),
                               place_at(self, whole.items[0].number)};
    else if (kind == FOLD_START && base.text && !self->task.folds[kind].count)
        *model = base;
    else
        report_error(self->diagnostics, CODE_BAD_LESSON, place_at(self, self->task.line),
                     "the task needs <details> with <summary>%s</summary>, and in it a fence of xml%s",
                     fold_names[kind], base.text ? " or diff" : "");
    return model->text != NULL;
}

LoadOptions lesson_load_options(Arena *arena, LessonModel model, const OrrRegistry *registry)
{
    Text text = {arena};
    for (unsigned line = 1; line < model.place.line && !starts_with(model.text, "<?"); line++)
        text_add(&text, "\n");
    text_add(&text, model.text);
    return (LoadOptions){model.place.file, text_string(&text), registry};
}

/* ---- The task ---- */

/* The code in each sentence that begins with these words. */
static Strings terms_after(Arena *arena, const char *text, const char *words)
{
    Strings terms = {0};
    while ((text = strstr(text, words))) {
        const char *start = text;
        for (bool is_code = false; *text && (is_code || (*text != '.' && !starts_with(text, "\n\n"))); text++)
            is_code ^= *text == '`';
        Strings spans = code_spans(arena, arena_substring(arena, start, (size_t)(text - start)));
        for (size_t i = 0; i < spans.count; i++)
            PUSH(arena, terms, spans.items[i]);
    }
    return terms;
}

static bool read_terms(const LessonReader *self, Task *task)
{
    char *text = arena_string(self->arena, task->text);
    for (char *at = text; (at = strchr(at, '\n')); at += strspn(at, "\n"))
        if (at[1] != '\n')
            *at = ' ';
    task->may_change = terms_after(self->arena, text, "You may change");
    task->may_add = terms_after(self->arena, text, "You may add");
    task->may_remove = terms_after(self->arena, text, "You may remove");
    Strings methods = terms_after(self->arena, text, "It is checked by");
    if (methods.count && !method_parse(methods.items[0], &task->method))
        return report_error(self->diagnostics, CODE_BAD_LESSON, task->place,
                            "a task is checked by simulation, analytic or tfa, not '%s'", methods.items[0]);
    return task->may_change.count || task->may_add.count || task->may_remove.count ||
           report_error(self->diagnostics, CODE_BAD_LESSON, task->place,
                        "the task lets the student do nothing; add a sentence such as \"You may change "
                        "`desk.servers`.\" or \"You may add `Branch`.\"");
}

static bool read_goal(const LessonReader *self, Passage item, Passage hint, TaskGoal *goal)
{
    Place place = place_at(self, item.items[0].number);
    *goal = (TaskGoal){passage_text(self->arena, item), hint.count ? passage_text(self->arena, hint) : NULL};
    Strings spans = code_spans(self->arena, goal->text);
    for (size_t i = 0; i < spans.count; i++) {
        Rule rule;
        if (!looks_like_rule(spans.items[i]))
            continue;
        if (!rule_parse(&rule, spans.items[i], place, self->arena, self->diagnostics))
            return false;
        PUSH(self->arena, goal->rules, rule);
    }
    return goal->rules.count || report_error(self->diagnostics, CODE_BAD_LESSON, place,
                                             "this goal has no rule to check, such as `desk.wait <= 1s`");
}

static bool read_task(LessonReader *self)
{
    Task *task = self->lesson->task = ARENA_NEW(self->arena, Task, 1);
    ListItems goals = take_numbered_items(self->arena, &self->task.body);
    *task = (Task){place_at(self, self->task.line), passage_text(self->arena, self->task.body),
                   passage_text(self->arena, self->task.folds[FOLD_SOLUTION]), .method = ORR_SIMULATION};
    if (!goals.count)
        return report_error(self->diagnostics, CODE_BAD_LESSON, task->place, "the task needs a numbered list of goals");
    const Passage *hints = items_by_number(self, self->task.folds[FOLD_HINTS], goals.count);
    bool is_sound = read_terms(self, task) && hints;
    for (size_t i = 0; hints && i < goals.count; i++) {
        TaskGoal goal;
        is_sound &= read_goal(self, goals.items[i].passage, hints[i + 1], &goal);
        PUSH(self->arena, task->goals, goal);
    }
    return read_model(self, FOLD_START, self->lesson->model, &task->start) &&
           read_model(self, FOLD_SOLUTION, task->start, &task->solution) && is_sound;
}

const Lesson *lesson_parse(Arena *arena, const char *text, const char *path, Diagnostics *diagnostics)
{
    if (strlen(text) > MOST_LESSON_BYTES) {
        report_error(diagnostics, CODE_OVER_LIMIT, (Place){path}, "a lesson may have %d bytes", MOST_LESSON_BYTES);
        return NULL;
    }
    Lesson *lesson = ARENA_NEW(arena, Lesson, 1);
    LessonReader self = {arena, diagnostics, lesson};
    Passage all = passage_of(arena, text);
    *lesson = (Lesson){path, .links = linked_files(arena, all)};
    if (!split_into_sections(&self, all))
        return NULL;
    if (!lesson->title || (!self.exercises.line && !self.task.line)) {
        report_error(diagnostics, CODE_BAD_LESSON, (Place){path, 1},
                     "a lesson has a title after '# ', and a section '## Exercises' or '## Task'");
        return NULL;
    }
    lesson->text = passage_text(arena, self.text);
    lesson->closing = passage_text(arena, self.closing);
    bool is_sound = read_exercises(&self);
    return read_linked_model(&self) && (!self.task.line || read_task(&self)) && is_sound ? lesson : NULL;
}

const Lesson *lesson_read(Arena *arena, const char *path, Diagnostics *diagnostics)
{
    const char *text = read_text_file(arena, path, (Place){0}, diagnostics);
    return text ? lesson_parse(arena, text, path, diagnostics) : NULL;
}
