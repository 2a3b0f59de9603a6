/* Each thread has a stack of guards and one of deferred releases, both linked through the frames of their callers. */
#include "base/escape.h"

#include <setjmp.h>
#include <stdlib.h>

typedef struct Guard {
    jmp_buf target;
    volatile Escape reason;
    Deferred *deferred;
    struct Guard *outer;
} Guard;

static _Thread_local Guard *innermost_guard;
static _Thread_local Deferred *innermost_deferred;

Escape guard(void (*action)(void *context), void *context)
{
    Guard own = {.deferred = innermost_deferred, .outer = innermost_guard};
    innermost_guard = &own;
    if (!setjmp(own.target))
        action(context);
    innermost_guard = own.outer;
    return own.reason;
}

void escape(Escape reason)
{
    Guard *own = innermost_guard;
    if (!own)
        abort(); /* an entry point lacks its guard, which is a bug and no user's doing */
    while (innermost_deferred != own->deferred)
        deferred_leave(innermost_deferred);
    own->reason = reason;
    longjmp(own->target, 1);
}

Deferred *deferred_enter(Deferred *deferred)
{
    Deferred *outer = innermost_deferred;
    innermost_deferred = deferred;
    return outer;
}

void deferred_leave(Deferred *deferred)
{
    innermost_deferred = deferred->outer;
    deferred->release(deferred->object);
}
