/* The heap of a microstep's deliveries, for when there is more than one. */
#include "kernel/delivery.h"

static bool comes_first(const Delivery *a, const Delivery *b)
{
    return a->wire->order != b->wire->order ? a->wire->order < b->wire->order : a->sequence < b->sequence;
}

__attribute__((noinline)) void add_among_pending(Region *region, Wire *wire, OrrParticle *particle, uint64_t sequence)
{
    Delivery delivery = {wire, particle, sequence};
    if (comes_first(&delivery, &region->next)) {
        delivery = region->next;
        region->next = (Delivery){wire, particle, sequence};
    }
    size_t at = region->pending.count;
    PUSH(&region->arena, region->pending, delivery);
    Delivery *heap = region->pending.items;
    for (; at > 0 && comes_first(&delivery, &heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = delivery;
}

__attribute__((noinline)) void take_from_pending(Region *region)
{
    Delivery *heap = region->pending.items;
    size_t count = --region->pending.count, hole = 0;
    region->next = heap[0];
    for (size_t child = 1; child < count; child = 2 * hole + 1) {
        child += child + 1 < count && comes_first(&heap[child + 1], &heap[child]);
        if (!comes_first(&heap[child], &heap[count]))
            break;
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = heap[count];
}
