/* A model that a lesson gives as its difference from another. */
#ifndef ORRERY_LESSONS_PATCH_H
#define ORRERY_LESSONS_PATCH_H

#include "markdown.h"

/* A line with `-` is taken out of the text, and one with a space is only found; indents do not count. A line with `+`
 * goes in after the last that was found, or after a blank line of the patch, at the end of the universe. NULL after an
 * error, which is blamed on a line of `file`. */
const char *patched(Arena *arena, const char *text, Passage patch, const char *file, Diagnostics *diagnostics);

#endif
