#include "network/keeping.h"

#include "base/ledger.h"

#include <inttypes.h>

/* ---- The lock ---- */

typedef struct {
    FileSystem *files;
    const char *path;
    FILE *stream;
} NetworkLock;

static void unlock_network(void *lock)
{
    const NetworkLock *self = lock;
    if (!self->files->status(self->files, self->path).size)
        self->files->remove(self->files, self->path);
    fclose(self->stream);
}

/* The store cannot hold the lock itself, since it is replaced. A lock file that a kill has left behind is free. */
bool lock_network(const char *store_path, Arena *arena, Diagnostics *diagnostics)
{
    const char *target = file_status(store_path).is_link ? path_resolved(arena, store_path) : NULL;
    NetworkLock *lock = ARENA_NEW(arena, NetworkLock, 1);
    *lock = (NetworkLock){host()->files, arena_format(arena, "%s.lock", target ? target : store_path)};
    lock->stream = lock->files->open_log(lock->files, lock->path);
    if (!lock->stream && errno == EWOULDBLOCK)
        return report_error(diagnostics, CODE_CANNOT_WRITE, (Place){store_path},
                            "a fit or generate is at work on this network; wait for it, or use another folder");
    if (!lock->stream)
        return report_unwritable(store_path, diagnostics);
    arena_own(arena, unlock_network, lock);
    return true;
}

/* ---- Rewriting ---- */

static bool are_equal(const Text *a, const Text *b)
{
    return !a->items || !b->items ? a->items == b->items
                                  : a->count == b->count && memcmp(a->items, b->items, a->count) == 0;
}

bool rewrite_begin(Rewrite *file, const char *path, Arena *arena, Diagnostics *diagnostics)
{
    *file = (Rewrite){path, {arena}};
    if (file_status(path).kind == FILE_REGULAR) {
        text_add(&file->before, "");
        if (!peek_at_file(&file->before, path, diagnostics))
            return false;
    }
    file->after = file->before;
    return true;
}

bool rewrite_changes(const Rewrite *file)
{
    return !are_equal(&file->before, &file->after);
}

bool rewrite_is_outdated(const Rewrite *file)
{
    SCRATCH_ARENA(scratch);
    Rewrite now;
    return !rewrite_begin(&now, file->path, &scratch, NULL) || !are_equal(&now.before, &file->before);
}

static bool write_draft(OutputFile *draft, const Rewrite *file, Diagnostics *diagnostics)
{
    if (!output_open(draft, file->path, diagnostics))
        return false;
    fwrite(file->after.items, 1, file->after.count, draft->stream);
    return (fflush(draft->stream) == 0 && !ferror(draft->stream)) || report_unwritable(file->path, diagnostics);
}

static void restore(const Rewrite *file, Diagnostics *diagnostics)
{
    ledger_release(file->path);
    bool is_restored = file->before.items ? write_file(file->path, file->before.items, file->before.count, NULL)
                                          : file_status(file->path).kind != FILE_REGULAR ||
                                                host()->files->remove(host()->files, file->path);
    if (!is_restored)
        report_error(diagnostics, CODE_CANNOT_WRITE, (Place){file->path},
                     "this is new, and cannot be put back as it was");
}

/* All drafts are complete before any is put in place, so a full disk stops it before anything has changed. */
bool rewrite_all(const Rewrite *files, size_t count, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    OutputFile *drafts = ARENA_NEW(&scratch, OutputFile, count);
    for (size_t i = 0; i < count; i++)
        if (files[i].after.items &&
            !write_draft(arena_own(&scratch, output_release, &drafts[i]), &files[i], diagnostics))
            return false;
    size_t done = 0;
    while (done < count && (!drafts[done].stream || output_commit(&drafts[done], diagnostics)))
        done++;
    for (size_t i = 0; done < count && i < done; i++)
        if (files[i].after.items)
            restore(&files[i], diagnostics);
    return done == count;
}

/* ---- Copies ---- */

static bool is_taken(const char *path)
{
    FileStatus status = file_status(path);
    return status.kind != FILE_ABSENT || status.is_link;
}

const char *keep_copies(const Rewrite *files, size_t count, CopiedText which, const char *stem, Arena *arena,
                        Diagnostics *diagnostics)
{
    const char *folder = NULL;
    for (size_t number = 1; !folder || is_taken(folder); number++)
        folder = path_beside(arena, files->path, arena_format(arena, "%s-%zu", stem, number));
    Rewrite *copies = ARENA_NEW(arena, Rewrite, count);
    for (size_t i = 0; i < count; i++) {
        const char *slash = strrchr(files[i].path, '/');
        copies[i].path = arena_format(arena, "%s/%s", folder, slash ? slash + 1 : files[i].path);
        copies[i].after = which == COPY_BEFORE ? files[i].before : files[i].after;
    }
    return make_folders(folder, diagnostics) && rewrite_all(copies, count, diagnostics) ? folder : NULL;
}

/* ---- Stamps ---- */

Text stamped(Arena *arena, const char *text, const char *opening, const char *closing)
{
    Text whole = {arena};
    text_add(&whole, text);
    text_format(&whole, "%sorrery generate tells an edit by this checksum: %016" PRIx64 "%s\n", opening,
                text_hash(TEXT_HASH_START, text), closing);
    return whole;
}

bool is_as_stamped(const Text *text, const char *opening, const char *closing)
{
    SCRATCH_ARENA(scratch);
    size_t stamp_length = stamped(&scratch, "", opening, closing).count;
    if (text->count < stamp_length)
        return false;
    Text expected =
        stamped(&scratch, arena_substring(&scratch, text->items, text->count - stamp_length), opening, closing);
    return are_equal(text, &expected);
}
