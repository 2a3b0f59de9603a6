/* The timers that the stars of fused galaxies set for now. */
#include "kernel/fused.h"

#include "kernel/delivery.h"

static void expire_first(void *star, OrrParticle *token)
{
    (void)token;
    Region *region = header_of(star)->region;
    FusedWork *work = &region->fused;
    Expiry expiry = work->expiries.items[work->expired++];
    if (work->expired == work->expiries.count)
        work->expired = work->expiries.count = 0;
    region->answering = NULL;
    if (expiry.event.sequence >= expiry.alarm->cancelled_before)
        expiry.alarm->expire(expiry.alarm->state, expiry.event.tag);
}

bool fused_wake_at_once(Alarm *alarm, OrrTag tag)
{
    Region *region = alarm->region;
    FusedWork *work = &region->fused;
    fused_note_cause(region);
    if (fused_is_spinning(region))
        return false;
    work->bell = (Wire){.receive = expire_first, .receiver = alarm->state, .order = ORDER_OF_INNER_TIMERS};
    uint64_t sequence = region->sequence++;
    PUSH(&region->arena, work->expiries, (Expiry){{region->now, sequence, tag}, alarm});
    add_pending(region, &work->bell, &region->token, sequence);
    return true;
}
