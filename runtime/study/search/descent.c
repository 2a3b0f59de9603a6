#include "study/search/descent.h"

#include <math.h>
#include <stdlib.h>

enum { SHRINKING = 3, MOST_WORDS_POLLED = 64 };

static Scores scores_of(const Yardstick *yardstick, const Design *design, Scores *scales)
{
    Scores scores = {{0}};
    for (size_t i = 0; i < yardstick->designs->criterion_count; i++) {
        CriterionMark mark = design_mark(design, i, yardstick->depth);
        scores.of[i] = mark.score + yardstick->shifts.of[i];
        scales->of[i] = mark.limit != 0 ? fabs(mark.limit) : 1;
    }
    return scores;
}

static bool is_sound(const Yardstick *yardstick, const Design *design)
{
    return design_health(yardstick->designs, design) == HEALTH_SOUND;
}

static Merit merit_at(const Yardstick *yardstick, const Design *design)
{
    Scores scales = {{0}}, scores = scores_of(yardstick, design, &scales);
    return merit_of(&scores, &scales, yardstick->designs->criterion_count);
}

bool yardstick_prefers(const Yardstick *yardstick, const Design *a, const Design *b)
{
    return is_sound(yardstick, a) &&
           (!is_sound(yardstick, b) || merit_is_better(merit_at(yardstick, a), merit_at(yardstick, b)));
}

/* In levels; 0 for a variable that stays. */
static int32_t step_of(const Descent *self, size_t variable)
{
    const Variable *along = &self->yardstick.designs->space->items[variable];
    if (self->keeps_discrete && along->kind != VARIABLE_CONTINUOUS)
        return 0;
    return along->kind == VARIABLE_WORDS ? 1 : (int32_t)fmax(1, self->scale * along->count);
}

static const Design *try_design(Descent *self, const Levels *levels)
{
    Designs *designs = self->yardstick.designs;
    const Design *design = designs_want(designs, levels, self->yardstick.depth);
    for (size_t i = 0; i < self->tried.count; i++)
        if (self->tried.items[i] == design)
            return design;
    PUSH(designs->arena, self->tried, design);
    return design;
}

static void poll_both_ways(Descent *self, size_t variable, int64_t distance)
{
    int64_t last = self->yardstick.designs->space->items[variable].count - 1;
    for (int sign = -1; sign <= 1; sign += 2) {
        Levels levels = self->centre;
        int64_t level = levels.of[variable] + sign * distance;
        levels.of[variable] = (int32_t)(level < 0 ? 0 : level > last ? last : level);
        try_design(self, &levels);
    }
}

/* From a centre that is not sound, the way out may be long. */
static void poll(Descent *self)
{
    const Space *space = self->yardstick.designs->space;
    self->tried.count = 0;
    const Design *centre = try_design(self, &self->centre);
    for (size_t i = 0; i < space->count; i++) {
        if (!step_of(self, i))
            continue;
        poll_both_ways(self, i, step_of(self, i));
        for (int32_t far = 2; space->items[i].kind == VARIABLE_WORDS && far < MOST_WORDS_POLLED; far++)
            poll_both_ways(self, i, far);
        if (self->is_wide && !is_sound(&self->yardstick, centre))
            poll_both_ways(self, i, space->items[i].count);
        else if (self->is_wide && space->items[i].kind != VARIABLE_CONTINUOUS)
            poll_both_ways(self, i, 2);
    }
}

static Effects known_effects(const Descent *self, const Forecast *forecast, size_t variable)
{
    Effects effects = {0};
    for (size_t i = 1; i < self->tried.count; i++) {
        const Design *design = self->tried.items[i];
        if (design->levels.of[variable] == self->centre.of[variable] || !is_sound(&self->yardstick, design))
            continue;
        Effect effect = {design->levels.of[variable], scores_of(&self->yardstick, design, &(Scores){{0}})};
        for (size_t k = 0; k < forecast->criterion_count; k++)
            effect.change.of[k] -= forecast->scores.of[k];
        PUSH(forecast->arena, effects, effect);
    }
    return effects;
}

/* A forecast errs either way, so some proposals keep further from the goals' limits, and one oversteps them. */
static void propose(Descent *self)
{
    static const double margins[] = {0, 0.02, 0.15, -0.15};
    const Designs *designs = self->yardstick.designs;
    if (!is_sound(&self->yardstick, self->tried.items[0]))
        return;
    SCRATCH_ARENA(scratch);
    Forecast forecast = {&scratch, designs->space->count, designs->criterion_count, self->centre};
    forecast.scores = scores_of(&self->yardstick, self->tried.items[0], &forecast.scales);
    for (size_t i = 0; i < designs->space->count; i++)
        forecast_set_effects(&forecast, i, known_effects(self, &forecast, i), step_of(self, i) > 1);
    size_t count =
        designs->criterion_count == 1 ? 1 : COUNT_OF(margins) - space_has(designs->space, VARIABLE_CONTINUOUS);
    for (size_t i = 0; i < count; i++) {
        Levels levels = forecast_best(&forecast, margins[i]);
        try_design(self, &levels);
    }
}

static bool has_shortest_steps(const Descent *self)
{
    for (size_t i = 0; i < self->yardstick.designs->space->count; i++)
        if (step_of(self, i) > 1)
            return false;
    return true;
}

static bool is_full_stride(const Descent *self, const Levels *to)
{
    for (size_t i = 0; i < self->yardstick.designs->space->count; i++)
        if (step_of(self, i) && 4 * (int64_t)abs(to->of[i] - self->centre.of[i]) >= 3 * (int64_t)step_of(self, i))
            return true;
    return false;
}

/* False if there is nothing left to try. */
static bool move(Descent *self)
{
    const Design *centre = self->tried.items[0], *best = centre;
    for (size_t i = 1; i < self->tried.count; i++)
        if (yardstick_prefers(&self->yardstick, self->tried.items[i], best))
            best = self->tried.items[i];
    if (best == centre && (has_shortest_steps(self) || !is_sound(&self->yardstick, centre))) {
        self->is_wide = !self->is_wide;
        return self->is_wide;
    }
    self->full_strides = is_full_stride(self, &best->levels) ? self->full_strides + 1 : 0;
    if (!self->full_strides)
        self->scale /= SHRINKING;
    else if (self->full_strides > 2)
        self->scale = fmin(2 * self->scale, 0.25);
    self->centre = best->levels;
    self->is_wide = false;
    return true;
}

void descent_advance(Descent *self)
{
    if (self->phase == DESCENT_POLLS) {
        poll(self);
        self->phase = DESCENT_PROPOSES;
    } else if (self->phase == DESCENT_PROPOSES) {
        propose(self);
        self->phase = DESCENT_MOVES;
    } else {
        self->phase = move(self) ? DESCENT_POLLS : DESCENT_ENDED;
    }
}
