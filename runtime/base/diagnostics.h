/* Errors and warnings that know their kind and their place. The library collects them; only the ways in print. */
#ifndef BASE_DIAGNOSTICS_H
#define BASE_DIAGNOSTICS_H

#include "base/arena.h"
#include "base/codes.h"
#include "base/marks.h"

#include <stdbool.h>

/* `file` may also be an option, such as OPTION("set") " load=x", or NULL. Lines and columns count from 1; 0 is unknown.
 */
typedef struct {
    const char *file;
    unsigned line, column;
} Place;

typedef struct {
    bool is_error;
    Code code;
    Place place;
    const char *text;       /* may hold marks: pass it through spell_marks() to show it */
    const char *block;      /* the path of the block that it is about, or NULL */
    const char *suggestion; /* what a misspelt word may mean, or NULL */
} Diagnostic;

/* Starts zeroed, and owns its texts. Repeats are dropped, and so is what follows the first few messages about one
 * line: an array of a thousand stars makes one mistake, not a thousand. Adding never escapes: if memory runs out, one
 * error that says so takes the place of all. */
typedef struct {
    Arena arena;
    VECTOR(Diagnostic) list;
    size_t errors;     /* counts the dropped ones too */
    const char *block; /* while it is set, what is reported is about the block of this path */
} Diagnostics;

/* Declares diagnostics that are freed when the enclosing block is left, by an escape too. */
#define SCRATCH_DIAGNOSTICS(name) \
    Diagnostics name = {0};       \
    DEFER(diagnostics_release, &name)

/* Empty ones that the arena owns. */
Diagnostics *diagnostics_in(Arena *arena);

/* `diagnostics` may be NULL, to try something quietly. Returns false, for `return report_error(...)`. */
bool report_error(Diagnostics *diagnostics, Code code, Place place, const char *format, ...) ORR_PRINTF(4, 5);
void report_warning(Diagnostics *diagnostics, Code code, Place place, const char *format, ...) ORR_PRINTF(4, 5);
bool report_out_of_memory(Diagnostics *diagnostics);
void diagnostics_add(Diagnostics *diagnostics, Diagnostic diagnostic);
void diagnostics_merge(Diagnostics *into, const Diagnostics *from);
/* NULL if there is none. */
const Diagnostic *first_error(const Diagnostics *diagnostics);
bool has_run_out_of_memory(const Diagnostics *diagnostics);
/* For a caller that takes a failure as an answer: running out of memory is none. */
void escape_if_out_of_memory(const Diagnostics *diagnostics);
/* "file:line: error: text", with options spelt as flags. */
const char *diagnostic_text(Arena *arena, const Diagnostic *diagnostic);
void diagnostics_free(Diagnostics *diagnostics);
/* The same, for DEFER() and arena_own(). */
void diagnostics_release(void *diagnostics);

/* guard() that reports running out of memory. False if the action escaped. */
bool guard_reporting(Diagnostics *diagnostics, void (*action)(void *context), void *context);

#endif
