#include "kernel/levels.h"

#include "base/limits.h"
#include "base/text.h"
#include "kernel/reporting.h"
#include "kernel/run_state.h"
#include "kernel/ties.h"
#include "kernel/timers.h"

#include <orrery/formula.h>

#include <math.h>

struct LevelCopy {
    double before; /* while its group is copied */
    const OrrMetric *metric;
    void *record;
    Star *star;
    VECTOR(Alarm *) watchers;
    const ReadLevel *level;
    const Star *reader; /* the first, for messages */
    const OrrParam *param;
    LevelCopy *next; /* of its star */
};

/* ---- Setup ---- */

LevelCopy *level_bind(Star *reader, const OrrParam *param, const ReadLevel *level)
{
    Region *region = region_of(reader);
    Run *run = region->run;
    if (run->ties.count >= LIMIT_WIRES)
        orr_fail_as(reader->state, "over-limit", param->name,
                    "the model's formulas read more levels in all than the limit of %d", LIMIT_WIRES);
    LevelCopy *copy = map_get(&run->levels_by_path, level->path);
    if (!copy) {
        copy = ARENA_NEW(&region->arena, LevelCopy, 1);
        *copy = (LevelCopy){.star = &run->stars[level->star->index], .level = level, .reader = reader, .param = param};
        map_put(&region->arena, &run->levels_by_path, level->path, copy);
        PUSH(&region->arena, run->levels, copy);
    }
    tie_add(run, (Tie){level->star->index, reader->block->index, TIE_READS});
    return copy;
}

void level_watch(LevelCopy *level, Alarm *alarm)
{
    PUSH(&alarm->region->arena, level->watchers, alarm);
    tie_add(alarm->region->run, (Tie){level->level->star->index, block_of(alarm->state)->index, TIE_WAKES});
}

bool orr_block_is_read(const OrrBlock *star, const char *metric)
{
    const ReadLevel *level = star->read_levels;
    while (level && metric && !same(level->metric, metric))
        level = level->next;
    return level != NULL;
}

static const OrrMetric *metric_named(const MetricGroup *group, const char *name)
{
    for (size_t i = 0; !group->owner && i < group->count; i++)
        if (same(group->metrics[i].name, name))
            return &group->metrics[i];
    return NULL;
}

static void find_metrics(LevelCopy *of_star, const MetricGroup *group)
{
    for (LevelCopy *copy = of_star; copy; copy = copy->next) {
        const char *label = copy->level->label;
        if (!copy->metric && (label && group->label ? same(label, group->label) : label == group->label)) {
            copy->metric = metric_named(group, copy->level->metric);
            copy->record = group->record;
        }
    }
}

/* The loader knows what a class may add in setup, but not whether this star does, nor under which labels. */
static _Noreturn void refuse_missing(const Run *run, const LevelCopy *copy, Arena *arena)
{
    enum { MOST_LISTED = 200 };
    const ReadLevel *level = copy->level;
    Suggestion suggestion = {level->label ? level->label : ""};
    Text labels = {arena};
    for (size_t i = 0; i < run->metrics.groups.count; i++) {
        const MetricGroup *group = &run->metrics.groups.items[i];
        if (group->star != level->star || !group->label || !metric_named(group, level->metric))
            continue;
        suggestion_offer(&suggestion, group->label);
        if (labels.count < MOST_LISTED)
            text_format(&labels, "%s%s", labels.count ? ", " : "; its labels are ", group->label);
    }
    const char *hint = suggestion.best ? suggestion_text(arena, &suggestion)
                       : labels.count  ? text_string(&labels)
                       : level->label  ? "; it has no labels here"
                       : level->when   ? arena_format(arena, "; it is there %s", level->when)
                                       : "";
    star_fail(copy->reader->state, CODE_UNKNOWN_METRIC, copy->param->name,
              arena_format(arena, "'%s' reads %s, which that block lacks%s", copy->param->name, level->path, hint));
}

static void check_metric(const Run *run, const LevelCopy *copy, Arena *arena)
{
    Quantity unit;
    if (!copy->metric)
        refuse_missing(run, copy, arena);
    if (!metric_is_level(copy->metric) || !unit_parse(copy->metric->unit, &unit) ||
        !dimension_equal(unit.dimension, copy->level->dimension))
        star_fail(copy->reader->state, CODE_BAD_PLUGIN, copy->param->name,
                  arena_format(arena, "'%s' reads %s, which is not as the .added_metrics of %s declare it",
                               copy->param->name, copy->level->path, copy->level->star->star->name));
}

