/* A file system that notes what one operation reads and writes through it, and lets no file be both an input and an
 * output, or two outputs. It knows a file by any spelling and any link. Devices and pipes may be shared. */
#ifndef BASE_LEDGER_H
#define BASE_LEDGER_H

#include "base/diagnostics.h"

#include <errno.h>

/* The errno of a read or write that a ledger refuses, whichever of the two uses comes second. */
enum { LEDGER_REFUSAL = ETXTBSY };

/* The arena owns it. */
FileSystem *ledger_create(Arena *arena, FileSystem *beneath);

/* ---- These go to the ledger of the current host. Without one, they note and refuse nothing. ---- */

/* For a file that is read elsewhere. False, with errno, if it is an output. */
bool ledger_note_input(const char *path);
/* Keeps the file for an output that comes later. False, with errno, if it is taken. */
bool ledger_reserve(const char *path);
/* Lets the next output replace the file: one that was reserved, or an input that is meant to be rewritten. */
void ledger_release(const char *path);
/* If errno is the ledger's refusal of this path, reports why and gives true. */
bool ledger_explain(const char *path, Diagnostics *diagnostics);
/* The files that were read, or could not be, as they were first named and in that order. NULL past the last. */
const char *ledger_input(size_t index);
/* For looking at a file without making it an input. */
FileSystem *files_beneath_ledger(void);

#endif
