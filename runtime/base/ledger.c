#include "base/ledger.h"

#include "base/map.h"
#include "base/text.h"

#include <inttypes.h>

/* One file, with the name that each use first gave it, or NULL. */
typedef struct {
    const char *input, *output;
    FILE *draft; /* of the output, until it is kept or discarded */
} LedgerEntry;

typedef struct {
    FileSystem interface;
    FileSystem *beneath;
    pthread_mutex_t lock;
    Arena arena;
    Map by_location; /* the path from the root */
    Map by_number;   /* a name of each file that existed, for hard links */
    VECTOR(LedgerEntry *) entries;
    Strings inputs;
} FileLedger;

static void unlock(void *ledger)
{
    pthread_mutex_unlock(&((FileLedger *)ledger)->lock);
}

#define LOCK(self)                     \
    pthread_mutex_lock(&(self)->lock); \
    DEFER(unlock, self)

static FileSystem *beneath_of(FileSystem *files)
{
    return ((FileLedger *)files)->beneath;
}

static FileStatus status(FileSystem *files, const char *path)
{
    return beneath_of(files)->status(beneath_of(files), path);
}

static bool resolve(FileSystem *files, const char *path, char resolved[PATH_MAX])
{
    return beneath_of(files)->resolve(beneath_of(files), path, resolved);
}

/* ---- Knowing a file. The caller holds the lock. ---- */

/* Where a file is, or will be once its folders are made. */
static const char *location_of(FileLedger *self, const char *path, Arena *arena)
{
    char resolved[PATH_MAX];
    if (resolve(&self->interface, path, resolved))
        return arena_string(arena, resolved);
    const char *location = resolve(&self->interface, *path == '/' ? "/" : ".", resolved) ? resolved : "";
    for (size_t length = 0; *(path += strspn(path, "/")); path += length) {
        length = strcspn(path, "/");
        const char *slash = strrchr(location, '/');
        if (length == 2 && starts_with(path, ".."))
            location = arena_substring(arena, location, slash ? (size_t)(slash - location) + (slash == location) : 0);
        else if (length != 1 || *path != '.')
            location = arena_format(arena, "%s%s%.*s", location, *location && !same(location, "/") ? "/" : "",
                                    (int)length, path);
        location = arena_string(arena, location);
        if (resolve(&self->interface, location, resolved))
            location = resolved;
    }
    return arena_string(arena, location);
}

/* A number passes to another file once its own is gone, so the earlier name must still have it. */
static LedgerEntry *linked_entry(FileLedger *self, const char *number, FileStatus file)
{
    const char *location = map_get(&self->by_number, number);
    FileStatus other = location ? status(&self->interface, location) : (FileStatus){FILE_ABSENT};
    bool is_same = other.kind == FILE_REGULAR && other.device == file.device && other.number == file.number;
    return is_same ? map_get(&self->by_location, location) : NULL;
}

/* NULL for what is no file to lose. */
static LedgerEntry *entry_of(FileLedger *self, const char *path)
{
    FileStatus file = status(&self->interface, path);
    if (file.kind == FILE_SPECIAL || file.kind == FILE_FOLDER || !*path || strlen(path) >= PATH_MAX)
        return NULL;
    SCRATCH_ARENA(scratch);
    const char *location = location_of(self, path, &scratch);
    LedgerEntry *entry = map_get(&self->by_location, location);
    if (entry)
        return entry;
    char *kept = arena_string(&self->arena, location);
    file = status(&self->interface, location);
    if (file.kind == FILE_REGULAR) {
        const char *number = arena_format(&self->arena, "%" PRIu64 ":%" PRIu64, file.device, file.number);
        if (!(entry = linked_entry(self, number, file)))
            map_put(&self->arena, &self->by_number, number, kept);
    }
    if (!entry) {
        entry = ARENA_NEW(&self->arena, LedgerEntry, 1);
        PUSH(&self->arena, self->entries, entry);
    }
    map_put(&self->arena, &self->by_location, kept, entry);
    return entry;
}

/* ---- Using a file ---- */

static bool refuse(void)
{
    errno = LEDGER_REFUSAL;
    return false;
}

/* A refused input is noted too, so a reader that shrugs the refusal off cannot lose its file to a reserved output. */
static bool note_input(FileLedger *self, const char *path)
{
    LOCK(self);
    LedgerEntry *entry = entry_of(self, path);
    if (entry && !entry->input) {
        entry->input = arena_string(&self->arena, path);
        PUSH(&self->arena, self->inputs, entry->input);
    }
    return !entry || !entry->output || refuse();
}

typedef struct {
    FileLedger *ledger;
    const char *path;
    LedgerEntry *entry;
    bool is_granted;
} OutputClaim;

static void note_output(void *context)
{
    OutputClaim *claim = context;
    LOCK(claim->ledger);
    LedgerEntry *entry = claim->entry = entry_of(claim->ledger, claim->path);
    claim->is_granted = !entry || (!entry->input && !entry->output);
    if (entry && claim->is_granted)
        entry->output = arena_string(&claim->ledger->arena, claim->path);
}

/* It never escapes, as a writer may hold what nothing would release. */
static OutputClaim claim_output(FileSystem *files, const char *path)
{
    OutputClaim claim = {(FileLedger *)files, path};
    bool has_escaped = guard(note_output, &claim) != ESCAPE_NONE;
    claim.is_granted &= !has_escaped;
    errno = has_escaped ? ENOMEM : LEDGER_REFUSAL;
    return claim;
}

static FILE *open_input(FileSystem *files, const char *path)
{
    return note_input((FileLedger *)files, path) ? beneath_of(files)->open_input(beneath_of(files), path) : NULL;
}

