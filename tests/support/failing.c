#include "support/failing.h"

#include <errno.h>
#include <stdlib.h>

/* ---- Memory ---- */

static bool grants(Allocator *self)
{
    FailingAllocator *own = (FailingAllocator *)self;
    if (own->spares_first_thread && pthread_equal(pthread_self(), own->first_thread))
        return true;
    size_t request = ++own->requests;
    if (own->watch)
        own->watch(request);
    return request != own->failing;
}

static void *note_held(Allocator *self, void *memory)
{
    ((FailingAllocator *)self)->held += memory != NULL;
    return memory;
}

static void *allocate(Allocator *self, size_t size, size_t alignment)
{
    return note_held(self, grants(self) ? native_allocator.allocate(&native_allocator, size, alignment) : NULL);
}

static void *resize(Allocator *self, void *memory, size_t size)
{
    void *moved = grants(self) ? native_allocator.resize(&native_allocator, memory, size) : NULL;
    return memory ? moved : note_held(self, moved);
}

static void release(Allocator *self, void *memory)
{
    ((FailingAllocator *)self)->held -= memory != NULL;
    native_allocator.release(&native_allocator, memory);
}

static void *map_huge_page(Allocator *self)
{
    ((FailingAllocator *)self)->pages++;
    return note_held(self, grants(self) ? native_allocator.map_huge_page(&native_allocator) : NULL);
}

static void unmap_huge_page(Allocator *self, void *page)
{
    ((FailingAllocator *)self)->held -= page != NULL;
    native_allocator.unmap_huge_page(&native_allocator, page);
}

FailingAllocator allocator_failing(size_t request)
{
    return (FailingAllocator){
        {allocate, resize, release, map_huge_page, unmap_huge_page}, request, .first_thread = pthread_self()};
}

/* ---- Files ---- */

static FileSystem *beneath(FileSystem *self)
{
    return ((FailingFiles *)self)->beneath;
}

static bool has_room(FileSystem *self)
{
    FailingFiles *own = (FailingFiles *)self;
    errno = ENOSPC;
    return ++own->requests != own->failing;
}

/* Stands before a stream of the file system beneath. */
typedef struct {
    FileSystem *files;
    OutputFile inner;
    bool is_log;
} Front;

static ssize_t read_front(void *cookie, char *bytes, size_t size)
{
    return (ssize_t)fread(bytes, 1, size, ((Front *)cookie)->inner.stream);
}

/* A write that fails gets halfway. */
static ssize_t write_front(void *cookie, const char *bytes, size_t size)
{
    Front *front = cookie;
    bool fits = has_room(front->files);
    fwrite(bytes, 1, fits ? size : size / 2, front->inner.stream);
    fflush(front->inner.stream);
    errno = ENOSPC;
    return fits ? (ssize_t)size : 0;
}

static int seek_front(void *cookie, off64_t *offset, int origin)
{
    FILE *stream = ((Front *)cookie)->inner.stream;
    int fault = fseek(stream, *offset, origin);
    *offset = ftell(stream);
    return fault;
}

static int close_front(void *cookie)
{
    Front *front = cookie;
    if (front->is_log) {
        fclose(front->inner.stream);
        free(front);
    }
    return 0;
}

static Front *open_front(Front front, FILE **stream)
{
    Front *own = malloc(sizeof *own);
    *own = front;
    *stream = fopencookie(own, front.is_log ? "a+" : "w",
                          (cookie_io_functions_t){read_front, write_front, seek_front, close_front});
    return own;
}

static bool begin_output(FileSystem *self, OutputFile *file)
{
    OutputFile inner = {.files = beneath(self), .path = file->path};
    if (!has_room(self) || !inner.files->begin_output(inner.files, &inner))
        return false;
    file->draft = open_front((Front){self, inner}, &file->stream);
    return true;
}

static bool end_output(FileSystem *self, OutputFile *file, bool keep)
{
    Front *front = file->draft;
    keep = keep && fflush(file->stream) == 0 && !ferror(file->stream) && has_room(self);
    fclose(file->stream);
    keep = beneath(self)->end_output(beneath(self), &front->inner, keep);
    free(front);
    errno = ENOSPC;
    return keep;
}

static FILE *open_log(FileSystem *self, const char *path)
{
    FILE *stream = has_room(self) ? beneath(self)->open_log(beneath(self), path) : NULL;
    if (stream)
        open_front((Front){self, {stream}, true}, &stream);
    return stream;
}

static bool make_folder(FileSystem *self, const char *path)
{
    return has_room(self) && beneath(self)->make_folder(beneath(self), path);
}

static bool remove_file(FileSystem *self, const char *path)
{
    return has_room(self) && beneath(self)->remove(beneath(self), path);
}

static bool truncate_file(FileSystem *self, const char *path, uint64_t size)
{
    return has_room(self) && beneath(self)->truncate(beneath(self), path, size);
}

static FileStatus status(FileSystem *self, const char *path)
{
    return beneath(self)->status(beneath(self), path);
}

static bool resolve(FileSystem *self, const char *path, char resolved[PATH_MAX])
{
    return beneath(self)->resolve(beneath(self), path, resolved);
}

static bool list_folder(FileSystem *self, const char *path, void (*visit)(void *context, const char *name),
                        void *context)
{
    return beneath(self)->list_folder(beneath(self), path, visit, context);
}

static FILE *open_input(FileSystem *self, const char *path)
{
    return beneath(self)->open_input(beneath(self), path);
}

static void load_symbol(FileSystem *self, const char *path, SharedSymbol *symbol)
{
    beneath(self)->load_symbol(beneath(self), path, symbol);
}

FailingFiles files_failing(FileSystem *beneath, size_t request)
{
    return (FailingFiles){{status, resolve, list_folder, make_folder, remove_file, open_input, begin_output, end_output,
                           open_log, truncate_file, load_symbol},
                          beneath,
                          request};
}
