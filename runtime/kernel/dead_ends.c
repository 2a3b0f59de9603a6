#include "kernel/dead_ends.h"

#include "kernel/delivery.h"
#include "kernel/run_state.h"
#include "kernel/ties.h"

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

void dead_ends_open(Region *region)
{
    const Run *run = region->run;
    tournament_init(&region->dead_ends, &region->arena);
    if (run->options.log) /* whose lines are in order of time */
        return;
    RUN_SCRATCH_ARENA(scratch, run);
    bool *is_tied = ARENA_NEW(&scratch, bool, run->graph->stars.count);
    for (size_t i = 0; i < run->ties.count; i++)
        is_tied[run->ties.items[i].from] = is_tied[run->ties.items[i].to] = true;
    for (const Star *star = run->stars; star < stars_end(run); star++)
        for (Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++)
            if (wire->connection && wire->is_plain && wire->is_delayed && !is_tied[wire->receiver_index] &&
                run->stars[wire->receiver_index].incoming == 1 && is_dead_end(wire->connection->to.block->star)) {
                move_lane(wire, &region->dead_ends);
                wire_allow_zero(wire, false); /* so that send_carefully() sees it */
            }
}

__attribute__((noinline)) static void deliver_from_heap(Region *region, Wire *wire)
{
    for (region->simultaneous.count = 0; wire->lane.head->time == region->now; agenda_drop_first(&wire->lane))
        PUSH(&region->arena, region->simultaneous, *wire->lane.head);
    sort(region->simultaneous.items, region->simultaneous.count, sizeof(Event), by_sequence);
    for (size_t i = 0; i < region->simultaneous.count; i++)
        deliver(region, wire, region->simultaneous.items[i].tag.pointer);
}

void dead_ends_deliver(Region *region)
{
    if (!region->dead_ends.used)
        return;
    OrrTime now = region->now;
    const Wire *answering = region->answering;
    while (tournament_time(&region->dead_ends) <= now) {
        Wire *wire = (Wire *)tournament_winner(&region->dead_ends);
        while ((region->now = wire->lane.head->time) <= now) {
            if (wire->lane.is_heap) {
                deliver_from_heap(region, wire);
                continue;
            }
            OrrParticle *particle = wire->lane.head->tag.pointer;
            agenda_drop_first(&wire->lane);
            deliver(region, wire, particle);
        }
        tournament_replay(&region->dead_ends, &wire->lane, region->now);
    }
    region->now = now;
    region->answering = answering;
}

void dead_end_close(Wire *wire)
{
    ASSERT(wire->tournament == &wire->region->dead_ends);
    dead_ends_deliver(wire->region);
    move_lane(wire, &wire->region->wires);
    wire_allow_zero(wire, wire->least_delay == 0);
}

void dead_ends_close(Region *region)
{
    const Run *run = region->run;
    for (const Star *star = run->stars; star < stars_end(run); star++)
        for (Wire *wire = star->wires; wire < star->wires + star->wire_count; wire++)
            if (wire->tournament == &region->dead_ends)
                dead_end_close(wire);
}
