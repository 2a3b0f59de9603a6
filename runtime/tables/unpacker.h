/* A file's bytes, a block at a time, and unpacked if they are in gzip. */
#ifndef TABLES_UNPACKER_H
#define TABLES_UNPACKER_H

#include "base/diagnostics.h"
#include "base/text.h"

/* What can be read from its start any number of times. */
typedef struct {
    const char *path;
    Place named_at;
    const char *bytes; /* NULL if they are to be read from the file */
    size_t size;
    bool is_decoded; /* the bytes are UTF-8 with "\n" line ends, and a zero follows them */
} TableSource;

typedef struct Unpacker Unpacker;

/* The arena owns it. NULL after an error. */
Unpacker *unpacker_open(Arena *arena, const TableSource *source, Diagnostics *diagnostics);
/* Adds to `bytes` until they are at least so many, or the file ends. False after an error. */
bool unpacker_fill(Unpacker *unpacker, Text *bytes, size_t count);
bool unpacker_has_ended(const Unpacker *unpacker);

#endif
