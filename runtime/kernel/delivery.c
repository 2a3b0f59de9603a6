/* A microstep's deliveries, for when there is more than one. A few stand in order, with the first at the end. Any more
 * go into a heap. */
#include "kernel/delivery.h"

static bool comes_first(const Delivery *a, const Delivery *b)
{
    return a->wire->order != b->wire->order ? a->wire->order < b->wire->order : a->sequence < b->sequence;
}

DEFINE_HEAP(crowd, Delivery, comes_first)

__attribute__((noinline)) static void add_to_crowd(Region *region, Wire *wire, OrrParticle *particle, uint64_t sequence)
{
    RESERVE(&region->arena, region->crowd);
    crowd_insert(region->crowd.items, &region->crowd.count, (Delivery){wire, particle, sequence});
}

__attribute__((noinline)) void add_among_pending(Region *region, Wire *wire, OrrParticle *particle, uint64_t sequence)
{
    Delivery delivery = {wire, particle, sequence};
    if (comes_first(&delivery, &region->next)) {
        delivery = region->next;
        region->next = (Delivery){wire, particle, sequence};
    }
    region->pending_count++;
    if (UNLIKELY(region->few_count == COUNT_OF(region->few))) {
        add_to_crowd(region, delivery.wire, delivery.particle, delivery.sequence);
        return;
    }
    Delivery *at = region->few + region->few_count++;
    for (; at > region->few && comes_first(&at[-1], &delivery); at--)
        *at = at[-1];
    *at = delivery;
}

__attribute__((noinline)) void take_from_crowd(Region *region)
{
    if (region->few_count && comes_first(&region->few[region->few_count - 1], region->crowd.items))
        region->next = region->few[--region->few_count];
    else
        region->next = crowd_take(region->crowd.items, &region->crowd.count);
}
