/* Assertions, which the sanitizer builds check and a release build only compiles. */
#ifndef BASE_INVARIANT_H
#define BASE_INVARIANT_H

#ifdef ORRERY_ASSERTIONS
#include <assert.h>
#define ASSERT(condition) assert(condition)
#else
#define ASSERT(condition) ((void)sizeof(!(condition)))
#endif

#endif
