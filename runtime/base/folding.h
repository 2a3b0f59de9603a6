/* Names that people take for the same, though their bytes differ. */
#ifndef BASE_FOLDING_H
#define BASE_FOLDING_H

#include <stdbool.h>

/* Whether two UTF-8 names differ only in spaces, in the case of Latin letters, and in whether an accent is part of its
 * letter or follows it, as macOS writes it. */
bool same_when_folded(const char *a, const char *b);

#endif
