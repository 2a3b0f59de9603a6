/* A coarse look over the range finds two neighbours on either side of the boundary, and bisection closes in on it. A
 * value counts as meeting the goals only if that is beyond doubt, so an answer errs on the safe side. */
#include "study/sizing.h"

#include "study/precision.h"

#include <math.h>
#include <stdlib.h>

enum { SCAN_PARTS = 8, MOST_ATTEMPTS = 200, USUAL_MOST_REPLICATIONS = 512 };

typedef struct {
    const SizingOptions *options;
    Diagnostics *diagnostics;
    Sizing *sizing;
    StudyOptions study;
    bool is_simulated;
    double held;               /* the value that sizing->scenario was run at */
    Diagnostics held_messages; /* and its warnings */
} Search;

static Strings change_to(const Search *self, double value)
{
    Arena *arena = &self->sizing->arena;
    Strings changes = {0};
    PUSH(arena, changes,
         arena_format(arena, "%s=%s", self->options->name, setting_text(arena, value, self->options->unit)));
    return changes;
}

static Attempt judge(const Search *self, const Results *results, double value)
{
    Arena *arena = &self->sizing->arena;
    Attempt attempt = {value, GOAL_MET, ARENA_NEW(arena, Standing, self->options->goals.count), results->replications};
    for (size_t i = 0; i < self->options->goals.count; i++) {
        attempt.standings[i] = goal_judge(&self->options->goals.items[i], results, arena);
        if (attempt.standings[i].verdict < attempt.verdict)
            attempt.verdict = attempt.standings[i].verdict;
    }
    return attempt;
}

static uint64_t replications_to_decide(void *context, const Results *results)
{
    const Search *self = context;
    Attempt attempt = judge(self, results, 0);
    double excess = 0;
    for (size_t i = 0; attempt.verdict == GOAL_UNSURE && i < self->options->goals.count; i++)
        excess = fmax(excess, attempt.standings[i].excess);
    /* Doubling at the least keeps the looks few, and with them the chances of a wrong verdict. */
    return excess > 0 ? replications_to_narrow(results->replications, fmax(excess, M_SQRT2)) : 0;
}

static void hold(Search *self, Scenario scenario, double value, Diagnostics messages)
{
    scenario_free(&self->sizing->scenario);
    diagnostics_free(&self->held_messages);
    self->sizing->scenario = scenario;
    self->held = value;
    self->held_messages = messages;
}

/* Runs the model at a value, and holds on to the results if they meet the goals or `keep` is set. False after an error
 * or an interrupt. */
static bool run_at(Search *self, double value, bool keep, Attempt *attempt)
{
    Sizing *sizing = self->sizing;
    SCRATCH_DIAGNOSTICS(messages);
    Scenario scenario =
        scenario_run(&self->options->load, change_to(self, value), &self->study, &sizing->arena, &messages);
    sizing->partial = scenario.results && scenario.results->partial;
    bool finished = scenario.results && !sizing->partial;
    if (!scenario.results)
        diagnostics_merge(self->diagnostics, &messages);
    if (finished)
        *attempt = judge(self, scenario.results, value);
    if (finished && (keep || attempt->verdict == GOAL_MET)) {
        hold(self, scenario, value, messages);
        messages = (Diagnostics){0};
        return true;
    }
    scenario_free(&scenario);
    return finished;
}

static bool try_value(Search *self, double value)
{
    Sizing *sizing = self->sizing;
    for (size_t i = 0; i < sizing->attempts.count; i++)
        if (sizing->attempts.items[i].value == value)
            return true;
    Attempt attempt;
    if (!run_at(self, value, false, &attempt))
        return false;
    PUSH(&sizing->arena, sizing->attempts, attempt);
    sort(sizing->attempts.items, sizing->attempts.count, sizeof attempt, compare_numbers); /* `value` comes first */
    return true;
}

/* A round number about `share` of the way; over a range of several decades, by ratio. */
static double between(const Search *self, double low, double high, double share)
{
    double value = low > 0 && high > 100 * low ? low * pow(high / low, share) : low + (high - low) * share;
    if (self->sizing->is_whole)
        return round(value);
    double digits = ceil(-log10(fmin(value - low, high - value) / 5)), power = pow(10, fabs(digits));
    return digits > 0 ? round(value * power) / power : round(value / power) * power;
}

static bool scan(Search *self)
{
    for (int part = 1; part < SCAN_PARTS; part++)
        if (!try_value(self, between(self, self->options->low, self->options->high, (double)part / SCAN_PARTS)))
            return false;
    return true;
}

/* Whether an attempt meets the goals that the low end does not. With goals that pull in opposite directions, the
 * window in which all are met opens where this first holds. */
static bool mends_low_end(const Search *self, const Attempt *attempt)
{
    const Attempt *low = &self->sizing->attempts.items[0];
    for (size_t i = 0; i < self->options->goals.count; i++)
        if (low->standings[i].verdict != GOAL_MET && attempt->standings[i].verdict != GOAL_MET)
            return false;
    return true;
}

/* The boundary lies between this attempt and the one before; 0 if none is in sight. If the low end fails it is the
 * least value that will do, and otherwise the greatest. */
static size_t find_boundary(const Search *self)
{
    const Attempt *attempts = self->sizing->attempts.items;
    size_t count = self->sizing->attempts.count;
    if (attempts[0].verdict == GOAL_MET) {
        for (size_t i = count - 1; i > 0; i--)
            if (attempts[i].verdict != GOAL_MET && attempts[i - 1].verdict == GOAL_MET)
                return i;
        return 0;
    }
    for (size_t i = 1; i < count; i++)
        if (attempts[i].verdict == GOAL_MET)
            return i;
    for (size_t i = 1; i < count; i++)
        if (mends_low_end(self, &attempts[i]))
            return i;
    return 0;
}

