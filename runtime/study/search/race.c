#include "study/search/race.h"

#include <math.h>

enum { LIKELY_AT_A_TIME = 2, LOOKS_TO_BE_UNSTABLE = 3 };

/* When no more runs may be spent on a design, this much doubt is let pass. */
static const double last_doubt = 0.05;

static bool is_too_rare(const Race *self, const Design *design, Belief belief)
{
    if (!(belief.unseen > 0) || belief.mean > 0)
        return false;
    belief.unseen *= fmin(1, (double)design_runs(design) / (double)(self->most_depth * RUNS_IN_A_LOOK));
    return chance_above(belief, 0) > last_doubt;
}

static void judge_alone(const Race *self, Entrant *entrant)
{
    const Designs *designs = self->designs;
    entrant->objective = belief_with_anchor(designs, entrant->design, self->anchor, OBJECTIVE).mean;
    entrant->meets = 1;
    double closest = 0;
    for (size_t i = 1; i < designs->criterion_count; i++) {
        Belief belief = belief_with_anchor(designs, entrant->design, self->anchor, i);
        double misses = chance_above(belief, 0);
        entrant->meets *= 1 - misses;
        entrant->is_too_rare |= is_too_rare(self, entrant->design, belief);
        if (misses > closest) {
            closest = misses;
            entrant->is_anchored = belief.is_anchored;
            entrant->rests_on_anchor = belief.rests_on_anchor;
        }
    }
}

static bool is_spent(const Race *self, const Design *design)
{
    return design_depth(design) >= self->most_depth;
}

static bool may_lead(const Race *self, const Entrant *entrant)
{
    bool has_spent = is_spent(self, entrant->design) || (entrant->rests_on_anchor && is_spent(self, self->anchor));
    return entrant->health == HEALTH_SOUND && (design_runs(entrant->design) > 1 || !self->most_depth) &&
           1 - entrant->meets <= (has_spent ? last_doubt : NEGLIGIBLE_CHANCE);
}

/* Of two that cost the same, the one with more room to its goals. */
static double least_room(const Race *self, const Design *design)
{
    double room = INFINITY;
    for (size_t i = 1; i < self->designs->criterion_count; i++) {
        double limit = fabs(design_limit(design, i));
        room = fmin(room, -belief_of(self->designs, design, i).mean / (limit > 0 ? limit : 1));
    }
    return room;
}

static bool leads(const Race *self, const Entrant *a, const Entrant *b)
{
    if (fabs(a->objective - b->objective) > 1e-12 * fabs(b->objective))
        return a->objective < b->objective;
    return least_room(self, a->design) > least_room(self, b->design);
}

static double chance_to_beat_leader(const Race *self, const Entrant *entrant)
{
    if (!self->leader)
        return 1;
    Belief lead = belief_of_difference(self->designs, self->leader->design, entrant->design, OBJECTIVE);
    return chance_above(lead, self->indifference);
}

static void find_anchor(Race *self)
{
    self->anchor = NULL;
    for (const Entrant *entrant = self->entrants.items; entrant < self->entrants.items + self->entrants.count;
         entrant++)
        if (entrant->health == HEALTH_SOUND &&
            design_depth(entrant->design) > (self->anchor ? design_depth(self->anchor) : 0))
            self->anchor = entrant->design;
}

static double indifference_of(const Race *self)
{
    Belief belief = belief_of(self->designs, self->leader->design, OBJECTIVE);
    bool is_exact = belief.error == 0 && !space_has(self->designs->space, VARIABLE_CONTINUOUS);
    return (is_exact ? 1e-12 : self->tolerance) * fabs(belief.mean);
}

void race_judge(Race *self)
{
    Designs *designs = self->designs;
    self->entrants.count = 0;
    for (size_t i = 0; i < designs->all.count; i++)
        PUSH(designs->arena, self->entrants,
             (Entrant){designs->all.items[i], design_health(designs, designs->all.items[i])});
    Entrant *entrants = self->entrants.items, *end = entrants + self->entrants.count;
    find_anchor(self);
    self->leader = NULL;
    for (Entrant *entrant = entrants; entrant < end; entrant++) {
        if (entrant->health == HEALTH_SOUND)
            judge_alone(self, entrant);
        if (may_lead(self, entrant) && (!self->leader || leads(self, entrant, self->leader)))
            self->leader = entrant;
    }
    self->indifference = self->leader ? indifference_of(self) : 0;
    for (Entrant *entrant = entrants; entrant < end; entrant++)
        if (entrant->health == HEALTH_SOUND && entrant != self->leader && entrant->meets > 0)
            entrant->threat = entrant->meets * chance_to_beat_leader(self, entrant);
}

/* ---- Spending runs ---- */

/* Doubling keeps the times few at which a design is judged, and with them the chances of a wrong verdict. */
static void deepen(Race *self, const Design *design, size_t from)
{
    size_t depth = from ? 2 * from : 1;
    designs_want(self->designs, &design->levels, depth < self->most_depth ? depth : self->most_depth);
}

typedef struct {
    const Design *design;
    size_t depth; /* when the race was judged */
} Deepening;

typedef VECTOR(Deepening) Deepenings;

