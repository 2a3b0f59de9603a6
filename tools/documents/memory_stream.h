/* Streams and files in memory that an arena owns. Both escape if memory runs out. */
#ifndef ORRERY_DOCUMENTS_MEMORY_STREAM_H
#define ORRERY_DOCUMENTS_MEMORY_STREAM_H

#include "base/arena.h"
#include "base/memory_files.h"

/* As memory_files_create(). */
FileSystem *memory_files_in(Arena *arena, FileSystem *beneath);

/* Writing to it never escapes, so another library may do that. A failure shows when the content is asked for. */
typedef struct {
    FILE *stream;
    FileSystem *files;
} MemoryStream;

MemoryStream *memory_stream_open(Arena *arena);
/* All that has been written. It lasts until the next write. */
const MemoryFile *memory_stream_content(MemoryStream *self);

#endif
