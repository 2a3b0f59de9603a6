/* Names and paths as the text has them, before anything is filled in. Edits go by these, so that they also reach what a
 * condition leaves out for now. */
#ifndef EDITING_WRITTEN_H
#define EDITING_WRITTEN_H

#include "base/text.h"

/* Such as desk[i].out[2], or just a block's name. Subscripts keep their brackets, and what is absent is "". */
typedef struct {
    const char *stem, *subscript, *port, *slot;
} WrittenEnd;

WrittenEnd written_end(Arena *arena, const char *text);
const char *written_end_text(Arena *arena, WrittenEnd end);
/* Its port, or the usual one. */
const char *written_port(WrittenEnd end, bool is_origin);
/* Past the subscript that starts here, if one does. */
const char *after_subscript(const char *text);

/* Finds the names in an expression, whether its entities are resolved or not. Start with (NameScan){text}. */
typedef struct {
    const char *rest;
    bool ignores_quotes; /* outside brackets and braces, as in a text with {expression} in it */
    const char *name;    /* it ends at `rest` */
    int depth;           /* of brackets and braces */
} NameScan;

/* It passes over quoted texts, the units of numbers, and what follows a dot. False at the end. */
bool next_name(NameScan *scan);

#endif
