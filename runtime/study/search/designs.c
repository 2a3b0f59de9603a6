#include "study/search/designs.h"

#include <math.h>

typedef struct {
    char text[MOST_VARIABLES * sizeof "7fffffff"];
} DesignKey;

static DesignKey key_of(const Designs *self, const Levels *levels)
{
    DesignKey key = {""};
    for (size_t i = 0, length = 0; i < self->space->count; i++)
        length += (size_t)snprintf(key.text + length, sizeof key.text - length, "%s%x", i ? " " : "",
                                   (unsigned)levels->of[i]);
    return key;
}

Design *designs_find(const Designs *self, const Levels *levels)
{
    return map_get(&self->by_levels, key_of(self, levels).text);
}

static void want(Designs *self, Design *design, size_t number)
{
    PUSH(self->arena, self->wanted, (WantedLook){design, number});
    self->runs += number ? RUNS_IN_A_LOOK : 1;
}

Design *designs_want(Designs *self, const Levels *levels, size_t depth)
{
    Design *design = designs_find(self, levels);
    if (!design) {
        design = arena_copy(self->arena, &(Design){*levels}, 1, sizeof *design);
        map_put(self->arena, &self->by_levels, arena_string(self->arena, key_of(self, levels).text), design);
        PUSH(self->arena, self->all, design);
        PUSH(self->arena, design->looks, NULL);
        if (!depth)
            want(self, design, 0);
    }
    while (design_depth(design) < depth && !design_failure(design)) {
        want(self, design, design->looks.count);
        PUSH(self->arena, design->looks, NULL);
    }
    return design;
}

size_t design_depth(const Design *design)
{
    return design->looks.count - 1;
}

/* Counts on through the fresh ones. Any may be NULL. */
static const Look *any_look(const Design *design, size_t index)
{
    return index < design->looks.count ? design->looks.items[index] : design->fresh[index - design->looks.count];
}

uint64_t design_runs(const Design *design)
{
    uint64_t runs = 0;
    for (size_t i = 0; i < design->looks.count + MOST_CONFIRMATIONS; i++)
        runs += any_look(design, i) ? any_look(design, i)->replications : 0;
    return runs;
}

const char *design_failure(const Design *design)
{
    for (size_t i = 0; i < design->looks.count + MOST_CONFIRMATIONS; i++)
        if (any_look(design, i) && any_look(design, i)->failure)
            return any_look(design, i)->failure;
    return NULL;
}

Health design_health(const Designs *self, const Design *design)
{
    if (design_failure(design))
        return HEALTH_FAILED;
    size_t looks = 0, unstable = 0;
    bool is_defined = true;
    for (size_t i = 0; i < design->looks.count + MOST_CONFIRMATIONS; i++) {
        const Look *look = any_look(design, i);
        if (!look)
            continue;
        looks++;
        unstable += look->is_unstable;
        for (size_t k = 0; (i || !design_depth(design)) && k < self->criterion_count; k++)
            is_defined &= isfinite(look->marks[k].score) != 0;
    }
    return unstable && 2 * unstable >= looks ? HEALTH_UNSTABLE : is_defined && looks ? HEALTH_SOUND : HEALTH_UNDEFINED;
}

CriterionMark design_mark(const Design *design, size_t criterion, size_t depth)
{
    if (!depth && design->looks.items[0] && isfinite(design->looks.items[0]->marks[criterion].score))
        return design->looks.items[0]->marks[criterion];
    CriterionMark mean = {0};
    for (size_t i = 1; i <= depth || i == 1; i++) {
        const CriterionMark *mark = &design->looks.items[i]->marks[criterion];
        mean.value += (mark->value - mean.value) / (double)i;
        mean.limit += (mark->limit - mean.limit) / (double)i;
        mean.score += (mark->score - mean.score) / (double)i;
    }
    return mean;
}

double design_limit(const Design *design, size_t criterion)
{
    return design_mark(design, criterion, 0).limit;
}
