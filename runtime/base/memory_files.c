#include "base/memory_files.h"

#include "base/containers.h"

#include <errno.h>
#include <string.h>

/* A file's content. The file system and each open stream hold it, so a reader outlives its being replaced. */
typedef struct {
    MemoryFile file;
    size_t capacity, holders;
    bool is_log_open;
    char name[];
} Content;

typedef struct {
    FileSystem interface;
    FileSystem *beneath;
    Allocator *allocator;
    pthread_mutex_t lock;
    VECTOR(Content *) contents;
} MemoryFiles;

typedef struct {
    MemoryFiles *files;
    Content *content;
    size_t position;
    bool is_log;
} FileCursor;

static bool fail(int error)
{
    errno = error;
    return false;
}

/* The working folder is "". What would lead above it keeps its `..`. */
static bool normalise(const char *path, char plain[PATH_MAX])
{
    if (strlen(path) >= PATH_MAX)
        return fail(ENAMETOOLONG);
    size_t end = 0;
    if (*path == '/')
        plain[end++] = '/';
    for (size_t root = end, fixed = end, length = 0; *(path += strspn(path, "/")); path += length) {
        length = strcspn(path, "/");
        bool goes_up = length == 2 && strncmp(path, "..", 2) == 0;
        if (goes_up && end > fixed) {
            while (end > fixed && plain[--end] != '/')
                continue;
        } else if (length != 1 || *path != '.') {
            if (end > root)
                plain[end++] = '/';
            memcpy(plain + end, path, length);
            end += length;
            fixed = goes_up ? end : fixed;
        }
    }
    plain[end] = '\0';
    return true;
}

/* ---- Contents. The caller holds the lock. ---- */

static Content **find(const MemoryFiles *self, const char *plain)
{
    for (size_t i = 0; i < self->contents.count; i++)
        if (strcmp(self->contents.items[i]->name, plain) == 0)
            return &self->contents.items[i];
    return NULL;
}

/* What follows the folder in a file's name, or NULL if the file lies elsewhere. */
static const char *name_within(const Content *content, const char *folder)
{
    size_t length = strlen(folder);
    if (!length || strcmp(folder, "/") == 0)
        return (*content->name == '/') == (length > 0) ? content->name + length : NULL;
    return strncmp(content->name, folder, length) == 0 && content->name[length] == '/' ? content->name + length + 1
                                                                                       : NULL;
}

static bool is_folder(const MemoryFiles *self, const char *plain)
{
    for (size_t i = 0; i < self->contents.count; i++)
        if (name_within(self->contents.items[i], plain))
            return true;
    return !*plain;
}

static void let_go(MemoryFiles *self, Content *content)
{
    if (!content || --content->holders)
        return;
    self->allocator->release(self->allocator, content->file.bytes);
    self->allocator->release(self->allocator, content);
}

static bool append(MemoryFiles *self, Content *content, const void *bytes, size_t size)
{
    MemoryFile *file = &content->file;
    if (file->size + size >= content->capacity) {
        size_t capacity = file->size + size + content->capacity + 1;
        char *moved = self->allocator->resize(self->allocator, file->bytes, capacity);
        if (!moved)
            return fail(ENOMEM);
        file->bytes = moved;
        content->capacity = capacity;
    }
    memcpy(file->bytes + file->size, bytes, size);
    file->bytes[file->size += size] = '\0';
    return true;
}

static Content *create(MemoryFiles *self, const char *path, const void *bytes, size_t size)
{
    char plain[PATH_MAX];
    if (!normalise(path, plain) ||
        ((is_folder(self, plain) || path[strlen(path) - 1] == '/') && !fail(*path ? EISDIR : ENOENT)))
        return NULL;
    Content *content = self->allocator->allocate(self->allocator, sizeof *content + strlen(plain) + 1, 0);
    if (content) {
        content->file.path = memcpy(content->name, plain, strlen(plain) + 1);
        content->holders = 1;
        if (append(self, content, bytes, size))
            return content;
    }
    let_go(self, content);
    errno = ENOMEM;
    return NULL;
}

/* Makes it the file of its name. */
static bool install(MemoryFiles *self, Content *content)
{
    Content **place = find(self, content->name);
    if (!place && self->contents.count == self->contents.capacity) {
        size_t capacity = 2 * self->contents.capacity + 8;
        Content **moved = self->allocator->resize(self->allocator, self->contents.items, capacity * sizeof *moved);
        if (!moved)
            return fail(ENOMEM);
        self->contents.items = moved;
        self->contents.capacity = capacity;
    }
    content->holders++;
    if (place)
        let_go(self, *place);
    *(place ? place : &self->contents.items[self->contents.count++]) = content;
    return true;
}

