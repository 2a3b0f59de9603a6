/* A browser's user can install nothing, so what this copy of Orrery lacks is explained in other words there. */
#ifndef BASE_BROWSER_H
#define BASE_BROWSER_H

#ifdef __EMSCRIPTEN__
enum { IS_IN_BROWSER = 1 };
#else
enum { IS_IN_BROWSER = 0 };
#endif

/* Ends a sentence about what is refused. */
#define NEEDS_NATIVE_PROGRAM "needs the native program, orrery; a browser cannot do that"

#endif
