#include "study/search/search.h"

#include "study/search/leftovers.h"

#include <math.h>

enum {
    STARTS_BY_FORMULA = 4,
    MOST_SCATTERED_BY_SIMULATION = 64,
    MOST_SCATTERED_BY_FORMULA = 2048,
    ANCHOR_LOOKS_PER_POLLED = 16,
};

/* The first steps of descents, as shares of each range. */
static const double long_step = 0.25, short_step = 0.04;

DesignSearch *search_create(const SearchOptions *options, Arena *arena)
{
    DesignSearch *self = ARENA_NEW(arena, DesignSearch, 1);
    *self = (DesignSearch){*options, {arena, options->space, options->criterion_count, options->is_simulated}};
    self->race = (Race){&self->designs, options->tolerance, options->most_depth};
    for (size_t i = 0; i < options->hints.count; i++)
        designs_want(&self->designs, &options->hints.items[i], options->least_depth);
    self->has_new_starts = options->hints.count > 0;
    return self;
}

static Yardstick first_yardstick(DesignSearch *self)
{
    return (Yardstick){&self->designs, self->options.least_depth};
}

static void add_descent(DesignSearch *self, Descent descent)
{
    PUSH(self->designs.arena, self->descents, descent);
}

/* ---- Starting ---- */

/* Each time it adds as many again. False if there have been enough. */
static bool scatter(DesignSearch *self)
{
    const SearchOptions *options = &self->options;
    size_t most = options->is_simulated ? MOST_SCATTERED_BY_SIMULATION : MOST_SCATTERED_BY_FORMULA;
    size_t first = 3 + (options->is_simulated ? 8 * (1 + options->space->count / 5) : 32 * options->space->count);
    if (self->scattered >= most || (double)self->designs.all.count >= space_size(options->space))
        return false;
    for (size_t end = self->scattered ? 2 * self->scattered : first; self->scattered < end; self->scattered++) {
        Levels levels = space_scatter(options->space, self->scattered);
        if (self->designs.runs < options->most_runs)
            designs_want(&self->designs, &levels, options->least_depth);
    }
    return self->has_new_starts = true;
}

static bool is_awaiting_descent(const DesignSearch *self, const Design *design)
{
    for (size_t i = 0; i < self->descents.count; i++)
        if (same_levels(&self->descents.items[i].centre, &design->levels))
            return true;
    return false;
}

/* The best by the first looks, of those that are sound and that no descent is about to start from; or NULL. */
static const Design *best_start(DesignSearch *self)
{
    Yardstick yardstick = first_yardstick(self);
    const Design *best = NULL;
    for (size_t i = 0; i < self->designs.all.count; i++) {
        const Design *design = self->designs.all.items[i];
        if (design_health(&self->designs, design) == HEALTH_SOUND && !is_awaiting_descent(self, design) &&
            (!best || yardstick_prefers(&yardstick, design, best)))
            best = design;
    }
    return best;
}

static void start_descents(DesignSearch *self)
{
    self->has_new_starts = false;
    self->may_extend = true;
    const Design *start = NULL;
    for (size_t i = 0; i < (self->options.is_simulated ? 1 : STARTS_BY_FORMULA) && (start = best_start(self)); i++)
        add_descent(self, (Descent){first_yardstick(self), start->levels, self->scattered ? long_step : short_step});
}

/* ---- A step of a discrete variable may pay only after a long move of the continuous ones ---- */

static bool note_extended(DesignSearch *self, Levels levels)
{
    for (size_t i = 0; i < self->options.space->count; i++)
        levels.of[i] = self->options.space->items[i].kind == VARIABLE_CONTINUOUS ? 0 : levels.of[i];
    for (size_t i = 0; i < self->extended.count; i++)
        if (same_levels(&self->extended.items[i], &levels))
            return false;
    PUSH(self->designs.arena, self->extended, levels);
    return true;
}

static void extend(DesignSearch *self)
{
    enum { MOST_WORDS_EXTENDED = 8 };
    const Space *space = self->options.space;
    const Design *best = space_has(space, VARIABLE_CONTINUOUS) ? best_start(self) : NULL;
    if (best)
        note_extended(self, best->levels);
    for (size_t i = 0; best && i < space->count; i++) {
        VariableKind kind = space->items[i].kind;
        int32_t reach = kind == VARIABLE_WORDS ? MOST_WORDS_EXTENDED : kind != VARIABLE_CONTINUOUS;
        for (int32_t step = -reach; step <= reach; step++) {
            Levels levels = best->levels;
            levels.of[i] += step;
            if (levels.of[i] >= 0 && levels.of[i] < space->items[i].count && note_extended(self, levels))
                add_descent(self, (Descent){first_yardstick(self), levels, long_step, true});
        }
    }
    self->may_extend = self->descents.count > 0;
}

