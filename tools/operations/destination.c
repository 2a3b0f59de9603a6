#include "destination.h"

#include <strings.h>
#include <sys/stat.h>

const Option destination_options[] = {
    {"--format", "FORMAT", "table, json or csv (default: by the extension of -o, or else table)"},
    {"--output", "FILE", "write the results to a file", .letter = "-o"},
    {0},
};

const Option show_options[] = {
    {"--show", "GLOB", "give only these metrics, inner ones included: 'desk.*', '*.loss'", .repeats = true},
    {0},
};

static bool is_among(const struct stat *file, Strings paths)
{
    struct stat other;
    for (size_t i = 0; i < paths.count; i++)
        if (stat(paths.items[i], &other) == 0 && other.st_dev == file->st_dev && other.st_ino == file->st_ino)
            return true;
    return false;
}

bool check_output_path(Invocation *invocation, const char *path)
{
    struct stat file;
    bool exists = stat(path, &file) == 0;
    /* Opening a pipe just to try it would end its reader's input. */
    if (exists && !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode))
        return true;
    if (exists && (is_among(&file, invocation->operands) || is_among(&file, option_values(invocation, "--config"))))
        return report_error(invocation->diagnostics, CODE_WOULD_OVERWRITE, (Place){path},
                            "this is an input; name another file to write");
    OutputFile trial = {0};
    bool can_write = output_open(&trial, path, invocation->diagnostics);
    output_discard(&trial);
    return can_write;
}

static Status choose_format(Invocation *invocation, Destination *destination)
{
    static const char *const names[] = {[FORMAT_TABLE] = "table", [FORMAT_JSON] = "json", [FORMAT_CSV] = "csv"};
    const char *asked = option_value(invocation, "--format"), *name = asked;
    const char *dot = destination->path ? strrchr(destination->path, '.') : NULL;
    if (!asked)
        name = dot && !strchr(dot, '/') && strcasecmp(dot, ".txt") != 0 ? dot + 1 : "table";
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcasecmp(name, names[i]) == 0) {
            destination->format = (Format)i;
            return STATUS_DONE;
        }
    }
    if (asked)
        return usage_error(invocation, "--format takes table, json or csv, not '%s'", asked);
    return usage_error(invocation, "'%s' names no format; end it in .json, .csv or .txt, or give --format",
                       destination->path);
}

Status destination_read(Invocation *invocation, Destination *destination)
{
    const char *path = option_value(invocation, "--output");
    *destination = (Destination){.path = path && !same(path, "-") ? path : NULL};
    Status status = choose_format(invocation, destination);
    if (status == STATUS_DONE && destination->path && !check_output_path(invocation, destination->path))
        return STATUS_FAILED;
    return status;
}

FILE *destination_open(Invocation *invocation, Destination *destination)
{
    if (!destination->path)
        return stdout;
    return output_open(&destination->file, destination->path, invocation->diagnostics) ? destination->file.stream
                                                                                       : NULL;
}

Status destination_close(Invocation *invocation, Destination *destination, Status status)
{
    return !destination->path || output_commit(&destination->file, invocation->diagnostics) ? status : STATUS_FAILED;
}