static void form_groups(Run *run, Arena *scratch)
{
    const size_t *leaders = ties_leaders(run, scratch);
    for (size_t i = 0; i < run->levels.count; i++) {
        Star *leader = &run->stars[leaders[run->levels.items[i]->star - run->stars]];
        if (!leader->level_group)
            leader->level_group = ARENA_NEW(&run->region->arena, LevelGroup, 1);
        PUSH(&run->region->arena, leader->level_group->levels, run->levels.items[i]);
    }
    for (size_t i = 0; i < run->graph->stars.count; i++)
        run->stars[i].level_group = run->stars[leaders[i]].level_group;
}

void levels_connect(Run *run)
{
    if (!run->levels.count)
        return;
    RUN_SCRATCH_ARENA(scratch, run);
    LevelCopy **by_star = ARENA_NEW(&scratch, LevelCopy *, run->graph->stars.count);
    for (size_t i = 0; i < run->levels.count; i++) {
        LevelCopy *copy = run->levels.items[i];
        copy->next = by_star[copy->star - run->stars];
        by_star[copy->star - run->stars] = copy;
    }
    for (size_t i = 0; i < run->metrics.groups.count; i++)
        find_metrics(by_star[run->metrics.groups.items[i].star->index], &run->metrics.groups.items[i]);
    for (size_t i = 0; i < run->levels.count; i++)
        check_metric(run, run->levels.items[i], &scratch);
    form_groups(run, &scratch);
    run->region->has_levels = true;
}

/* ---- Microsteps ---- */

bool orr_settles_for_formula(const void *star)
{
    return header_of(star)->region->is_reading_level;
}

double level_now(const Star *star, const OrrMetric *metric, void *record)
{
    Region *region = region_of(star);
    if (star->block->star->settle && !region->run->is_starting) {
        bool was_reading = region->is_reading_level;
        region->is_reading_level = true;
        star->block->star->settle(star->state);
        region->is_reading_level = was_reading;
    }
    if (metric->instant || metric->statistic == ORR_RATIO)
        return metric_instant(metric, record);
    return ((const OrrLevel *)((const char *)record + metric->field.offset))->value;
}

static double value_now(const LevelCopy *copy)
{
    return level_now(copy->star, copy->metric, copy->record);
}

double level_read(const LevelCopy *level)
{
    return level->star->level_group->is_copied ? level->before : value_now(level);
}

void levels_copy(Region *region, LevelGroup *group)
{
    ASSERT(region->has_levels && !group->is_copied);
    for (size_t i = 0; i < group->levels.count; i++)
        group->levels.items[i]->before = value_now(group->levels.items[i]);
    group->is_copied = true;
    group->next_copied = region->copied_levels;
    region->copied_levels = group;
}

static void note_change(Region *region, const LevelCopy *copy)
{
    if (!copy->watchers.count)
        return;
    double now = value_now(copy);
    if (now == copy->before || (isnan(now) && isnan(copy->before)))
        return;
    for (size_t i = 0; i < copy->watchers.count; i++)
        PUSH(&region->arena, region->watchers, copy->watchers.items[i]);
}

static int by_star_and_timer(const void *a, const void *b)
{
    const Alarm *first = *(Alarm *const *)a, *second = *(Alarm *const *)b;
    const Star *one = header_of(first->state)->star, *other = header_of(second->state)->star;
    return one != other ? (one > other) - (one < other) : (first > second) - (first < second);
}

/* Once each, in an order that does not depend on which level changed first. */
static void wake_watchers(Region *region)
{
    Alarm **alarms = region->watchers.items;
    if (region->watchers.count > 1)
        sort(alarms, region->watchers.count, sizeof *alarms, by_star_and_timer);
    for (size_t i = 0; i < region->watchers.count; i++)
        if (i == 0 || alarms[i] != alarms[i - 1])
            wake_in_next_microstep(alarms[i], ORR_NO_TAG);
    region->watchers.count = 0;
}

void levels_end_microstep(Region *region)
{
    for (LevelGroup *group = region->copied_levels; group; group = group->next_copied) {
        for (size_t i = 0; i < group->levels.count; i++)
            note_change(region, group->levels.items[i]);
        group->is_copied = false;
    }
    region->copied_levels = NULL;
    wake_watchers(region);
}

/* What a `start` sets is an initial value, and no change in the first microstep. Only stars that read each other in a
 * circle can miss one, and their watchers hear of it. */
void levels_start_stars(Run *run)
{
    RUN_SCRATCH_ARENA(scratch, run);
    const size_t *order = ties_read_stars_first(run, &scratch);
    run->is_starting = true;
    for (size_t i = 0; i < run->levels.count; i++)
        run->levels.items[i]->before = value_now(run->levels.items[i]);
    for (size_t i = 0; i < run->graph->stars.count; i++) {
        const Star *star = &run->stars[order[i]];
        if (star->block->star->start)
            star->block->star->start(star->state);
    }
    run->is_starting = false;
    for (size_t i = 0; i < run->levels.count; i++)
        note_change(run->region, run->levels.items[i]);
}