static bool plan_to_deepen(const Race *self, const Design *design, Deepenings *plan, Arena *arena)
{
    if (!is_spent(self, design))
        PUSH(arena, *plan, (Deepening){design, design_depth(design)});
    return !is_spent(self, design);
}

/* Adds those whose looks would settle whether the entrant beats the leader. False if no more may be spent on that. */
static bool plan_for(const Race *self, const Entrant *entrant, Deepenings *plan, Arena *arena)
{
    const Design *design = entrant->design;
    double beats = chance_to_beat_leader(self, entrant);
    if (1 - entrant->meets > NEGLIGIBLE_CHANCE && (entrant->meets < beats || beats > 0.5))
        return plan_to_deepen(self, entrant->rests_on_anchor && design_depth(design) ? self->anchor : design, plan,
                              arena);
    /* It is the objective that is in doubt, and only the looks that both have had bear on that. */
    const Design *leader = self->leader ? self->leader->design : design;
    bool is_planned = design_depth(leader) <= design_depth(design) && plan_to_deepen(self, leader, plan, arena);
    return (design_depth(design) <= design_depth(leader) && plan_to_deepen(self, design, plan, arena)) || is_planned;
}

/* Near its capacity a queue may grow through one run by chance, and one run may hold too few jobs for a metric. */
static bool deserves_another_look(const Race *self, const Entrant *entrant)
{
    const Design *design = entrant->design;
    if (entrant->health == HEALTH_UNDEFINED && !design_depth(design) && !is_spent(self, design))
        return !self->leader || !(design->looks.items[0]->marks[OBJECTIVE].score >= self->leader->objective);
    if (entrant->health != HEALTH_UNSTABLE || is_spent(self, design) ||
        design_depth(design) + 1 >= LOOKS_TO_BE_UNSTABLE)
        return false;
    const Look *look = design->looks.items[design_depth(design)];
    bool meets_goals = self->designs->criterion_count > 1;
    for (size_t i = 1; i < self->designs->criterion_count; i++)
        meets_goals &= look->marks[i].score <= 0;
    bool is_measured = belief_of_look(look, OBJECTIVE).error != 0;
    return (meets_goals || (self->designs->criterion_count == 1 && is_measured)) && self->leader &&
           look->marks[OBJECTIVE].score < self->leader->objective;
}

static int by_objective(const void *a, const void *b)
{
    const Entrant *first = *(const Entrant *const *)a, *second = *(const Entrant *const *)b;
    int order = compare_numbers(&first->objective, &second->objective);
    return order ? order : (first > second) - (first < second);
}

/* Those that are likely to win come first, as a better leader rules out many others for nothing. */
static Deepenings plan_looks(const Race *self, Arena *arena)
{
    VECTOR(const Entrant *) threats = {0};
    for (const Entrant *entrant = self->entrants.items; entrant < self->entrants.items + self->entrants.count;
         entrant++)
        if (entrant->threat > NEGLIGIBLE_CHANCE && !entrant->is_too_rare)
            PUSH(arena, threats, entrant);
    sort(threats.items, threats.count, sizeof *threats.items, by_objective);
    static const double least_threats[] = {0.9, 0.5, 0};
    Deepenings plan = {0};
    for (size_t tier = 0; tier < COUNT_OF(least_threats) && !plan.count; tier++)
        for (size_t i = 0, taken = 0; i < threats.count && (taken < LIKELY_AT_A_TIME || least_threats[tier] == 0); i++)
            taken += threats.items[i]->threat > least_threats[tier] && plan_for(self, threats.items[i], &plan, arena);
    for (size_t i = 0, planned = plan.count; !planned && i < self->entrants.count; i++)
        if (deserves_another_look(self, &self->entrants.items[i]))
            PUSH(arena, plan,
                 (Deepening){self->entrants.items[i].design, design_depth(self->entrants.items[i].design)});
    return plan;
}

bool race_want_looks(Race *self)
{
    SCRATCH_ARENA(scratch);
    Deepenings plan = plan_looks(self, &scratch);
    for (size_t i = 0; i < plan.count; i++)
        deepen(self, plan.items[i].design, plan.items[i].depth);
    return self->designs->wanted.count > 0;
}

double race_confidence(const Race *self)
{
    double confidence = self->leader ? self->leader->meets : 1;
    for (size_t i = 0; i < self->entrants.count; i++)
        confidence *= 1 - self->entrants.items[i].threat;
    return confidence;
}

static bool is_more_promising(const Race *self, const Entrant *a, const Entrant *b)
{
    const double likely = 0.9;
    if (a->meets > likely || b->meets > likely)
        return a->meets > likely && (b->meets <= likely || leads(self, a, b));
    return least_room(self, a->design) > least_room(self, b->design);
}

const Entrant *race_favourite(const Race *self)
{
    const Entrant *favourite = self->leader;
    for (size_t i = 0; !self->leader && i < self->entrants.count; i++) {
        const Entrant *entrant = &self->entrants.items[i];
        if (entrant->health == HEALTH_SOUND && (!favourite || is_more_promising(self, entrant, favourite)))
            favourite = entrant;
    }
    return favourite;
}
