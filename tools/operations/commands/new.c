/* orrery new: writes a plug-in, a machine or a model to start from. The texts are in ../templates. */
#include "operations/options.h"

#include "base/file.h"
#include "documents/utf8.h"
#include "model/library.h"

#include <ctype.h>

static const char star_source[] = {
#include "star.c.inc"
};
static const char star_build[] = {
#include "star.cmake.inc"
};
static const char star_example[] = {
#include "star_example.xml.inc"
};
static const char star_test[] = {
#include "star_test.c.inc"
};
static const char universe[] = {
#include "universe.xml.inc"
};
static const char machine[] = {
#include "machine.xml.inc"
};

typedef struct {
    const char *name, *text;
} Template;

static const char *replaced(Arena *arena, const char *text, const char *mark, const char *replacement)
{
    Text result = {arena};
    for (const char *at = NULL; (at = strstr(text, mark)); text = at + strlen(mark)) {
        text_append(&result, text, (size_t)(at - text));
        text_add(&result, replacement);
    }
    text_add(&result, text);
    return text_string(&result);
}

/* Writes none unless all are new. */
static bool write_templates(Invocation *invocation, const Template *templates, size_t count, const char *folder,
                            const char *name)
{
    Arena *arena = invocation->arena;
    Strings paths = {0};
    for (size_t i = 0; i < count; i++) {
        const char *file = replaced(arena, templates[i].name, "@NAME@", name);
        const char *path = folder ? arena_format(arena, "%s/%s", folder, file) : file;
        FileStatus status = file_status(path);
        if (status.kind != FILE_ABSENT || status.is_link)
            return report_error(invocation->diagnostics, CODE_WOULD_OVERWRITE, (Place){path},
                                "this exists already, so nothing was written; choose another name, or %s DIR",
                                output_option(invocation));
        PUSH(arena, paths, path);
    }
    bool written = !folder || make_folders(folder, invocation->diagnostics);
    for (size_t i = 0; written && i < count; i++) {
        const char *text = replaced(arena, replaced(arena, templates[i].text, "@NAME@", name), "@PREFIX@",
                                    invocation->prefix ? invocation->prefix : "");
        written = write_file(paths.items[i], text, strlen(text), invocation->diagnostics);
    }
    return written;
}

static Status check_name_is_free(Invocation *invocation, const char *name)
{
    Library library = {invocation->arena, NULL, library_default_folders(invocation->arena), invocation->registry};
    if (registry_star(invocation->registry, name) || library_find(&library, name))
        return usage_error(invocation, "there is a block named '%s' already; choose another name", name);
    return STATUS_DONE;
}

static Status new_star(Invocation *invocation, const char *name, const char *folder)
{
    static const Template templates[] = {{"@NAME@.c", star_source},
                                         {"CMakeLists.txt", star_build},
                                         {"example.xml", star_example},
                                         {"test.c", star_test}};
    if (!name || !is_identifier(name) || !isupper((unsigned char)*name))
        return usage_error(invocation,
                           "a star needs a name of letters and digits that starts with a capital, as in: %s",
                           invocation->request.command->example);
    if (check_name_is_free(invocation, name) != STATUS_DONE)
        return STATUS_USAGE;
    folder = folder ? folder : name;
    if (!write_templates(invocation, templates, COUNT_OF(templates), folder, name))
        return STATUS_FAILED;
    if (!option_value(invocation, "quiet"))
        fprintf(console_out(invocation),
                "Wrote the star %s/%s.c, with an example and a test. In that folder:\n"
                "  cmake -S . -B build && cmake --build build\n"
                "  ctest --test-dir build --output-on-failure\n"
                "  orrery run example.xml --plugin build/%s.so\n",
                utf8_mended(invocation->arena, folder), name, name);
    return STATUS_DONE;
}

static Status new_universe(Invocation *invocation, const char *name, const char *folder)
{
    Arena *arena = invocation->arena;
    name = name ? name : "model";
    if (ends_with(name, ".xml"))
        name = arena_substring(arena, name, strlen(name) - strlen(".xml"));
    if (!is_identifier(replaced(arena, name, "-", "_")))
        return usage_error(invocation, "'%s' cannot name a universe; use letters, digits, - and _, and %s for a folder",
                           name, output_option(invocation));
    if (!write_templates(invocation, &(Template){"@NAME@.xml", universe}, 1, folder, name))
        return STATUS_FAILED;
    if (!option_value(invocation, "quiet"))
        fprintf(console_out(invocation), "Wrote a model to start from. Try:\n  orrery run %s%s%s.xml\n",
                folder ? utf8_mended(arena, folder) : "", folder ? "/" : "", name);
    return STATUS_DONE;
}

static Status new_machine(Invocation *invocation, const char *name, const char *folder)
{
    if (!name || !is_identifier(name))
        return usage_error(invocation,
                           "a machine needs a name of letters, digits and _, as in: orrery new machine gate");
    if (check_name_is_free(invocation, name) != STATUS_DONE)
        return STATUS_USAGE;
    if (!write_templates(invocation, &(Template){"@NAME@.xml", machine}, 1, folder, name))
        return STATUS_FAILED;
    if (!option_value(invocation, "quiet"))
        fprintf(
            console_out(invocation),
            "Wrote a machine, which a model beside it uses as class=\"%s\". Try:\n  orrery dot %s%s%s.xml -o %s.svg\n",
            name, folder ? utf8_mended(invocation->arena, folder) : "", folder ? "/" : "", name, name);
    return STATUS_DONE;
}

static Status create(Invocation *invocation)
{
    const char *kind = invocation->request.arguments.items[0], *folder = option_value(invocation, "output");
    const char *name = invocation->request.arguments.count > 1 ? invocation->request.arguments.items[1] : NULL;
    if (same(kind, "star"))
        return new_star(invocation, name, folder);
    if (same(kind, "universe"))
        return new_universe(invocation, name, folder);
    if (same(kind, "machine"))
        return new_machine(invocation, name, folder);
    return usage_error(invocation, "KIND is star, machine or universe, not '%s'", kind);
}

static const Option options[] = {
    {"output", OPTION_PATH, "DIR",
     "the folder to write into (default: NAME for a star, otherwise the working directory)", .letter = "-o"},
    {0},
};

const Command new_command = {
    .name = "new",
    .arguments = "KIND [NAME]",
    .summary = "write a star, a machine or a universe to start from",
    .details =
        "KIND is star, for a plug-in with its CMake file, example and test, or machine or universe, for NAME.xml.\n"
        "No file is ever overwritten.",
    .example = "orrery new star Thinner",
    .option_groups = (const Option *const[]){options, NULL},
    .run = create,
};
