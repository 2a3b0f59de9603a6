/* A galaxy that is drawn in place of its twin is fused: it acts as one star, so that looking inside changes no result.
 * Whatever takes no time inside it takes no microstep either, and is done before anything outside goes on. */
#ifndef KERNEL_FUSED_H
#define KERNEL_FUSED_H

#include "base/limits.h"
#include "kernel/region.h"

/* Inner wires go first, so all that timers cause inside is done before the instant's first input from outside. */
static inline void fused_note_cause(Region *region)
{
    if (region->answering && !region->answering->is_inner)
        region->fused.entered_at = region->now;
}

/* A loop that takes no time must get back to the event loop, which reports it. */
static inline bool fused_is_spinning(Region *region)
{
    FusedWork *work = &region->fused;
    if (work->counted_at != region->now) {
        work->counted_at = region->now;
        work->steps = 0;
    }
    return ++work->steps > LIMIT_EVENTS_IN_AN_INSTANT / 2;
}

/* Whether what a star of such a galaxy sends without delay belongs to the next microstep. */
static inline bool fused_send_must_wait(const Wire *wire)
{
    Region *region = wire->region;
    fused_note_cause(region);
    if (!wire->is_delayed)
        return false;
    return wire->is_inner ? fused_is_spinning(region) : region->fused.entered_at == region->now;
}

/* Lets its timer expire within this microstep. False if it has to wait for the next, as other stars' timers do. */
bool fused_wake_at_once(Alarm *alarm, OrrTag tag);

#endif
