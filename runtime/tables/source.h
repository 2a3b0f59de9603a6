/* From a file of any form to its lines. A large one is read a block at a time, as often as it is needed. */
#ifndef TABLES_SOURCE_H
#define TABLES_SOURCE_H

#include "tables/choices.h"
#include "tables/unpacker.h"

enum { SMALL_FILE_BYTES = 1 << 20 };

/* Decodes the file now if it has under `eager_bytes`, or is of a form that cannot be read in blocks. */
bool table_source_open(TableSource *source, Arena *arena, const TableChoices *choices, size_t eager_bytes,
                       Place named_at, Diagnostics *diagnostics);

typedef struct {
    const char *path;
    Diagnostics *diagnostics;
    Unpacker *unpacker; /* NULL for a source that is decoded */
    Text undecoded;
    Arena *block;
    const char *at;  /* the decoded lines that are still to come */
    unsigned number; /* of the last line given */
    bool has_failed;
} LineReader;

/* The arena owns all that it holds. */
LineReader lines_open(Arena *arena, const TableSource *source, Diagnostics *diagnostics);
/* Adds the next line, without its end, to `text`. False at the end of the file, and after an error. */
bool lines_next(LineReader *lines, Text *text);

#endif
