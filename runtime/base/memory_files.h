/* A file system in memory, for a request that brings its files along and for a machine that has no disk. */
#ifndef BASE_MEMORY_FILES_H
#define BASE_MEMORY_FILES_H

#include "base/host.h"

typedef struct {
    const char *path; /* without `.`, `..` or doubled slashes */
    char *bytes;      /* followed by a zero */
    size_t size;
    bool is_written; /* since it was given */
} MemoryFile;

/* Folders come with their files, so a file can be written anywhere. With a file system `beneath`, the files that are
 * given only hide its own from readers, and all else goes through to it. NULL if memory has run out. */
FileSystem *memory_files_create(FileSystem *beneath);
void memory_files_free(FileSystem *files);
/* Copies the bytes. False, with errno, if memory has run out or the path cannot name a file. */
bool memory_files_give(FileSystem *files, const char *path, const void *bytes, size_t size);
/* In order of creation; NULL past the last. No other thread may be writing. */
const MemoryFile *memory_files_at(FileSystem *files, size_t index);

#endif
