/* Finds the wires on which the kernel may take a shortcut, from what stars have declared. */
#include "kernel/engine.h"

#include <orrery/shortcuts.h>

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

void find_shortcuts(const Run *run)
{
    for (const Star *star = run->stars; star < run->stars + run->graph->stars.count; star++) {
        for (Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++) {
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
