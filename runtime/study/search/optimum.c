#include "study/search/optimum.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_RUNNERS_UP = 4, MOST_NEAR_MISSES = 3 };

/* A verdict in words leaves this much doubt at most. */
static const double doubt_in_a_verdict = 0.025;

static Reckoning reckoning_of(Belief belief, bool is_simulated)
{
    return (Reckoning){belief.value, is_simulated && !belief.is_vague ? belief_half_width(belief, 0.95) : NAN,
                       belief.unseen};
}

static Rank rank_of(const Race *race, const Entrant *entrant)
{
    static const Rank unsound[] = {
        [HEALTH_UNSTABLE] = RANK_UNSTABLE, [HEALTH_UNDEFINED] = RANK_UNDEFINED, [HEALTH_FAILED] = RANK_FAILED};
    if (entrant->health != HEALTH_SOUND || entrant == race->leader)
        return entrant == race->leader ? RANK_ANSWER : unsound[entrant->health];
    if (entrant->meets < doubt_in_a_verdict)
        return RANK_MISSES;
    return entrant->meets > 1 - doubt_in_a_verdict && entrant->threat < doubt_in_a_verdict ? RANK_MEETS : RANK_UNSURE;
}

static TriedDesign candidate_of(const Optimum *self, const Race *race, const Entrant *entrant)
{
    const Designs *designs = race->designs;
    const Design *design = entrant->design;
    TriedDesign candidate = {design,
                             rank_of(race, entrant),
                             design_runs(design),
                             design_failure(design),
                             .difference = {NAN, NAN},
                             entrant->objective,
                             entrant->threat,
                             .shortfall = -INFINITY,
                             entrant->is_too_rare};
    if (entrant->health != HEALTH_SOUND)
        return candidate;
    candidate.criteria = ARENA_NEW(self->arena, Reckoning, self->criteria.count);
    for (size_t i = 0; i < self->criteria.count; i++) {
        Belief belief = belief_with_anchor(designs, design, race->anchor, i);
        double correction = belief.mean - belief_of(designs, design, i).mean;
        belief.value += self->criteria.items[i].goal.is_ceiling ? correction : -correction;
        candidate.criteria[i] = reckoning_of(belief, designs->is_simulated);
        double shortfall = belief.mean / fmax(fabs(belief.value) + fabs(belief.mean), 1e-300);
        if (i != OBJECTIVE && shortfall > candidate.shortfall) {
            candidate.shortfall = shortfall;
            candidate.missed = i;
        }
    }
    if (race->leader && entrant != race->leader) {
        Belief difference = belief_of_difference(designs, design, race->leader->design, OBJECTIVE);
        difference.value = self->criteria.items[OBJECTIVE].goal.is_ceiling ? difference.mean : -difference.mean;
        candidate.difference = reckoning_of(difference, designs->is_simulated);
    }
    return candidate;
}

static int by_rank(const void *a, const void *b)
{
    const TriedDesign *first = a, *second = b;
    bool is_in_running = first->rank <= RANK_UNSURE && second->rank <= RANK_UNSURE && first->rank && second->rank;
    if (first->rank != second->rank && !is_in_running)
        return (int)first->rank - (int)second->rank;
    int order = first->rank == RANK_MISSES ? compare_numbers(&first->shortfall, &second->shortfall)
                                           : compare_numbers(&first->objective, &second->objective);
    for (size_t i = 0; !order && i < MOST_VARIABLES; i++)
        order = (first->design->levels.of[i] > second->design->levels.of[i]) -
                (first->design->levels.of[i] < second->design->levels.of[i]);
    return order;
}

/* Continuous values within a fiftieth of their range are much the same design. */
static bool is_alike(const Space *space, const Levels *a, const Levels *b)
{
    for (size_t i = 0; i < space->count; i++)
        if (abs(a->of[i] - b->of[i]) > (space->items[i].kind == VARIABLE_CONTINUOUS ? space->items[i].count / 50 : 0))
            return false;
    return true;
}

static bool is_news(const Optimum *self, const TriedDesign *candidate)
{
    for (const TriedDesign *other = self->candidates.items; other < candidate; other++)
        if (other->is_notable && is_alike(&self->space, &other->design->levels, &candidate->design->levels))
            return false;
    return true;
}

static void mark_notable(Optimum *self)
{
    size_t runners_up = 0, near_misses = 0;
    for (size_t i = 0; i < self->candidates.count && self->candidates.items[i].rank <= RANK_MISSES; i++) {
        TriedDesign *candidate = &self->candidates.items[i];
        bool misses = candidate->rank == RANK_MISSES;
        size_t *count = misses ? &near_misses : &runners_up;
        if (candidate == self->answer || candidate == self->nearest)
            candidate->is_notable = true;
        else if (*count < (misses ? MOST_NEAR_MISSES : MOST_RUNNERS_UP) &&
                 (!misses || !self->answer || candidate->objective < self->answer->objective) &&
                 (candidate->threat > doubt_in_a_verdict || is_news(self, candidate)))
            *count += candidate->is_notable = true;
    }
}

void optimum_rank(Optimum *self, const DesignSearch *search, const Look *fresh)
{
    const Race *race = &search->race;
    for (size_t i = 0; i < race->entrants.count; i++) {
        TriedDesign candidate = candidate_of(self, race, &race->entrants.items[i]);
        if (candidate.runs || candidate.failure)
            PUSH(self->arena, self->candidates, candidate);
        self->runs += candidate.runs;
    }
    sort(self->candidates.items, self->candidates.count, sizeof(TriedDesign), by_rank);
    const Entrant *favourite = race_favourite(race);
    for (size_t i = 0; favourite && i < self->candidates.count; i++)
        if (self->candidates.items[i].design == favourite->design)
            *(race->leader ? &self->answer : &self->nearest) = &self->candidates.items[i];
    mark_notable(self);
    self->confidence = race_confidence(race);
    self->tolerance = race->leader && race->indifference > 2e-12 * fabs(race->leader->objective) ? race->tolerance : 0;
    self->left = self->partial ? space_size(&self->space) : search->left;
    self->is_proven = self->left == 0 && self->confidence >= 0.95;
    for (size_t i = 0; search->options.is_simulated && i < self->candidates.count; i++)
        self->is_proven &= self->candidates.items[i].rank != RANK_UNDEFINED; /* longer runs may give it a value */
    self->is_out_of_runs = search->is_out_of_runs;
    self->confirmed = fresh ? ARENA_NEW(self->arena, Reckoning, self->criteria.count) : NULL;
    for (size_t i = 0; fresh && i < self->criteria.count; i++)
        self->confirmed[i] = reckoning_of(belief_of_look(fresh, i), search->options.is_simulated);
}

const char *optimum_design_text(const Optimum *self, const TriedDesign *candidate, Arena *arena)
{
    Text text = {arena};
    for (size_t i = 0; i < self->space.count; i++) {
        const Variable *variable = &self->space.items[i];
        const char *value = variable_value(variable, candidate->design->levels.of[i], arena).text;
        text_format(&text, "%s%s=%s", i ? ", " : "", variable->axis.name, shown_setting(arena, value, self->time_unit));
    }
    return text_string(&text);
}
