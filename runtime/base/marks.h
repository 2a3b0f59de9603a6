/* Marks inside a message, which let each way in present its parts. They are bytes that UTF-8 never uses, so no user's
 * text can be taken for one. */
#ifndef BASE_MARKS_H
#define BASE_MARKS_H

#include "base/arena.h"

#define MARK_OPTION "\xf8"
#define MARK_SUGGESTION "\xf9"
#define MARK_END "\xfa"

/* An option by its long name, as in "raise " OPTION("stop"). The library does not know how its user gives options. */
#define OPTION(name) MARK_OPTION name MARK_END

typedef enum {
    SPELL_AS_FLAGS,   /* --allow-plugins */
    SPELL_AS_KEYWORDS /* `allow_plugins` */
} Spelling;

/* The text as people are to read it. */
const char *spell_marks(Arena *arena, const char *text, Spelling spelling);
/* The first word that is marked as a suggestion, or NULL. */
const char *marked_suggestion(Arena *arena, const char *text);

#endif
