#include "memory_stream.h"

static void release_files(void *files)
{
    memory_files_free(files);
}

static void close_stream(void *stream)
{
    fclose(stream);
}

FileSystem *memory_files_in(Arena *arena, FileSystem *beneath)
{
    FileSystem *files = arena_own(arena, release_files, memory_files_create(beneath));
    if (!files)
        escape(ESCAPE_OUT_OF_MEMORY);
    return files;
}

MemoryStream *memory_stream_open(Arena *arena)
{
    MemoryStream *self = ARENA_NEW(arena, MemoryStream, 1);
    self->files = memory_files_in(arena, NULL);
    self->stream = arena_own(arena, close_stream, self->files->open_log(self->files, "stream"));
    if (!self->stream)
        escape(ESCAPE_OUT_OF_MEMORY);
    return self;
}

const MemoryFile *memory_stream_content(MemoryStream *self)
{
    if (fflush(self->stream) != 0 || ferror(self->stream))
        escape(ESCAPE_OUT_OF_MEMORY);
    return memory_files_at(self->files, 0);
}
