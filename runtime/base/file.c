#include "base/file.h"

#include "base/ledger.h"
#include "base/limits.h"

#include <errno.h>

static void close_stream(void *stream)
{
    fclose(stream);
}

bool report_unreadable(const char *path, Place named_at, Diagnostics *diagnostics)
{
    if (errno == ENOMEM)
        escape(ESCAPE_OUT_OF_MEMORY);
    if (ledger_explain(path, diagnostics))
        return false;
    return report_error(diagnostics, CODE_CANNOT_READ, named_at, "cannot read '%s': %s", path, strerror(errno));
}

static bool read_from(FileSystem *files, Text *bytes, const char *path, Place named_at, Diagnostics *diagnostics)
{
    FILE *stream = files->open_input(files, path);
    if (!stream)
        return report_unreadable(path, named_at, diagnostics);
    DEFER(close_stream, stream);
    char block[1 << 14];
    for (size_t got = 0; bytes->count <= LIMIT_FILE_BYTES && (got = fread(block, 1, sizeof block, stream)) > 0;)
        text_append(bytes, block, got);
    if (ferror(stream))
        return report_unreadable(path, named_at, diagnostics);
    return bytes->count <= LIMIT_FILE_BYTES ||
           report_error(diagnostics, CODE_OVER_LIMIT, (Place){path}, "the file is larger than the limit of %d MiB",
                        LIMIT_FILE_BYTES >> 20);
}

bool read_file(Text *bytes, const char *path, Place named_at, Diagnostics *diagnostics)
{
    return read_from(host()->files, bytes, path, named_at, diagnostics);
}

bool peek_at_file(Text *bytes, const char *path, Diagnostics *diagnostics)
{
    return read_from(files_beneath_ledger(), bytes, path, (Place){0}, diagnostics);
}

char *read_text_file(Arena *arena, const char *path, Place named_at, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    Text bytes = {&scratch};
    if (!read_file(&bytes, path, named_at, diagnostics))
        return NULL;
    return decode_text(arena, text_string(&bytes), bytes.count, path, diagnostics);
}

FileStatus file_status(const char *path)
{
    return host()->files->status(host()->files, path);
}

bool file_exists(const char *path)
{
    return file_status(path).kind != FILE_ABSENT;
}

const char *path_resolved(Arena *arena, const char *path)
{
    char resolved[PATH_MAX];
    return host()->files->resolve(host()->files, path, resolved) ? arena_string(arena, resolved) : NULL;
}

typedef struct {
    Arena *arena;
    Strings names;
} FolderListing;

static void add_name(void *context, const char *name)
{
    FolderListing *listing = context;
    PUSH(listing->arena, listing->names, arena_string(listing->arena, name));
}

Strings folder_names(Arena *arena, const char *path)
{
    FolderListing listing = {arena};
    host()->files->list_folder(host()->files, path, add_name, &listing);
    return listing.names;
}

const char *path_beside(Arena *arena, const char *file, const char *name)
{
    const char *slash = file ? strrchr(file, '/') : NULL;
    if (!slash || name[0] == '/' || same(name, "-") || starts_with(name, "-#"))
        return name;
    return arena_format(arena, "%.*s/%s", (int)(slash - file), file, name);
}

bool make_folders(const char *path, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    FileSystem *files = host()->files;
    for (const char *slash = path; *slash && (slash = strchr(slash + 1, '/'));) /* a failure shows in the last step */
        files->make_folder(files, arena_substring(&scratch, path, (size_t)(slash - path)));
    if (files->make_folder(files, path))
        return true;
    return !ledger_explain(path, diagnostics) && report_error(diagnostics, CODE_CANNOT_WRITE, (Place){0},
                                                              "cannot make the folder '%s': %s", path, strerror(errno));
}

bool report_unwritable(const char *path, Diagnostics *diagnostics)
{
    if (errno == ENOMEM)
        return report_out_of_memory(diagnostics);
    if (ledger_explain(path, diagnostics))
        return false;
    return report_error(diagnostics, CODE_CANNOT_WRITE, (Place){0}, "cannot write '%s': %s", path,
                        strerror(errno ? errno : EIO));
}

bool output_open(OutputFile *file, const char *path, Diagnostics *diagnostics)
{
    *file = (OutputFile){.files = host()->files, .path = host_allocate(strlen(path) + 1)};
    if (!file->path)
        return report_out_of_memory(diagnostics);
    memcpy(file->path, path, strlen(path) + 1);
    if (file->files->begin_output(file->files, file))
        return true;
    report_unwritable(path, diagnostics);
    output_discard(file);
    return false;
}

bool output_commit(OutputFile *file, Diagnostics *diagnostics)
{
    if (has_run_out_of_memory(diagnostics)) { /* so part of it, such as a warning, may be missing */
        output_discard(file);
        return false;
    }
    errno = 0;
    bool done = file->files->end_output(file->files, file, true) || report_unwritable(file->path, diagnostics);
    file->stream = NULL;
    output_discard(file);
    return done;
}

void output_discard(OutputFile *file)
{
    if (file->stream)
        file->files->end_output(file->files, file, false);
    host_release(file->path);
    *file = (OutputFile){0};
}

void output_release(void *file)
{
    output_discard(file);
}

bool output_try(const char *path, Diagnostics *diagnostics)
{
    /* Opening a pipe just to try it would end its reader's input. */
    if (file_status(path).kind == FILE_SPECIAL)
        return true;
    OutputFile trial = {0};
    bool can_write = output_open(&trial, path, diagnostics);
    output_discard(&trial);
    return can_write;
}

bool write_file(const char *path, const void *bytes, size_t length, Diagnostics *diagnostics)
{
    OutputFile file;
    if (!output_open(&file, path, diagnostics))
        return false;
    fwrite(bytes, 1, length, file.stream);
    return output_commit(&file, diagnostics);
}
