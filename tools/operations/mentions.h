/* What a model's text may mean as a file. A load tells only what it needed: nothing in a branch that was not taken, and
 * little after an error. So this goes by the letters alone, and takes XML that is not even well-formed. */
#ifndef ORRERY_OPERATIONS_MENTIONS_H
#define ORRERY_OPERATIONS_MENTIONS_H

#include "base/arena.h"

typedef enum {
    MENTION_CLASS,
    MENTION_IMPORT,
    MENTION_PLUGIN,
    MENTION_TEXT /* a value, or a string in one */
} MentionKind;

typedef struct {
    MentionKind kind;
    const char *text; /* a copy, as it is written */
    const char *at;
} Mention;

typedef VECTOR(Mention) Mentions;

/* In order, without comments and docs. */
Mentions mentions_in(Arena *arena, const char *xml);

#endif
