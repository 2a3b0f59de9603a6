/* The galaxy that every node of a generated network gets as the back end of its web servers. */
#ifndef NETWORK_BACK_END_H
#define NETWORK_BACK_END_H

#include "base/diagnostics.h"
#include "base/text.h"

typedef struct {
    const char *class_path; /* NULL for no back end */
    Strings refusals;       /* its outputs other than `out` */
} BackEnd;

/* `path` is the galaxy's file, or NULL. */
bool back_end_read(BackEnd *back_end, const char *path, Arena *arena, Diagnostics *diagnostics);
/* Makes `class_path` relative to a folder, which need not exist yet. */
void back_end_seen_from(BackEnd *back_end, const char *folder, Arena *arena);

#endif
