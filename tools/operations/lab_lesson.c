#include "lab_lesson.h"

#include "base/file.h"
#include "documents/memory_stream.h"
#include "lessons/inputs.h"

#include <errno.h>

static bool is_picture(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot && word_index("svg png jpg jpeg gif webp SVG PNG JPG JPEG", dot + 1) >= 0;
}

/* The lesson's own name comes first. */
static bool list_files(const Lesson *lesson, const Invocation *invocation, Arena *arena, Strings *names)
{
    PUSH(arena, *names, name_in_lesson(lesson, lesson->path));
    for (size_t i = 0; i < lesson->links.count; i++)
        if (is_picture(lesson->links.items[i]))
            PUSH(arena, *names, lesson->links.items[i]);
    if (lesson->model.text)
        PUSH(arena, *names, name_in_lesson(lesson, lesson->model.place.file));
    const LessonModel none = {0}, models[] = {lesson->model, lesson->task ? lesson->task->start : none,
                                              lesson->task ? lesson->task->solution : none};
    for (size_t i = 0; i < COUNT_OF(models); i++)
        if (!lesson_model_inputs(lesson, models[i], invocation->registry, arena, invocation->diagnostics, names))
            return false;
    return true;
}

/* Enough folders that no name leads out of the lab. */
static const char *folder_for(Strings names, Arena *arena)
{
    Text folder = {arena};
    size_t depth = 0;
    for (size_t i = 0; i < names.count; i++) {
        size_t level = 0;
        for (const char *at = names.items[i]; (at = strstr(at, "../")); at++)
            if (level++ == depth) {
                text_add(&folder, "lesson/");
                depth++;
            }
    }
    return text_string(&folder);
}

static bool pack_file(FileSystem *files, const char *path, const char *name, Place named_at, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    Text bytes = {&scratch};
    if (files->status(files, name).kind == FILE_REGULAR)
        return true;
    if (!read_file(&bytes, path, named_at, diagnostics))
        return false;
    if (memory_files_give(files, name, text_string(&bytes), bytes.count))
        return true;
    if (errno == ENOMEM)
        escape(ESCAPE_OUT_OF_MEMORY);
    return report_unwritable(name, diagnostics);
}

bool lab_add_lesson(Lab *lab, const char *path, const Invocation *invocation)
{
    SCRATCH_ARENA(scratch);
    const Lesson *lesson = lesson_read(&scratch, path, invocation->diagnostics);
    Strings names = {0};
    if (!lesson || !list_files(lesson, invocation, &scratch, &names))
        return false;
    const char *folder = folder_for(names, &scratch);
    LabModel packed = {arena_format(invocation->arena, "%s%s", folder, names.items[0]),
                       memory_files_in(invocation->arena, NULL)};
    for (size_t i = 0; i < names.count; i++) {
        if (*names.items[i] == '/')
            return report_error(invocation->diagnostics, CODE_BAD_NAME, (Place){path},
                                "the lesson reads %s by its full path, which another computer lacks; name it from the "
                                "lesson's folder",
                                names.items[i]);
        if (!pack_file(packed.files, path_beside(&scratch, path, names.items[i]),
                       arena_format(&scratch, "%s%s", folder, names.items[i]), (Place){path}, invocation->diagnostics))
            return false;
    }
    PUSH(invocation->arena, *lab, packed);
    return true;
}
