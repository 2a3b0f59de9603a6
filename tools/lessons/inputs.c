#include "inputs.h"

#include "base/file.h"
#include "base/ledger.h"
#include "study/study.h"

const char *name_in_lesson(const Lesson *lesson, const char *path)
{
    const char *slash = strrchr(lesson->path, '/');
    size_t folder = slash ? (size_t)(slash + 1 - lesson->path) : 0;
    return strncmp(path, lesson->path, folder) == 0 ? path + folder : path;
}

typedef struct {
    const Lesson *lesson;
    LoadOptions options;
    Arena *arena;
    Diagnostics *messages;
    Strings *names;
} InputSearch;

static void note_inputs(void *context)
{
    const InputSearch *self = context;
    SCRATCH_ARENA(scratch);
    const Model *model = model_load_into(&scratch, &self->options, self->messages);
    if (model)
        study_catalog(model, &scratch, self->messages);
    const char *path = NULL;
    for (size_t i = 0; (path = ledger_input(i)); i++)
        if (!same(path, self->options.path) && file_status(path).kind == FILE_REGULAR)
            PUSH(self->arena, *self->names, arena_string(self->arena, name_in_lesson(self->lesson, path)));
}

/* Warnings are left out: a model that is to be repaired may well have some. */
bool lesson_model_inputs(const Lesson *lesson, LessonModel model, const OrrRegistry *registry, Arena *arena,
                         Diagnostics *diagnostics, Strings *names)
{
    if (!model.text)
        return true;
    InputSearch search = {lesson, lesson_load_options(arena, model, registry), arena, diagnostics_in(arena), names};
    Host own = *host();
    own.files = ledger_create(arena, own.files);
    if (host_run(&own, note_inputs, &search) != ESCAPE_NONE)
        escape(ESCAPE_OUT_OF_MEMORY);
    if (search.messages->errors)
        diagnostics_merge(diagnostics, search.messages);
    return !search.messages->errors;
}
