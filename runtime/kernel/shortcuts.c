/* Finds the wires on which the kernel may take a shortcut, from what stars have declared. */
#include "kernel/engine.h"

#include <orrery/internal/shortcuts.h>

void orr_pass_on_by(void *star, const OrrOutput *ways)
{
    Star *self = header_of(star)->star;
    for (const Wire *wire = self->wires; wire < self->wires + self->wire_count; wire++)
        if (wire->connection && (!wire->is_plain || wire->is_delayed))
            return;
    self->ways = ways;
}

void orr_promise_later_timers(void *star)
{
    header_of(star)->star->has_only_later_timers = true;
}

const OrrParticle *orr_glimpse(const void *star, unsigned places)
{
    const Agenda *lane = &header_of(star)->region->answering->lane;
    Entry *entry = lane->head;
    for (; places > 0 && entry != lane->tail; places--)
        entry = lane_step(lane, entry);
    return entry != lane->tail ? entry->tag.pointer : NULL;
}

static bool acts_only_later(const Star *star)
{
    if (!star->has_only_later_timers || star->after_inputs)
        return false;
    for (const Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++)
        if (wire->receive && wire->least_delay == 0)
            return false;
    return true;
}

typedef struct {
    void (*receive)(void *star, OrrParticle *particle);
    size_t wires; /* that lead to it and are likely to call it */
} Receiver;

typedef VECTOR(Receiver) Receivers;

static size_t place_of(const Receivers *receivers, const Wire *wire)
{
    size_t place = 0;
    while (place < receivers->count && receivers->items[place].receive != wire->receive)
        place++;
    return place;
}

static int commonest_first(const void *a, const void *b)
{
    size_t first = ((const Receiver *)a)->wires, second = ((const Receiver *)b)->wires;
    return (first < second) - (first > second);
}

static Receivers rank_receivers(const Run *run)
{
    Receivers receivers = {0};
    for (const Star *star = run->stars; star < run->stars + run->graph->stars.count; star++) {
        for (const Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++) {
            size_t place = place_of(&receivers, wire);
            if (place == receivers.count)
                PUSH(&run->region->arena, receivers, (Receiver){wire->receive});
            receivers.items[place].wires += wire->connection && !run->stars[wire->receiver_index].ways;
        }
    }
    sort(receivers.items, receivers.count, sizeof(Receiver), commonest_first);
    return receivers;
}

void find_shortcuts(const Run *run)
{
    Receivers receivers = rank_receivers(run);
    for (const Star *star = run->stars; star < run->stars + run->graph->stars.count; star++) {
        for (Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++) {
            size_t place = place_of(&receivers, wire);
            wire->call_site = place < UINT8_MAX ? (uint8_t)place : UINT8_MAX;
            if (!wire->connection)
                continue;
            const Star *receiver = &run->stars[wire->receiver_index];
            wire->ways = receiver->ways;
            wire->is_only_way_out = wire->ways && star->wire_count == 1;
            /* The lines of a log are in the order of the events. */
            wire->ends_the_instant = receiver->incoming == 1 && !run->options.log && acts_only_later(receiver);
        }
    }
}
