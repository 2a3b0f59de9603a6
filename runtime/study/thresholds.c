#include "study/thresholds.h"

#include <math.h>

/* The chance of getting from one threshold to the next, and the share of the way back at which a retrial ends. */
static const double step_chance = 0.2, prolonging = 0.35;

enum {
    POPULATION = 256, /* runs that are to reach each threshold in a trial, unless its roots are long */
    FEW = 16,         /* fewer cases than this tell nothing of their chance */
    BOOST = 8,
    MOST_FACTOR = 20000,
    MOST_TRIALS = 100,
    MOST_REPEATS = 4,
    MOST_THRESHOLDS = 400,
    USUAL_WORK = 100000, /* of a trial's roots */
    MOST_ROOT_WORK = 20000000,
};

/* ---- The size of a trial ---- */

/* Long roots are worth more retrials. */
static double population(const ThresholdPilot *self)
{
    return POPULATION * fmin(fmax(self->root_work / (2 * USUAL_WORK), 1), 16);
}

static void set_roots(ThresholdPilot *self, double roots)
{
    SplittingPlan *plan = self->plan;
    plan->roots = (uint64_t)ceil(roots);
    plan->slices = (uint64_t)ceil(4 * population(self) / (double)plan->roots);
    uint64_t work = (uint64_t)fmax(self->root_work * (double)plan->roots, USUAL_WORK);
    plan->most_slice_work = 10 * work;
    plan->most_work = 400 * work;
}

static bool add_roots(ThresholdPilot *self)
{
    double roots = (double)self->plan->roots * BOOST;
    if (roots * self->root_work > MOST_ROOT_WORK)
        return false;
    set_roots(self, roots);
    return true;
}

ThresholdPilot threshold_pilot_create(SplittingPlan *plan, double events, Arena *arena)
{
    ThresholdPilot pilot = {plan, arena, .root_work = events / 3 + 500, .highest = -INFINITY};
    set_roots(&pilot, USUAL_WORK / pilot.root_work);
    return pilot;
}

/* ---- Factors ---- */

static void count_passages(ThresholdPilot *self, const PilotSurvey *survey)
{
    const SplittingPlan *plan = self->plan;
    self->roots += (double)plan->roots;
    self->entries += survey->entries[0];
    for (size_t i = 0; i + 1 < plan->thresholds.count; i++) {
        self->passages.items[i].begun += survey->begun[i];
        self->passages.items[i].arrived += survey->entries[i + 1];
    }
}

/* As many reach each threshold as reached the first, but from one to two populations. What rounding leaves is carried
 * on. */
static void set_factors(ThresholdPilot *self)
{
    SplittingPlan *plan = self->plan;
    double entries = self->roots > 0 ? fmax(self->entries, 1) / self->roots * (double)plan->roots : population(self);
    double owed = fmin(fmin(fmax(entries, population(self)), 2 * population(self)) / entries, BOOST);
    for (size_t i = 0; i < plan->thresholds.count; i++) {
        owed *= self->passages.items[i].begun / self->passages.items[i].arrived;
        double factor = fmin(fmax(round(owed), 1), MOST_FACTOR);
        plan->thresholds.items[i].factor = (uint64_t)factor;
        owed = fmin(owed / factor, 2);
    }
}

/* A guess, which counts for little once there are trials. */
static void expect_from_top(ThresholdPilot *self, double chance)
{
    self->passages.items[self->passages.count - 1] = (LevelCrossing){FEW / chance, FEW};
}

/* ---- Levels ---- */

static void add_threshold(ThresholdPilot *self, double level, double below)
{
    PUSH(self->arena, self->plan->thresholds, (Threshold){level, level - prolonging * (level - below), 1});
    PUSH(self->arena, self->passages, (LevelCrossing){0});
    expect_from_top(self, step_chance);
}

/* These take sorted samples. Ranks count from 1 for the highest. */
static double ranked(const Samples *samples, double rank)
{
    return rank <= (double)samples->count ? samples->items[samples->count - (size_t)fmax(rank, 1)] : -INFINITY;
}

static double count_from(const Samples *samples, double level)
{
    size_t count = 0;
    while (count < samples->count && samples->items[samples->count - 1 - count] >= level)
        count++;
    return (double)count;
}

/* The value of that rank, or else the least above `below`, or else inf. */
static double ranked_above(const Samples *samples, double rank, double below)
{
    double above = count_from(samples, nextafter(below, INFINITY));
    return above > 0 ? ranked(samples, fmin(rank, above)) : INFINITY;
}

