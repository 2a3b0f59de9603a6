#include "study/search/forecast.h"

#include <math.h>

enum { STEPS_ON_A_SIDE = 16, MOST_COMBINATIONS = 100000, MOST_PASSES = 8 };

Merit merit_of(const Scores *scores, const Scores *scales, size_t criterion_count)
{
    Merit merit = {0, scores->of[OBJECTIVE]};
    for (size_t i = 1; i < criterion_count; i++)
        if (scores->of[i] > 0)
            merit.violation += 1e-300 + scores->of[i] / scales->of[i];
    return merit;
}

bool merit_is_better(Merit a, Merit b)
{
    return a.violation != b.violation ? a.violation < b.violation
                                      : a.objective < b.objective - 1e-13 * fabs(b.objective);
}

/* On the parabola through the centre and both known effects, or on the line to the only one. */
static Effect effect_between(const Forecast *self, int32_t centre, const Effect *near, const Effect *far, int32_t level)
{
    Effect effect = {level};
    double x = level - centre, a = near->level - centre, b = far ? far->level - centre : 0;
    for (size_t i = 0; i < self->criterion_count; i++) {
        double slope = near->change.of[i] / a, bend = far ? (slope - far->change.of[i] / b) / (a - b) : 0;
        effect.change.of[i] = x * (slope + bend * (x - a));
    }
    return effect;
}

void forecast_set_effects(Forecast *self, size_t variable, Effects known, bool interpolates)
{
    Effects *effects = &self->effects[variable];
    int32_t centre = self->centre.of[variable];
    PUSH(self->arena, *effects, (Effect){centre});
    for (size_t i = 0; i < known.count; i++) {
        const Effect *near = &known.items[i], *far = known.count == 2 ? &known.items[1 - i] : NULL;
        for (int step = 1; interpolates && step < STEPS_ON_A_SIDE; step++) {
            int32_t level = centre + (int32_t)((int64_t)(near->level - centre) * step / STEPS_ON_A_SIDE);
            if (level != centre && level != effects->items[effects->count - 1].level)
                PUSH(self->arena, *effects, effect_between(self, centre, near, far, level));
        }
        PUSH(self->arena, *effects, *near);
    }
}

/* ---- The best combination of an effect for each variable, by changing a few variables at a time ---- */

typedef struct {
    const Forecast *forecast;
    size_t chosen[MOST_VARIABLES];
    Scores scores;
    Merit merit;
    bool has_improved;
} Combination;

static void choose(Combination *combination, size_t variable, size_t effect)
{
    const Effect *effects = combination->forecast->effects[variable].items;
    for (size_t i = 0; i < combination->forecast->criterion_count; i++)
        combination->scores.of[i] += effects[effect].change.of[i] - effects[combination->chosen[variable]].change.of[i];
    combination->chosen[variable] = effect;
}

/* Tries all changes of up to `room` variables from `first` on. */
static void try_changes(const Combination *from, size_t first, size_t room, Combination *best)
{
    const Forecast *forecast = from->forecast;
    for (size_t variable = first; variable < forecast->variable_count; variable++) {
        Combination combination = *from;
        for (size_t effect = 0; effect < forecast->effects[variable].count; effect++) {
            if (effect == from->chosen[variable])
                continue;
            choose(&combination, variable, effect);
            combination.merit = merit_of(&combination.scores, &forecast->scales, forecast->criterion_count);
            if (merit_is_better(combination.merit, best->merit)) {
                *best = combination;
                best->has_improved = true;
            }
            if (room > 1)
                try_changes(&combination, variable + 1, room - 1, best);
        }
    }
}

static size_t variables_at_a_time(const Forecast *self)
{
    double changes = 0;
    for (size_t i = 0; i < self->variable_count; i++)
        changes += (double)self->effects[i].count - 1;
    return pow(changes, 3) / 6 <= MOST_COMBINATIONS ? 3 : pow(changes, 2) / 2 <= 10 * MOST_COMBINATIONS ? 2 : 1;
}

static double greatest_gain(const Forecast *self, size_t criterion)
{
    double gain = 0;
    for (size_t i = 0; i < self->variable_count; i++)
        for (size_t k = 0; k < self->effects[i].count; k++)
            gain = fmax(gain, -self->effects[i].items[k].change.of[criterion]);
    return gain;
}

Levels forecast_best(const Forecast *self, double margin)
{
    Combination best = {self, .scores = self->scores, .has_improved = true};
    for (size_t i = 1; i < self->criterion_count; i++)
        best.scores.of[i] += margin * greatest_gain(self, i);
    best.merit = merit_of(&best.scores, &self->scales, self->criterion_count);
    for (size_t pass = 0; best.has_improved && pass < MOST_PASSES + self->variable_count; pass++) {
        best.has_improved = false;
        Combination from = best;
        try_changes(&from, 0, variables_at_a_time(self), &best);
    }
    Levels levels = {{0}};
    for (size_t i = 0; i < self->variable_count; i++)
        levels.of[i] = self->effects[i].items[best.chosen[i]].level;
    return levels;
}
