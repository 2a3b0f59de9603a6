#include "kernel/shortcuts.h"

#include "kernel/reporting.h"
#include "kernel/run_state.h"

size_t orr_forwarding_key_count(const void *star)
{
    return orr_forwarding_key_for((uint32_t)orr_symbol_count(star, "address"), 0);
}

static void check_ways(const Star *star, const OrrOutput *ways)
{
    for (size_t key = 0, count = orr_forwarding_key_count(star->state); key < count; key++)
        if (ways[key].wire && (ways[key].wire->sender != star || !ways[key].wire->connection))
            orr_fail(star->state, NULL, "it gave orr_pass_on_by() a way that is none of its wired outputs");
}

void orr_pass_on_by(void *star, const OrrOutput *ways)
{
    require_setup(star, "orr_pass_on_by");
    Star *self = header_of(star)->star;
    check_ways(self, ways);
    if (self->block->is_fused)
        return;
    for (const Wire *wire = self->wires; wire < self->wires + self->wire_count; wire++)
        if (wire->connection && (!wire->is_plain || wire->is_delayed))
            return;
    self->ways = ways;
}

void orr_promise_later_timers(void *star)
{
    require_setup(star, "orr_promise_later_timers");
    header_of(star)->star->has_only_later_timers = true;
}

const OrrParticle *orr_glimpse(const void *star, unsigned places)
{
    const Wire *wire = header_of(star)->region->answering;
    if (!wire)
        return NULL;
    const Agenda *lane = &wire->lane;
    Event *event = lane->head;
    for (; places > 0 && event != lane->tail; places--)
        event = lane_step(lane, event);
    return event != lane->tail ? event->tag.pointer : NULL;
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
    for (const Star *star = run->stars; star < stars_end(run); star++) {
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