static PilotState place_first(ThresholdPilot *self, const PilotSurvey *survey)
{
    if ((double)survey->hits >= population(self) / 4)
        return PILOT_READY;
    double level = ranked_above(&survey->peaks, population(self), survey->mean_level);
    if (count_from(&survey->peaks, level) < FEW && add_roots(self))
        return PILOT_GOES_ON;
    if (isinf(level) || isnan(survey->mean_level))
        return self->has_seen_a_case ? PILOT_READY : PILOT_STUCK;
    add_threshold(self, level, survey->mean_level);
    return PILOT_GOES_ON;
}

/* As far as enough stays have come, and short of where they have cases. False if that is no further. */
static bool place_further(ThresholdPilot *self, const PilotSurvey *survey)
{
    SplittingPlan *plan = self->plan;
    size_t before = plan->thresholds.count;
    double top = plan->thresholds.items[before - 1].level;
    double limit = ranked(&survey->peaks, fmax(FEW, 2 * (double)survey->hits));
    while (top < limit) {
        double rises = count_from(&survey->rises, top), level = ranked_above(&survey->rises, rises * step_chance, top);
        if (level > limit && plan->thresholds.count > before)
            break;
        level = fmin(level, limit);
        expect_from_top(self, fmax(count_from(&survey->rises, level), 1) / fmax(rises, 1));
        add_threshold(self, level, top);
        top = level;
    }
    return plan->thresholds.count > before;
}

static double chance_of_top(const ThresholdPilot *self)
{
    double chance = 1;
    for (size_t i = 0; i + 1 < self->passages.count; i++)
        chance *= self->passages.items[i].arrived / self->passages.items[i].begun;
    return chance;
}

static bool comes_mostly_from_below(const Yield *yield, const PilotSurvey *survey)
{
    double score = 0;
    for (size_t i = 0; i < yield->scores.count; i++)
        score += yield->scores.items[i];
    return yield->scores.count >= FEW && survey->top_score < 0.02 * score;
}

static PilotState extend(ThresholdPilot *self, const Yield *yield, const PilotSurvey *survey)
{
    double stays = (double)survey->peaks.count, hits = (double)survey->hits;
    if (survey->entries[0] < 2 * FEW && add_roots(self))
        return PILOT_GOES_ON;
    if (stays < BOOST * FEW && self->repeats++ < MOST_REPEATS) /* they died out, by chance or by a wrong guess */
        return PILOT_GOES_ON;
    self->repeats = 0;
    if (comes_mostly_from_below(yield, survey))
        return PILOT_READY;
    if (!self->has_seen_a_case && chance_of_top(self) < LEAST_CHANCE)
        return PILOT_TOO_RARE;
    bool may_go_on = self->trials < MOST_TRIALS && self->plan->thresholds.count < MOST_THRESHOLDS;
    if (may_go_on && hits < stays * step_chance / 2 && place_further(self, survey))
        return PILOT_GOES_ON;
    if (hits >= FEW) {
        expect_from_top(self, hits / stays);
        return PILOT_READY;
    }
    LevelCrossing *top = &self->passages.items[self->passages.count - 1];
    if (!may_go_on || top->begun / top->arrived * BOOST > MOST_FACTOR || yield->work * BOOST > self->plan->most_work)
        return self->has_seen_a_case ? PILOT_READY : PILOT_STUCK;
    top->begun *= BOOST;
    return PILOT_GOES_ON;
}

PilotState threshold_pilot_learn(ThresholdPilot *self, const Yield *yield, PilotSurvey *survey)
{
    SplittingPlan *plan = self->plan;
    if (yield->is_given_up)
        return PILOT_SWAMPED;
    self->trials++;
    self->has_seen_a_case |= yield->scores.count > 0;
    sort(survey->peaks.items, survey->peaks.count, sizeof(double), compare_numbers);
    sort(survey->rises.items, survey->rises.count, sizeof(double), compare_numbers);
    self->highest = fmax(self->highest, ranked(&survey->peaks, 1));
    if (!survey->was_curbed && plan->most_slice_work < 4 * yield->work)
        plan->most_slice_work = 4 * yield->work;
    if (plan->thresholds.count)
        count_passages(self, survey);
    else
        self->root_work = (double)yield->work / (double)plan->roots;
    PilotState state = plan->thresholds.count ? extend(self, yield, survey) : place_first(self, survey);
    set_factors(self);
    return state;
}
