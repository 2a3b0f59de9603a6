/* A star with no outputs and no timers, such as a Sink, can affect no other. If one wire alone leads to it, its
 * particles need not take turns with the other events: they wait in a siding, and are delivered later in batches, in
 * their order and each at its own time. The results are the same to the last bit. */
#include "kernel/delivery.h"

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
    for (const Star *star = run->stars; star < run->stars + star_count; star++)
        for (Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++)
            if (wire->connection && wire->is_plain && wire->is_delayed &&
                run->stars[wire->receiver_index].incoming == 1 && is_dead_end(wire->connection->to.block->star)) {
                move_lane(wire, &region->sidings);
                wire->takes_zero = false; /* so that send_carefully() sees it */
            }
}

__attribute__((noinline)) static void deliver_from_heap(Region *region, Wire *wire)
{
    for (region->ties.count = 0; wire->lane.head->time == region->now; agenda_drop_first(&wire->lane))
        PUSH(&region->arena, region->ties, *wire->lane.head);
    sort(region->ties.items, region->ties.count, sizeof(Entry), by_sequence);
    for (size_t i = 0; i < region->ties.count; i++)
        deliver(region, wire, region->ties.items[i].tag.pointer);
}

void sidings_deliver(Region *region)
{
    if (!region->sidings.used)
        return;
    OrrTime now = region->now;
    const Wire *answering = region->answering;
    while (tournament_time(&region->sidings) <= now) {
        Wire *wire = (Wire *)tournament_winner(&region->sidings);
        while ((region->now = wire->lane.head->time) <= now) {
            if (wire->lane.is_heap) {
                deliver_from_heap(region, wire);
                continue;
            }
            OrrParticle *particle = wire->lane.head->tag.pointer;
            agenda_drop_first(&wire->lane);
            deliver(region, wire, particle);
        }
        tournament_replay(&region->sidings, &wire->lane, region->now);
    }
    region->now = now;
    region->answering = answering;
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
