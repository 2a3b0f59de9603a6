#include "study/search/leftovers.h"

#include <math.h>
#include <stdlib.h>

enum { CHALLENGERS = 32, PRICED_AT_A_TIME = 64, RUNNERS_UP = 4 };

typedef struct {
    double rank; /* first, for compare_numbers() */
    size_t index;
    Levels levels;
} Leftover;

typedef VECTOR(Leftover) Leftovers;

static int by_rank(const void *a, const void *b)
{
    const Leftover *first = a, *second = b;
    int order = compare_numbers(&first->rank, &second->rank);
    return order ? order : (first->index > second->index) - (first->index < second->index);
}

static double price_of(const DesignSearch *self, const Levels *levels, size_t criterion, bool *is_guess)
{
    return self->options.price(self->options.context, levels, criterion, is_guess);
}

/* What a design must cost less than to be of interest. Formulas are cheap enough to find the true runners-up too. */
static double price_bound(const DesignSearch *self, Arena *arena)
{
    const Race *race = &self->race;
    if (self->options.is_simulated)
        return race->leader ? race->leader->objective - race->indifference : INFINITY;
    VECTOR(double) objectives = {0};
    for (size_t i = 0; i < race->entrants.count; i++)
        if (race->entrants.items[i].meets == 1)
            PUSH(arena, objectives, race->entrants.items[i].objective);
    sort(objectives.items, objectives.count, sizeof(double), compare_numbers);
    return objectives.count > RUNNERS_UP ? objectives.items[RUNNERS_UP] : INFINITY;
}

static bool is_ruled_out(const DesignSearch *self, const Levels *levels, double bound, bool *is_guess)
{
    for (size_t i = 0; i < self->options.criterion_count; i++) {
        bool guesses = false;
        double price = price_of(self, levels, i, &guesses);
        if (i == OBJECTIVE ? price >= bound : price > 0) {
            *is_guess = guesses;
            return true;
        }
    }
    return false;
}

typedef struct {
    Leftovers open;    /* ranked by price */
    Leftovers guessed; /* ruled out by a price that could be wrong */
} Remainder;

static Remainder find_remainder(const DesignSearch *self, double bound, Arena *arena)
{
    Remainder remainder = {0};
    Levels levels = {{0}};
    size_t index = 0;
    do {
        bool is_guess = false;
        if (designs_find(&self->designs, &levels))
            continue;
        if (!is_ruled_out(self, &levels, bound, &is_guess)) {
            double price = price_of(self, &levels, OBJECTIVE, &is_guess);
            PUSH(arena, remainder.open, (Leftover){isnan(price) ? 0 : price, index++, levels});
        } else if (is_guess) {
            PUSH(arena, remainder.guessed, (Leftover){0, index++, levels});
        }
    } while (space_next(self->options.space, &levels));
    return remainder;
}

static void want_first(DesignSearch *self, Leftovers leftovers, size_t most)
{
    sort(leftovers.items, leftovers.count, sizeof(Leftover), by_rank);
    for (size_t i = 0; i < leftovers.count && i < most && self->designs.runs < self->options.most_runs; i++)
        designs_want(&self->designs, &leftovers.items[i].levels, self->options.least_depth);
}

/* Whether one step more of any variable would cost as much as the leader. Where more is better, if these all miss the
 * goals then so does every design that is cheaper than the leader. */
static bool is_on_frontier(const DesignSearch *self, const Leftover *leftover, double bound)
{
    const Space *space = self->options.space;
    for (size_t i = 0; i < 2 * space->count; i++) {
        Levels levels = leftover->levels;
        int32_t level = levels.of[i / 2] += i % 2 ? 1 : -1;
        if (level < 0 || level == space->items[i / 2].count)
            continue;
        double price = price_of(self, &levels, OBJECTIVE, &(bool){0});
        if (price > leftover->rank && price < bound)
            return false;
    }
    return true;
}

static void want_challengers(DesignSearch *self, Leftovers open, double bound)
{
    const Design *leader = self->race.leader->design;
    const SearchOptions *options = &self->options;
    if (leader == self->last_challenged ||
        (options->is_hint_proven && same_levels(&leader->levels, options->hints.items)))
        return;
    self->last_challenged = leader;
    size_t count = 0;
    for (size_t i = 0; i < open.count; i++) {
        Leftover leftover = open.items[i];
        if (!is_on_frontier(self, &leftover, bound))
            continue;
        leftover.rank = 0;
        for (size_t k = 0; k < options->space->count; k++)
            leftover.rank += pow(leftover.levels.of[k] - leader->levels.of[k], 2);
        open.items[count++] = leftover;
    }
    open.count = count;
    want_first(self, open, CHALLENGERS);
}

bool want_leftovers(DesignSearch *self)
{
    self->left = space_size(self->options.space) - (double)self->designs.all.count;
    if (space_size(self->options.space) > MOST_ENUMERATED)
        return false;
    SCRATCH_ARENA(scratch);
    double bound = price_bound(self, &scratch);
    Remainder remainder = find_remainder(self, bound, &scratch);
    bool is_priced = !isnan(price_of(self, &(Levels){{0}}, OBJECTIVE, &(bool){0}));
    self->left = (double)(remainder.open.count + remainder.guessed.count);
    if (remainder.open.count && (double)remainder.open.count <= self->options.most_left)
        want_first(self, remainder.open, is_priced ? PRICED_AT_A_TIME + remainder.open.count / 4 : SIZE_MAX);
    else if (self->left <= self->options.most_left)
        want_first(self, remainder.guessed, SIZE_MAX);
    else if (is_priced && self->race.leader)
        want_challengers(self, remainder.open, bound);
    return self->designs.wanted.count > 0;
}
