/* A star with no outputs and no timers, such as a Sink, can affect no other. If one wire alone leads to it, its
 * particles need not take turns with the other events: they wait in a siding, and are delivered later in batches, in
 * their order and each at its own time. The results are the same to the last bit. */
#include "kernel/engine.h"

static bool is_dead_end(const OrrStarClass *class)
{
    return class->outputs.count == 0 && class->timers.count == 0 && !class->after_inputs;
}

static void move_lane(Wire *wire, Tournament *to)
{
    agenda_withdraw(wire->tournament, &wire->lane);
    agenda_move(to, &wire->lane);
    wire->tournament = to;
}

void sidings_open(Region *region)
{
    const Run *run = region->run;
    size_t star_count = run->graph->stars.count;
    tournament_init(&region->sidings, &region->arena);
    if (run->options.log) /* whose lines are in order of time */
        return;
    uint32_t *inputs = ARENA_NEW(&region->arena, uint32_t, star_count);
    for (const Star *star = run->stars; star < run->stars + star_count; star++)
        for (const Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++)
            inputs[wire->receiver_index] += wire->connection != NULL;
    for (const Star *star = run->stars; star < run->stars + star_count; star++)
        for (Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++)
            if (wire->connection && wire->is_plain && wire->is_delayed && inputs[wire->receiver_index] == 1 &&
                is_dead_end(wire->connection->to.block->star)) {
                move_lane(wire, &region->sidings);
                wire->takes_zero = false; /* so that send_carefully() sees it */
            }
}

void siding_close(Wire *wire)
{
    sidings_deliver(wire->region);
    move_lane(wire, &wire->region->wires);
    wire->takes_zero = wire->least_delay == 0;
}

void sidings_close(Region *region)
{
    const Run *run = region->run;
    for (const Star *star = run->stars; star < run->stars + run->graph->stars.count; star++)
        for (Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++)
            if (wire->tournament == &region->sidings)
                siding_close(wire);
}
