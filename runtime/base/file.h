/* Reading text as people save it, and writing files so that nothing is lost. */
#ifndef BASE_FILE_H
#define BASE_FILE_H

#include "base/diagnostics.h"
#include "base/text.h"

#include <stdio.h>

/* A whole file as UTF-8 with "\n" line ends, from UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
 * NULL on failure; a file that cannot be opened is blamed on `named_at`. */
char *read_text_file(Arena *arena, const char *path, Place named_at, Diagnostics *diagnostics);
/* The same for bytes in memory. */
char *decode_text(Arena *arena, const char *bytes, size_t length, const char *name, Diagnostics *diagnostics);
/* Its two halves. The first keeps the byte-order mark and the line ends, and tells the encoding; the second drops them.
 */
char *decode_exactly(Arena *arena, const char *bytes, size_t length, const char **encoding, const char *name,
                     Diagnostics *diagnostics);
char *plain_text(Arena *arena, const char *exact);
bool is_utf16(const char *bytes, size_t length);
/* The reverse of decode_exactly(). A character that the encoding lacks is written as XML's &#N;. */
void encode_xml(Text *bytes, const char *text, const char *encoding);

/* A whole file as it is, followed by a zero, added to `bytes`. */
bool read_file(Text *bytes, const char *path, Place named_at, Diagnostics *diagnostics);
/* The same for a file that is no input for being read, and may still be written: see base/ledger.h. */
bool peek_at_file(Text *bytes, const char *path, Diagnostics *diagnostics);

FileStatus file_status(const char *path);
bool file_exists(const char *path);
/* The path from the root, without links or dots; NULL if there is no such file. */
const char *path_resolved(Arena *arena, const char *path);
/* The names in a folder, in no order; none if it cannot be read. */
Strings folder_names(Arena *arena, const char *path);
/* `name` as seen from the folder that holds `file`, which may be NULL for the working directory. Standard
 * input, "-", stays as it is. */
const char *path_beside(Arena *arena, const char *file, const char *name);
/* Makes a folder and its parents. */
bool make_folders(const char *path, Diagnostics *diagnostics);

/* A file is written out of sight, and put in place when complete. */
bool output_open(OutputFile *file, const char *path, Diagnostics *diagnostics);
/* Closes the file and puts it in place. After any write error it leaves the earlier file alone. */
bool output_commit(OutputFile *file, Diagnostics *diagnostics);
/* Does nothing to a file that is zeroed or committed. */
void output_discard(OutputFile *file);
/* The same, for DEFER() and arena_own(). */
void output_release(void *file);
/* Whether the file could be written. It stays as it is. */
bool output_try(const char *path, Diagnostics *diagnostics);
bool write_file(const char *path, const void *bytes, size_t length, Diagnostics *diagnostics);
/* Each reports what errno says, and gives false. */
bool report_unreadable(const char *path, Place named_at, Diagnostics *diagnostics);
bool report_unwritable(const char *path, Diagnostics *diagnostics);

#endif