/* ---- Descending again, by what the race has shown ---- */

static size_t anchor_depth(const DesignSearch *self)
{
    return self->race.anchor ? design_depth(self->race.anchor) : 0;
}

/* The closer the race, the deeper the looks. Among continuous values it aims for those that can be shown to meet the
 * goals, and not for the very limit. */
static Yardstick corrected_yardstick(DesignSearch *self, const Design *start)
{
    Yardstick yardstick = first_yardstick(self);
    size_t depth = (anchor_depth(self) + ANCHOR_LOOKS_PER_POLLED / 2) / ANCHOR_LOOKS_PER_POLLED;
    depth = depth < design_depth(start) ? depth : design_depth(start);
    yardstick.depth = depth > yardstick.depth ? depth : yardstick.depth;
    for (size_t i = 1; i < self->options.criterion_count; i++) {
        Belief belief = belief_with_anchor(&self->designs, start, self->race.anchor, i);
        bool keeps_clear = space_has(self->options.space, VARIABLE_CONTINUOUS) && !belief.is_vague;
        double margin = keeps_clear ? belief_half_width(belief, 1 - NEGLIGIBLE_CHANCE) : 0;
        yardstick.shifts.of[i] = belief.mean + margin - design_mark(start, i, yardstick.depth).score;
    }
    return yardstick;
}

static void descend_from(DesignSearch *self, const Design *start)
{
    self->last_start = start;
    self->last_anchor_depth = anchor_depth(self);
    add_descent(self, (Descent){corrected_yardstick(self, start), start->levels, short_step});
}

static bool has_new_ground(const DesignSearch *self, const Entrant *favourite)
{
    const Design *last = self->last_start;
    if (!last || design_health(&self->designs, last) != HEALTH_SOUND || anchor_depth(self) > self->last_anchor_depth)
        return true;
    if (last == favourite->design || !space_has(self->options.space, VARIABLE_CONTINUOUS))
        return last != favourite->design;
    double gain = belief_of_difference(&self->designs, last, favourite->design, OBJECTIVE).mean;
    return self->race.leader && fabs(gain) > self->race.indifference;
}

/* ---- The whole ---- */

static bool go_on_from_race(DesignSearch *self)
{
    const Entrant *favourite = race_favourite(&self->race);
    bool is_continuous = space_has(self->options.space, VARIABLE_CONTINUOUS);
    /* A continuous race would not end without designs that keep just clear of the limits. */
    if (is_continuous && anchor_depth(self) > self->last_anchor_depth) {
        descend_from(self, self->race.anchor);
        return true;
    }
    if (race_want_looks(&self->race))
        return true;
    if (favourite && has_new_ground(self, favourite)) {
        descend_from(self, favourite->design);
        return true;
    }
    return (!self->race.leader && scatter(self)) || want_leftovers(self);
}

/* What runs remain go to the race, so that there is a leader. */
static bool wind_up(DesignSearch *self)
{
    self->is_out_of_runs = true;
    self->left = space_size(self->options.space) - (double)self->designs.all.count;
    race_judge(&self->race);
    return self->designs.runs < self->options.most_runs && race_want_looks(&self->race);
}

bool search_advance(DesignSearch *self)
{
    const SearchOptions *options = &self->options;
    if (self->designs.wanted.count || (!self->designs.all.count && scatter(self)))
        return true;
    bool has_stayed = self->descents.count || self->has_new_starts;
    if (self->is_out_of_runs || self->designs.runs >= options->most_runs ||
        (has_stayed && options->is_simulated && 4 * self->designs.runs >= 3 * options->most_runs))
        return wind_up(self);
    if (self->has_new_starts) {
        start_descents(self);
    } else if (self->descents.count) {
        Descent *descent = &self->descents.items[self->descents.count - 1];
        descent_advance(descent);
        self->descents.count -= descent->phase == DESCENT_ENDED;
    } else if (self->may_extend) {
        extend(self);
    } else {
        race_judge(&self->race);
        return go_on_from_race(self);
    }
    return true;
}
