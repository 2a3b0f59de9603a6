#include "kernel/parallel/migration.h"

#include "kernel/dead_ends.h"
#include "kernel/parallel/team.h"
#include "kernel/run_state.h"

static void move_star(Star *star, Region *region)
{
    ((StateHeader *)star->state - 1)->region = region;
    region->has_levels |= star->level_group != NULL;
    for (size_t i = 0; i < star->modules.count; i++)
        star->modules.items[i]->region = region;
    for (size_t i = 0; i < star->block->star->timers.count; i++) {
        star->alarms[i].region = region;
        agenda_move(&region->timers, &star->alarms[i].agenda);
    }
}

static void move_wire(Team *team, Wire *wire, const Partition *partition)
{
    size_t from = partition->region_of[wire->sender->block->index],
           to = wire->connection ? partition->region_of[wire->receiver_index] : from;
    Region *receiver = team->regions[to];
    wire->region = team->regions[from];
    wire->tournament = &receiver->wires;
    if (from != to) {
        ASSERT(wire->least_delay >= partition->lookahead);
        Wire *far = arena_alloc_aligned(&receiver->arena, 1, sizeof *far, CACHE_LINE);
        *far = *wire;
        far->region = receiver;
        receiver->horizon = earlier(wire->least_delay, receiver->horizon);
        wire->far = far;
        PUSH(&team->run->arena, team->cut_wires, (CutWire){wire, from, to});
    }
    agenda_move(&receiver->wires, &wire->far->lane);
}

static void move_metrics(const Run *run, const MetricGroup *group)
{
    for (size_t i = 0; i < group->count; i++)
        metric_move(&group->metrics[i], group->record, &region_of(&run->stars[group->star->index])->arena);
}

void apply_partition(Run *run, const Partition *partition, unsigned threads)
{
    ASSERT(!run->team && region_next_time(run->region) > run->region->now && !run->region->deferred.count);
    dead_ends_close(run->region);
    run->team = team_create(run, partition->region_count, partition->lookahead, threads);
    for (size_t i = 0; i < run->graph->stars.count; i++) {
        Star *star = &run->stars[i];
        move_star(star, run->team->regions[partition->region_of[i]]);
        for (size_t k = 0; k < star->wire_count; k++)
            move_wire(run->team, &star->wires[k], partition);
    }
    for (size_t i = 0; i < run->metrics.groups.count - run->metrics.merged_count; i++)
        move_metrics(run, &run->metrics.groups.items[i]);
}
