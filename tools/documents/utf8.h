/* Keeping output valid UTF-8. A file's name need not be, and a message may quote a text that was cut short. */
#ifndef ORRERY_DOCUMENTS_UTF8_H
#define ORRERY_DOCUMENTS_UTF8_H

#include "base/arena.h"

/* The bytes of the first character, of at most `size` > 0; 0 if they are none. */
size_t utf8_length(const char *bytes, size_t size);
/* Valid, and without a NUL. */
bool is_utf8_text(const char *bytes, size_t size);
/* The text itself, or a copy with a question mark for each byte that is part of no character. */
const char *utf8_mended(Arena *arena, const char *text);
/* A mended copy for one line of a picture, with a space for each control character and each that XML forbids. */
const char *utf8_printable(Arena *arena, const char *text);

#endif
