#include "kernel/instance.h"

#include "kernel/binding.h"
#include "kernel/memory.h"
#include "kernel/run_state.h"

static void create_timers(Star *star, Region *region)
{
    const OrrTimers *timers = &star->block->star->timers;
    star->alarms = ARENA_NEW(&region->arena, Alarm, timers->count);
    for (size_t i = 0; i < timers->count; i++) {
        star->alarms[i] = (Alarm){.region = region, timers->items[i].expire, star->state};
        *(OrrTimer *)((char *)star->state + timers->items[i].field.offset) = (OrrTimer){&star->alarms[i]};
    }
}

static void call_after_inputs(void *state, OrrParticle *token)
{
    (void)token;
    Star *star = header_of(state)->star;
    star->awaits_after_inputs = false;
    star->block->star->after_inputs(state);
}

void star_instantiate(Run *run, Star *star, const Block *block)
{
    Region *region = run->region;
    const OrrStarClass *star_class = block->star;
    *star = (Star){.block = block, .last_id = (uint64_t)block->index << ID_SERIAL_BITS};
    star->state = state_create(region, star, star_class->size);
    if (run->options.log && run->options.verbosity)
        star->verbosity = run->options.verbosity(run->options.verbosity_context, block);
    create_timers(star, region);
    orr_add_metrics(star->state, &star_class->metrics, star->state, NULL);
    for (size_t i = 0; i < star_class->params.count; i++)
        bind_parameter(star, star->state, &star_class->params.items[i], &block->star_settings[i].value, "");
    if (star_class->after_inputs) {
        star->after_inputs = ARENA_NEW(&region->arena, Wire, 1);
        *star->after_inputs = (Wire){.receive = call_after_inputs,
                                     .receiver = star->state,
                                     .order = delivery_order(run->graph->ranks[block->index], AFTER_INPUTS_PORT, 0)};
    }
}

void star_destroy(Star *star, Allocator *allocator)
{
    for (size_t i = 0; i < star->wire_count; i++)
        agenda_free(&star->wires[i].far->lane, allocator);
    for (size_t i = 0; star->alarms && i < star->block->star->timers.count; i++)
        agenda_free(&star->alarms[i].agenda, allocator);
    star_free_memory(star, allocator);
}