static void unlock(void *files)
{
    pthread_mutex_unlock(&((MemoryFiles *)files)->lock);
}

#define LOCK(self)                     \
    pthread_mutex_lock(&(self)->lock); \
    DEFER(unlock, self)

/* NULL, with errno, if there is no such file. */
static Content *look_up(MemoryFiles *self, const char *path)
{
    char plain[PATH_MAX];
    if (!normalise(path, plain))
        return NULL;
    Content **place = find(self, plain);
    errno = !place && *path && is_folder(self, plain) ? EISDIR : ENOENT;
    return place ? *place : NULL;
}

/* ---- Streams ---- */

static ssize_t read_stream(void *cookie, char *bytes, size_t size)
{
    FileCursor *cursor = cookie;
    LOCK(cursor->files);
    const MemoryFile *file = &cursor->content->file;
    size_t left = cursor->position < file->size ? file->size - cursor->position : 0;
    size = size < left ? size : left;
    if (size)
        memcpy(bytes, file->bytes + cursor->position, size);
    cursor->position += size;
    return (ssize_t)size;
}

static ssize_t write_stream(void *cookie, const char *bytes, size_t size)
{
    FileCursor *cursor = cookie;
    LOCK(cursor->files);
    if (size && !append(cursor->files, cursor->content, bytes, size))
        return -1;
    cursor->content->file.is_written = true;
    cursor->position = cursor->content->file.size;
    return (ssize_t)size;
}

static int seek_stream(void *cookie, off64_t *offset, int origin)
{
    FileCursor *cursor = cookie;
    LOCK(cursor->files);
    *offset += (off64_t)(origin == SEEK_END ? cursor->content->file.size : origin == SEEK_CUR ? cursor->position : 0);
    if (*offset < 0)
        return -!fail(EINVAL);
    cursor->position = (size_t)*offset;
    return 0;
}

static int close_stream(void *cookie)
{
    FileCursor *cursor = cookie;
    MemoryFiles *self = cursor->files;
    LOCK(self);
    cursor->content->is_log_open &= !cursor->is_log;
    let_go(self, cursor->content);
    self->allocator->release(self->allocator, cursor);
    return 0;
}

static FILE *open_stream(MemoryFiles *self, Content *content, const char *mode)
{
    FileCursor *cursor = self->allocator->allocate(self->allocator, sizeof *cursor, 0);
    cookie_io_functions_t functions = {read_stream, write_stream, seek_stream, close_stream};
    FILE *stream = cursor ? fopencookie(cursor, mode, functions) : NULL;
    if (!stream) {
        self->allocator->release(self->allocator, cursor);
        errno = ENOMEM;
        return NULL;
    }
    *cursor = (FileCursor){self, content, .is_log = *mode == 'a'};
    content->holders++;
    content->is_log_open |= cursor->is_log;
    return stream;
}

/* ---- The file system ---- */

static FileStatus status(FileSystem *files, const char *path)
{
    MemoryFiles *self = (MemoryFiles *)files;
    LOCK(self);
    const Content *content = look_up(self, path);
    if (content)
        return (FileStatus){FILE_REGULAR, .size = content->file.size, .number = (uintptr_t)content};
    if (self->beneath)
        return self->beneath->status(self->beneath, path);
    return (FileStatus){errno == EISDIR ? FILE_FOLDER : FILE_ABSENT};
}

static bool resolve(FileSystem *files, const char *path, char resolved[PATH_MAX])
{
    MemoryFiles *self = (MemoryFiles *)files;
    return (self->beneath && self->beneath->resolve(self->beneath, path, resolved)) ||
           (status(files, path).kind != FILE_ABSENT && normalise(path, resolved));
}

static bool list_folder(FileSystem *files, const char *path, void (*visit)(void *context, const char *name),
                        void *context)
{
    MemoryFiles *self = (MemoryFiles *)files;
    char plain[PATH_MAX];
    bool is_beneath = self->beneath && self->beneath->list_folder(self->beneath, path, visit, context);
    if (!normalise(path, plain))
        return false;
    LOCK(self);
    for (size_t i = 0; i < self->contents.count; i++) {
        const char *name = name_within(self->contents.items[i], plain);
        if (name && !strchr(name, '/'))
            visit(context, name);
    }
    return is_beneath || is_folder(self, plain) || fail(ENOENT);
}

static bool make_folder(FileSystem *files, const char *path)
{
    MemoryFiles *self = (MemoryFiles *)files;
    if (self->beneath)
        return self->beneath->make_folder(self->beneath, path);
    return status(files, path).kind != FILE_REGULAR || fail(EEXIST);
}