static bool is_close_enough(const Search *self, double low, double high)
{
    double tolerance = self->options->tolerance > 0 ? self->options->tolerance : self->is_simulated ? 1e-2 : 1e-5;
    double size = fmax(fmax(fabs(low), fabs(high)), 1e-9 * (self->options->high - self->options->low));
    if (self->sizing->is_whole)
        return high - low <= fmax(1, self->options->tolerance * size);
    return high - low <= fmax(tolerance, 1e-10) * size;
}

static bool bisect(Search *self)
{
    for (int step = 0; step < MOST_ATTEMPTS; step++) {
        size_t above = find_boundary(self);
        if (!above)
            break;
        double low = self->sizing->attempts.items[above - 1].value, high = self->sizing->attempts.items[above].value;
        if (is_close_enough(self, low, high))
            break;
        if (!try_value(self, between(self, low, high, 0.5)))
            return false;
    }
    return true;
}

static double shortfall_of(const Search *self, const Attempt *attempt)
{
    double worst = -INFINITY;
    for (size_t i = 0; i < self->options->goals.count; i++)
        worst = fmax(worst, attempt->standings[i].shortfall);
    return worst;
}

static const Attempt *choose_answer(const Search *self)
{
    const Attempt *attempts = self->sizing->attempts.items, *last = attempts + self->sizing->attempts.count - 1;
    size_t above = find_boundary(self);
    if (above && attempts[0].verdict == GOAL_MET)
        return &attempts[above - 1];
    if (above && attempts[above].verdict == GOAL_MET)
        return &attempts[above];
    if (attempts[0].verdict == GOAL_MET)
        return shortfall_of(self, last) > shortfall_of(self, attempts) ? last : attempts;
    const Attempt *nearest = attempts;
    for (const Attempt *attempt = attempts; attempt <= last; attempt++)
        if (shortfall_of(self, attempt) < shortfall_of(self, nearest))
            nearest = attempt;
    return nearest;
}

static bool check_goals(Search *self, const Model *model, Diagnostics *diagnostics)
{
    Catalog *catalog = study_catalog(model, diagnostics);
    if (!catalog)
        return false;
    bool are_sound = true;
    for (size_t i = 0; i < self->options->goals.count; i++)
        are_sound &= goal_check(&self->options->goals.items[i], catalog, &self->sizing->arena, diagnostics);
    catalog_free(catalog);
    return are_sound;
}

/* The parameter takes only whole numbers if the model loads with one, but not with a fraction more. */
static bool prepare(Search *self)
{
    const SizingOptions *options = self->options;
    Arena *arena = &self->sizing->arena;
    SCRATCH_DIAGNOSTICS(messages);
    Model *model = scenario_load(&options->load, change_to(self, options->low), arena, &messages);
    bool is_ready = model && check_goals(self, model, &messages);
    if (!is_ready)
        diagnostics_merge(self->diagnostics, &messages);
    self->is_simulated = model && model->graph.method == ORR_SIMULATION;
    model_free(model);
    if (is_ready && options->low == floor(options->low) && options->high == floor(options->high)) {
        model = scenario_load(&options->load, change_to(self, options->low + 0.3183099), arena, &messages);
        self->sizing->is_whole = !model;
        model_free(model);
    }
    for (size_t i = 0; i < options->goals.count; i++)
        PUSH(arena, self->study.watch, options->goals.items[i].metric);
    return is_ready;
}

static bool search(Search *self)
{
    if (!try_value(self, self->options->low) || !try_value(self, self->options->high))
        return false;
    /* A formula is cheap enough to look for a metric that turns round. */
    if ((!self->is_simulated || !find_boundary(self)) && !scan(self))
        return false;
    return bisect(self);
}

static bool conduct(Search *self)
{
    Sizing *sizing = self->sizing;
    if (!workers_all(self->study.workers, prepare(self), self->diagnostics))
        return false;
    if (search(self)) {
        sizing->answer = choose_answer(self);
        if (self->held == sizing->answer->value || run_at(self, sizing->answer->value, true, &(Attempt){0})) {
            diagnostics_merge(self->diagnostics, &self->held_messages);
            sizing_advise(self->options, sizing, self->diagnostics);
            return true;
        }
    }
    sizing->answer = NULL;
    scenario_free(&sizing->scenario);
    return sizing->partial;
}

typedef struct {
    Search *self;
    bool succeeded;
} Conduct;

static void attempt(void *context)
{
    Conduct *attempt = context;
    attempt->succeeded = conduct(attempt->self);
}

static bool conduct_guarded(Search *self)
{
    Conduct own = {self};
    return guard(attempt, &own) ? workers_out_of_memory(self->study.workers, self->diagnostics) : own.succeeded;
}

Sizing *sizing_run(const SizingOptions *options, Diagnostics *diagnostics)
{
    Sizing *sizing = calloc(1, sizeof *sizing);
    if (!sizing) {
        workers_out_of_memory(options->study.workers, diagnostics);
        return NULL;
    }
    Search self = {options, diagnostics, sizing, options->study, .held = NAN};
    self.study.watch = (Strings){0};
    self.study.enough = replications_to_decide;
    self.study.enough_context = &self;
    if (!self.study.most_replications)
        self.study.most_replications = USUAL_MOST_REPLICATIONS;
    bool succeeded = conduct_guarded(&self);
    diagnostics_free(&self.held_messages);
    if (succeeded)
        return sizing;
    sizing_free(sizing);
    return NULL;
}

void sizing_free(Sizing *sizing)
{
    if (!sizing)
        return;
    scenario_free(&sizing->scenario);
    arena_free(&sizing->arena);
    free(sizing);
}
