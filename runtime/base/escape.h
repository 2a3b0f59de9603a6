/* Leaving a computation that cannot go on, such as one that has run out of memory, without leaking what it held. */
#ifndef BASE_ESCAPE_H
#define BASE_ESCAPE_H

typedef enum { ESCAPE_NONE, ESCAPE_OUT_OF_MEMORY, ESCAPE_REPORTED /* an error in the diagnostics says why */ } Escape;

/* Calls `action`, and tells how it ended. Every entry into the library and every thread runs inside one. */
Escape guard(void (*action)(void *context), void *context);
/* Releases what was deferred since this thread's innermost guard(), and makes that return. */
_Noreturn void escape(Escape reason);

typedef struct Deferred {
    void (*release)(void *object);
    void *object;
    struct Deferred *outer;
} Deferred;

/* A declaration: calls `release(object)` when the enclosing block is left, by an escape too. `release` may not escape.
 */
#define DEFER(release, object) DEFER_AS(DEFER_NAME(__LINE__), release, object)

#define DEFER_NAME(line) DEFER_JOIN(deferred_, line)
#define DEFER_JOIN(a, b) a##b
#define DEFER_AS(name, release, object) \
    __attribute__((cleanup(deferred_leave), unused)) Deferred name = {release, object, deferred_enter(&name)}
Deferred *deferred_enter(Deferred *deferred);
void deferred_leave(Deferred *deferred);

#endif