static bool remove_file(FileSystem *files, const char *path)
{
    MemoryFiles *self = (MemoryFiles *)files;
    if (self->beneath)
        return self->beneath->remove(self->beneath, path);
    LOCK(self);
    Content *content = look_up(self, path);
    if (!content)
        return false;
    Content **place = find(self, content->name), **end = self->contents.items + --self->contents.count;
    memmove(place, place + 1, (size_t)(end - place) * sizeof *place);
    let_go(self, content);
    return true;
}

static FILE *open_input(FileSystem *files, const char *path)
{
    MemoryFiles *self = (MemoryFiles *)files;
    LOCK(self);
    Content *content = look_up(self, path);
    if (content)
        return open_stream(self, content, "r");
    return self->beneath ? self->beneath->open_input(self->beneath, path) : NULL;
}

static bool begin_output(FileSystem *files, OutputFile *file)
{
    MemoryFiles *self = (MemoryFiles *)files;
    if (self->beneath)
        return self->beneath->begin_output(self->beneath, file);
    LOCK(self);
    Content *draft = create(self, file->path, "", 0);
    if (draft && (file->stream = open_stream(self, draft, "w"))) {
        draft->file.is_written = true;
        file->draft = draft;
        return true;
    }
    let_go(self, draft);
    return false;
}

static bool end_output(FileSystem *files, OutputFile *file, bool keep)
{
    MemoryFiles *self = (MemoryFiles *)files;
    if (self->beneath)
        return self->beneath->end_output(self->beneath, file, keep);
    keep = keep && !ferror(file->stream);
    keep = fclose(file->stream) == 0 && keep;
    LOCK(self);
    keep = keep && install(self, file->draft);
    let_go(self, file->draft);
    return keep;
}

static FILE *open_log(FileSystem *files, const char *path)
{
    MemoryFiles *self = (MemoryFiles *)files;
    if (self->beneath)
        return self->beneath->open_log(self->beneath, path);
    LOCK(self);
    Content *content = look_up(self, path);
    if (content)
        return !content->is_log_open || fail(EWOULDBLOCK) ? open_stream(self, content, "a+") : NULL;
    content = create(self, path, "", 0);
    FILE *stream = content && install(self, content) ? open_stream(self, content, "a+") : NULL;
    let_go(self, content);
    return stream;
}

static bool truncate_file(FileSystem *files, const char *path, uint64_t size)
{
    MemoryFiles *self = (MemoryFiles *)files;
    if (self->beneath)
        return self->beneath->truncate(self->beneath, path, size);
    LOCK(self);
    Content *content = look_up(self, path);
    if (content && size < content->file.size) {
        content->file.bytes[content->file.size = (size_t)size] = '\0';
        content->file.is_written = true;
    }
    return content != NULL;
}

static void load_symbol(FileSystem *files, const char *path, SharedSymbol *symbol)
{
    MemoryFiles *self = (MemoryFiles *)files;
    LOCK(self);
    if (self->beneath && !look_up(self, path))
        self->beneath->load_symbol(self->beneath, path, symbol);
    else
        snprintf(symbol->fault, sizeof symbol->fault, "code is loaded only from disk, by the native program");
}

FileSystem *memory_files_create(FileSystem *beneath)
{
    MemoryFiles *self = host_allocate(sizeof *self);
    if (!self)
        return NULL;
    *self = (MemoryFiles){{status, resolve, list_folder, make_folder, remove_file, open_input, begin_output, end_output,
                           open_log, truncate_file, load_symbol},
                          beneath,
                          host()->allocator,
                          PTHREAD_MUTEX_INITIALIZER};
    return &self->interface;
}

void memory_files_free(FileSystem *files)
{
    MemoryFiles *self = (MemoryFiles *)files;
    if (!self)
        return;
    for (size_t i = 0; i < self->contents.count; i++)
        let_go(self, self->contents.items[i]);
    pthread_mutex_destroy(&self->lock);
    self->allocator->release(self->allocator, self->contents.items);
    self->allocator->release(self->allocator, self);
}

bool memory_files_give(FileSystem *files, const char *path, const void *bytes, size_t size)
{
    MemoryFiles *self = (MemoryFiles *)files;
    LOCK(self);
    Content *content = create(self, path, bytes, size);
    bool installed = content && install(self, content);
    let_go(self, content);
    return installed;
}

const MemoryFile *memory_files_at(FileSystem *files, size_t index)
{
    const MemoryFiles *self = (const MemoryFiles *)files;
    return index < self->contents.count ? &self->contents.items[index]->file : NULL;
}
