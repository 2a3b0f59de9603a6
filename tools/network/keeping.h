/* Replacing a network's files so that nobody's work is lost: a lock, copies, and writing all or nothing. */
#ifndef NETWORK_KEEPING_H
#define NETWORK_KEEPING_H

#include "base/file.h"

/* A file that is to be rewritten. A text whose `items` are NULL stands for no file. */
typedef struct {
    const char *path;
    Text before, after;
} Rewrite;

/* Keeps `fit` and `generate` in other operations from the network with this store, until the arena is freed. */
bool lock_network(const char *store_path, Arena *arena, Diagnostics *diagnostics);

/* Sets `before` to what the file holds now, and `after` to the same. */
bool rewrite_begin(Rewrite *file, const char *path, Arena *arena, Diagnostics *diagnostics);
bool rewrite_changes(const Rewrite *file);
/* Whether the file no longer holds `before`. */
bool rewrite_is_outdated(const Rewrite *file);
/* Gives each file its `after`, or leaves them all as they were. */
bool rewrite_all(const Rewrite *files, size_t count, Diagnostics *diagnostics);

typedef enum { COPY_BEFORE, COPY_AFTER } CopiedText;

/* Writes copies into a new folder beside the first file, STEM-1 or the next that is free. Gives that, or NULL. */
const char *keep_copies(const Rewrite *files, size_t count, CopiedText which, const char *stem, Arena *arena,
                        Diagnostics *diagnostics);

/* The text with a last line, a comment between `opening` and `closing`, that holds its checksum. */
Text stamped(Arena *arena, const char *text, const char *opening, const char *closing);
/* Whether it is still as stamped() gave it. */
bool is_as_stamped(const Text *text, const char *opening, const char *closing);

#endif
