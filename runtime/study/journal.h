/* A file of keyed records that only grows, so that a program which is killed loses none that it has finished. */
#ifndef STUDY_JOURNAL_H
#define STUDY_JOURNAL_H

#include "base/diagnostics.h"
#include "base/map.h"
#include "base/text.h"

#include <stdio.h>

typedef struct {
    const char *path;
    FILE *stream;
    Map records;
} Journal;

/* Reads the records that are whole into the arena, and cuts off what follows them. It refuses a file that is no
 * journal, and one that another process has open. */
bool journal_open(Journal *journal, const char *path, Arena *arena, Diagnostics *diagnostics);
/* Among those that were there when it was opened; NULL if there is none. */
const char *journal_find(const Journal *journal, uint64_t key);
bool journal_add(Journal *journal, uint64_t key, const Text *record, Diagnostics *diagnostics);
/* Removes the file if it holds nothing. Does nothing to a zeroed journal. */
void journal_close(Journal *journal);
/* The same, for arena_own(). */
void journal_release(void *journal);

#endif