static void load_symbol(FileSystem *files, const char *path, SharedSymbol *symbol)
{
    if (note_input((FileLedger *)files, path))
        beneath_of(files)->load_symbol(beneath_of(files), path, symbol);
    else
        snprintf(symbol->fault, sizeof symbol->fault, "it is an output too; name another file to write");
}

static bool begin_output(FileSystem *files, OutputFile *file)
{
    OutputClaim claim = claim_output(files, file->path);
    if (!claim.is_granted)
        return false;
    bool has_begun = beneath_of(files)->begin_output(beneath_of(files), file);
    LOCK(claim.ledger);
    if (claim.entry && has_begun)
        claim.entry->draft = file->stream;
    else if (claim.entry)
        claim.entry->output = NULL;
    return has_begun;
}

static LedgerEntry *take_draft(FileLedger *self, const FILE *stream)
{
    LOCK(self);
    for (size_t i = 0; i < self->entries.count; i++) {
        LedgerEntry *entry = self->entries.items[i];
        if (entry->draft == stream) {
            entry->draft = NULL;
            return entry;
        }
    }
    return NULL;
}

static bool end_output(FileSystem *files, OutputFile *file, bool keep)
{
    FileLedger *self = (FileLedger *)files;
    LedgerEntry *entry = take_draft(self, file->stream);
    bool is_kept = self->beneath->end_output(self->beneath, file, keep);
    LOCK(self);
    if (entry && !is_kept)
        entry->output = NULL;
    return is_kept;
}

static FILE *open_log(FileSystem *files, const char *path)
{
    return claim_output(files, path).is_granted ? beneath_of(files)->open_log(beneath_of(files), path) : NULL;
}

static bool is_output(FileLedger *self, const char *path)
{
    LOCK(self);
    const LedgerEntry *entry = entry_of(self, path);
    return entry && entry->output;
}

static bool make_folder(FileSystem *files, const char *path)
{
    return is_output((FileLedger *)files, path) ? refuse() : beneath_of(files)->make_folder(beneath_of(files), path);
}

static bool list_folder(FileSystem *files, const char *path, void (*visit)(void *context, const char *name),
                        void *context)
{
    return beneath_of(files)->list_folder(beneath_of(files), path, visit, context);
}

/* Only outputs are removed and truncated, and those were noted when they were opened. */
static bool remove_file(FileSystem *files, const char *path)
{
    return beneath_of(files)->remove(beneath_of(files), path);
}

static bool truncate_file(FileSystem *files, const char *path, uint64_t size)
{
    return beneath_of(files)->truncate(beneath_of(files), path, size);
}

/* ---- The ledger itself ---- */

static void release_ledger(void *ledger)
{
    FileLedger *self = ledger;
    arena_free(&self->arena);
    pthread_mutex_destroy(&self->lock);
}

FileSystem *ledger_create(Arena *arena, FileSystem *beneath)
{
    FileLedger *self = ARENA_NEW(arena, FileLedger, 1);
    *self = (FileLedger){{status, resolve, list_folder, make_folder, remove_file, open_input, begin_output, end_output,
                          open_log, truncate_file, load_symbol},
                         beneath,
                         PTHREAD_MUTEX_INITIALIZER,
                         {host()->allocator}};
    arena_own(arena, release_ledger, self);
    return &self->interface;
}

static FileLedger *current_ledger(void)
{
    return host()->files->open_input == open_input ? (FileLedger *)host()->files : NULL;
}

bool ledger_note_input(const char *path)
{
    return !current_ledger() || note_input(current_ledger(), path);
}

bool ledger_reserve(const char *path)
{
    return !current_ledger() || claim_output(host()->files, path).is_granted;
}

void ledger_release(const char *path)
{
    FileLedger *self = current_ledger();
    if (!self)
        return;
    LOCK(self);
    LedgerEntry *entry = entry_of(self, path);
    if (entry && !entry->output)
        entry->input = NULL;
    else if (entry && same(entry->output, path)) /* a link that led nowhere may now lead to another output */
        entry->output = NULL;
}

typedef struct {
    FileLedger *ledger;
    const char *path;
    Diagnostics *diagnostics;
    bool is_explained;
} Refusal;

static void explain(void *context)
{
    Refusal *self = context;
    LOCK(self->ledger);
    const LedgerEntry *entry = entry_of(self->ledger, self->path);
    if (!entry || !(entry->input || entry->output))
        return;
    const char *written = entry->input && entry->output ? entry->output : self->path;
    const char *other = entry->input ? entry->input : entry->output;
    SCRATCH_ARENA(scratch);
    report_error(self->diagnostics, CODE_WOULD_OVERWRITE, (Place){written}, "this is %s%s; name another file to write",
                 entry->input ? "an input" : "another output too",
                 same(other, written) ? "" : arena_format(&scratch, ", as '%s'", other));
    self->is_explained = true;
}

bool ledger_explain(const char *path, Diagnostics *diagnostics)
{
    int error = errno;
    Refusal refusal = {current_ledger(), path, diagnostics};
    bool has_escaped = error == LEDGER_REFUSAL && refusal.ledger && !guard_reporting(diagnostics, explain, &refusal);
    errno = error;
    return refusal.is_explained || has_escaped;
}

const char *ledger_input(size_t index)
{
    FileLedger *self = current_ledger();
    if (!self)
        return NULL;
    LOCK(self);
    return index < self->inputs.count ? self->inputs.items[index] : NULL;
}

FileSystem *files_beneath_ledger(void)
{
    return current_ledger() ? beneath_of(host()->files) : host()->files;
}
