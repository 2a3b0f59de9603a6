/* The heap of a microstep's deliveries, for when there is more than one. */
#include "kernel/delivery.h"

static bool comes_first(const Delivery *a, const Delivery *b)
{
    return a->wire->order != b->wire->order ? a->wire->order < b->wire->order : a->sequence < b->sequence;
}

DEFINE_HEAP(pending, Delivery, comes_first)

__attribute__((noinline)) void add_among_pending(Region *region, Wire *wire, OrrParticle *particle, uint64_t sequence)
{
    Delivery delivery = {wire, particle, sequence};
    if (comes_first(&delivery, &region->next)) {
        delivery = region->next;
        region->next = (Delivery){wire, particle, sequence};
    }
    RESERVE(&region->arena, region->pending);
    pending_insert(region->pending.items, &region->pending.count, delivery);
}

__attribute__((noinline)) void take_from_pending(Region *region)
{
    ASSERT(region->pending.count > 0 && !region->next.wire);
    region->next = pending_take(region->pending.items, &region->pending.count);
}
