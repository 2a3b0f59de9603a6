/* The stars' read-only view of the model. */
#include "base/text.h"
#include "graph/timeline.h"
#include "kernel/run_state.h"

#include <orrery/changes.h>

#include <math.h>

const OrrBlock *orr_block(const void *star)
{
    return block_of(star);
}

double orr_measured_seconds(const void *star)
{
    return run_of(star)->graph->measured_seconds;
}

size_t orr_star_count(const void *star)
{
    return run_of(star)->graph->stars.count;
}

const OrrBlock *orr_star_at(const void *star, size_t index)
{
    return run_of(star)->graph->stars.items[index];
}

size_t orr_block_index(const OrrBlock *star)
{
    return star->index;
}

const OrrBlock *orr_block_parent(const OrrBlock *block)
{
    return block->parent;
}

const char *orr_block_path(const OrrBlock *block)
{
    return block->path;
}

const char *orr_block_role(const OrrBlock *block)
{
    return block->role ? block->role : "";
}

const char *orr_block_class(const OrrBlock *block)
{
    return block->class_name;
}

static double number_of(const Value *value)
{
    if (value->kind == VALUE_NUMBER || value->kind == VALUE_BOOLEAN)
        return value->number;
    if (value->kind == VALUE_DISTRIBUTION)
        return value->distribution->mean;
    return value->kind == VALUE_TEXT && value->symbol ? (double)value->symbol->number : NAN;
}

double orr_block_number(const OrrBlock *block, const char *param)
{
    const Setting *setting = block_setting(block, param);
    return setting ? number_of(&setting->value) : NAN;
}

double orr_block_number_at(const void *star, const OrrBlock *block, const char *param, OrrTime time, OrrTime *until)
{
    const Graph *graph = run_of(star)->graph;
    const Timeline *timeline = setting_timeline(graph, block_setting(block, param));
    size_t taken = timeline ? steps_until_tick(graph, timeline, time) : 0;
    if (timeline && taken < timeline->steps.count)
        *until = earlier(*until, graph_ticks(graph, timeline->steps.items[taken].time));
    return taken ? number_of(&timeline->steps.items[taken - 1].value) : orr_block_number(block, param);
}

double orr_block_least(const void *star, const OrrBlock *block, const char *param)
{
    const Timeline *timeline = setting_timeline(run_of(star)->graph, block_setting(block, param));
    double least = orr_block_number(block, param);
    for (size_t i = 0; timeline && i < timeline->steps.count; i++)
        least = fmin(least, number_of(&timeline->steps.items[i].value));
    return least;
}

OrrTime orr_first_change(const void *star, const OrrBlock *block, const char *param)
{
    const Graph *graph = run_of(star)->graph;
    if (!block)
        return graph_ticks(graph, graph_next_change(graph, 0));
    OrrTime first = ORR_NEVER;
    for (size_t i = 0; graph->timelines.count && i < block->setting_count; i++) {
        const Timeline *timeline = setting_timeline(graph, &block->settings[i]);
        if (timeline && (!param || same(param, timeline->param)))
            first = earlier(first, graph_ticks(graph, timeline->steps.items->time));
    }
    return first;
}

OrrList orr_block_list(void *star, const OrrBlock *block, const char *param)
{
    const Setting *setting = block_setting(block, param);
    if (!setting || setting->value.kind == VALUE_NONE)
        return (OrrList){0};
    const Value *value = &setting->value;
    size_t count = value->kind == VALUE_LIST ? value->count : 1;
    double *items = ARENA_NEW(&header_of(star)->region->arena, double, count);
    for (size_t i = 0; i < count; i++)
        items[i] = number_of(value->kind == VALUE_LIST ? &value->items[i] : value);
    return (OrrList){items, count};
}

const char *orr_block_text(const OrrBlock *block, const char *param)
{
    const Setting *setting = block_setting(block, param);
    return setting && (setting->value.kind == VALUE_TEXT || setting->value.kind == VALUE_WORD) ? setting->value.text
                                                                                               : NULL;
}

size_t orr_connection_count(const OrrBlock *star)
{
    return star->wire_count;
}

OrrConnection orr_connection(const OrrBlock *star, size_t index)
{
    const Connection *wire = &star->wires[index];
    return (OrrConnection){star->ports[wire->from.port].name, wire->from.slot, wire->to.block,
                           wire->to.block->ports[wire->to.port].name};
}

const void *orr_shared(void *star, const char *name, const void *(*build)(void *star))
{
    Region *region = header_of(star)->region;
    Run *run = region->run;
    const void *object = map_get(&run->shared, name);
    if (object)
        return object;
    if (run->has_started)
        orr_fail(star, NULL, "orr_shared() can build '%s' only in setup", name);
    bool was_building = run->is_building_shared;
    run->is_building_shared = true;
    object = build(star);
    run->is_building_shared = was_building;
    map_put(&region->arena, &run->shared, arena_string(&region->arena, name), (void *)object);
    return object;
}

void *orr_assembly(void *star, const char *name, size_t size, void (*complete)(void *assembly))
{
    Region *region = header_of(star)->region;
    Run *run = region->run;
    if (run->has_started)
        orr_fail(star, NULL, "orr_assembly() can give '%s' only in setup", name);
    for (size_t i = 0; i < run->assemblies.count; i++)
        if (same(run->assemblies.items[i].name, name))
            return run->assemblies.items[i].object;
    if (run->is_assembled)
        orr_fail(star, NULL, "orr_assembly() can begin '%s' only in setup", name);
    void *object = orr_alloc(star, 1, size);
    PUSH(&region->arena, run->assemblies, (Assembly){arena_string(&region->arena, name), object, complete});
    return object;
}
