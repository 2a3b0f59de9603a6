/* The files that stars create. They stay under the output folder, and appear only when the run has succeeded. */
#include "base/file.h"
#include "base/text.h"
#include "kernel/reporting.h"
#include "kernel/run_state.h"

#include <orrery/transfers.h>

static bool leaves_its_folder(const char *name)
{
    return name[0] == '/' || same(name, "..") || starts_with(name, "../") || ends_with(name, "/..") ||
           strstr(name, "/../");
}

/* A symbolic link could lead out of the folder. */
static bool crosses_a_link(Arena *arena, const char *path, size_t folder_length)
{
    for (size_t end = folder_length + 1, length = strlen(path); end <= length; end++)
        if ((path[end] == '/' || !path[end]) && file_status(arena_substring(arena, path, end)).is_link)
            return true;
    return false;
}

static FILE *open_output(void *star, const char *param, const char *path, bool makes_folder)
{
    Region *region = header_of(star)->region;
    Run *run = region->run;
    SCRATCH_DIAGNOSTICS(problem);
    PUSH(&region->arena, run->files, (OutputFile){0});
    OutputFile *file = &run->files.items[run->files.count - 1];
    const char *parent =
        makes_folder ? arena_substring(&region->arena, path, (size_t)(strrchr(path, '/') - path)) : NULL;
    if ((!parent || make_folders(parent, &problem)) && output_open(file, path, &problem))
        return file->stream;
    const Diagnostic *error = first_error(&problem);
    star_fail(star, error->code, param,
              error->place.file ? arena_format(&region->arena, "cannot write '%s': %s", path, error->text)
                                : error->text);
}

FILE *orr_create_file(void *star, const char *param, const char *name)
{
    Region *region = header_of(star)->region;
    Run *run = region->run;
    const char *folder = run->options.output_folder;
    if (region->events)
        orr_fail(star, param, "orr_create_file() belongs in start");
    const char *path = arena_format(&region->arena, "%s/%s", folder ? folder : ".", name);
    if (!*name || leaves_its_folder(name) || (folder && crosses_a_link(&region->arena, path, strlen(folder))))
        orr_fail(star, param,
                 "'%s' is not a file under the output folder; choose the folder with " OPTION("output-dir"), name);
    if (!folder)
        return NULL;
    const Block *owner = map_get(&run->file_owners, name);
    if (owner)
        orr_fail(star, param, "%s writes '%s' too; give each its own name", owner->path, name);
    map_put(&region->arena, &run->file_owners, path + strlen(folder) + 1, (void *)orr_block(star));
    return open_output(star, param, path, true);
}

FILE *orr_transfer_records(void *star)
{
    const RunOptions *options = &run_of(star)->options;
    bool is_wanted = options->output_folder && options->transfer_records;
    return is_wanted ? open_output(star, NULL, options->transfer_records, false) : NULL;
}
