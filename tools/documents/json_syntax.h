/* JSON's strings and numbers, straight to a stream. Jansson would build each in memory first, and results can have
 * millions. */
#ifndef ORRERY_DOCUMENTS_JSON_SYNTAX_H
#define ORRERY_DOCUMENTS_JSON_SYNTAX_H

#include "base/memory_files.h"

#include <stdio.h>

/* Each writes null for NULL, and a question mark for a byte that is not UTF-8. */
void json_write_text(FILE *stream, const char *text);
void json_write_bytes(FILE *stream, const char *bytes, size_t size);
/* null unless it is finite. */
void json_write_number(FILE *stream, double value);
/* A member of an object: its path, and its text or else {"base64": "..."}. */
void json_write_file(FILE *stream, const MemoryFile *file);

#endif
