/* A coarse look over the range finds two neighbours on either side of the boundary, and bisection closes in on it. A
 * value counts as meeting the goals only if that is beyond doubt, so an answer errs on the safe side. */
#include "study/sizing.h"

#include "study/precision.h"
#include "study/warnings.h"

#include <math.h>

enum { SCAN_PARTS = 8, MOST_ATTEMPTS = 200, USUAL_MOST_REPLICATIONS = 512 };

/* The model run at one value. */
typedef struct {
    Arena *arena; /* owns the rest */
    double value;
    Scenario scenario;
    Diagnostics *messages;
} SizingRun;

typedef struct {
    Scheduler *scheduler;
    const SizingOptions *options;
    Diagnostics *diagnostics;
    Sizing *sizing, **answer;
    StudyOptions study;
    bool is_simulated;
    int parts_scanned, bisections;
    SizingRun current;
    SizingRun held;              /* the latest that met the goals, which is likely to be the answer */
    Diagnostics *met_on_the_way; /* the first warning of each kind that an attempt gave */
} Search;

static Strings change_to(const Search *self, double value)
{
    Arena *arena = self->sizing->arena;
    Strings changes = {0};
    PUSH(arena, changes,
         arena_format(arena, "%s=%s", self->options->name, setting_text(arena, value, self->options->unit)));
    return changes;
}

static Attempt judge(const Search *self, const Results *results, double value)
{
    Arena *arena = self->sizing->arena;
    const char *time_unit = results->model->graph.time_unit;
    self->sizing->time_unit = time_unit ? arena_string(arena, time_unit) : NULL;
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

static bool was_tried(const Search *self, double value)
{
    for (size_t i = 0; i < self->sizing->attempts.count; i++)
        if (self->sizing->attempts.items[i].value == value)
            return true;
    return false;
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

/* NaN if the search is over. A formula is cheap enough to look for a metric that turns round, so it is always scanned.
 */
static double next_value(Search *self)
{
    const SizingOptions *options = self->options;
    if (!was_tried(self, options->low))
        return options->low;
    if (!was_tried(self, options->high))
        return options->high;
    if (!self->parts_scanned && self->is_simulated && find_boundary(self))
        self->parts_scanned = SCAN_PARTS;
    if (self->parts_scanned + 1 < SCAN_PARTS)
        return between(self, options->low, options->high, (double)++self->parts_scanned / SCAN_PARTS);
    size_t above = find_boundary(self);
    if (!above || self->bisections++ == MOST_ATTEMPTS)
        return NAN;
    double low = self->sizing->attempts.items[above - 1].value, high = self->sizing->attempts.items[above].value;
    return is_close_enough(self, low, high) ? NAN : between(self, low, high, 0.5);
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

static bool check_goals(Search *self, const Model *model, Arena *scratch, Diagnostics *diagnostics)
{
    const Catalog *catalog = study_catalog(model, scratch, diagnostics);
    bool are_sound = catalog != NULL;
    for (size_t i = 0; catalog && i < self->options->goals.count; i++)
        are_sound &= goal_check(&self->options->goals.items[i], catalog, self->sizing->arena, diagnostics);
    return are_sound;
}

static bool prepare(Search *self)
{
    const SizingOptions *options = self->options;
    SCRATCH_DIAGNOSTICS(messages);
    SCRATCH_ARENA(scratch);
    const Model *model = scenario_load(&options->load, change_to(self, options->low), &scratch, &messages);
    if (!model || !check_goals(self, model, &scratch, &messages)) {
        diagnostics_merge(self->diagnostics, &messages);
        return false;
    }
    self->is_simulated = model->graph.method == ORR_SIMULATION;
    arena_free(&scratch);
    self->sizing->is_whole =
        takes_whole_numbers(&options->load, options->name, options->unit, options->low, options->high);
    for (size_t i = 0; i < options->goals.count; i++)
        PUSH(self->sizing->arena, self->study.watch, options->goals.items[i].metric);
    return true;
}

static void run_at(Search *self, double value, Step *then)
{
    SizingRun *run = &self->current;
    arena_free(run->arena);
    *run = (SizingRun){run->arena, value, .messages = diagnostics_in(run->arena)};
    scenario_schedule(self->scheduler, &self->options->load, change_to(self, value), &self->study, run->arena,
                      run->messages, &run->scenario);
    schedule(self->scheduler, then, self);
}

/* A range is expected to reach into overload, where queues grow and intervals fail. Whatever else a run warns of may
 * have swayed its verdict, and so the answer. */
static void note_warnings(Search *self)
{
    const Diagnostics *messages = self->current.messages;
    for (size_t i = 0; i < messages->list.count; i++) {
        const Diagnostic *message = &messages->list.items[i];
        bool is_expected = message->code == CODE_NEVER_SETTLES || message->code == CODE_RUN_TOO_SHORT ||
                           message->code == CODE_IMPRECISE;
        if (!is_expected && is_news(self->met_on_the_way, message))
            diagnostics_add(self->met_on_the_way, *message);
    }
}

static void pass_on_warnings(Search *self)
{
    escape_if_out_of_memory(self->met_on_the_way);
    keep_news(self->met_on_the_way, self->diagnostics);
    diagnostics_merge(self->diagnostics, self->met_on_the_way);
}

/* If not, after an error or an interrupt, the search has been ended. */
static bool has_finished_run(Search *self)
{
    const Results *results = self->current.scenario.results;
    if (results && !results->partial)
        return true;
    if (!results)
        diagnostics_merge(self->diagnostics, self->current.messages);
    pass_on_warnings(self);
    self->sizing->answer = NULL;
    self->sizing->partial = results != NULL;
    *self->answer = results ? self->sizing : NULL;
    return false;
}

static void give_answer(Search *self, const SizingRun *run)
{
    self->sizing->scenario = run->scenario;
    diagnostics_merge(self->diagnostics, run->messages);
    pass_on_warnings(self);
    sizing_advise(self->options, self->sizing, self->diagnostics);
    *self->answer = self->sizing;
}

static void after_last_run(void *context)
{
    Search *self = context;
    if (has_finished_run(self))
        give_answer(self, &self->current);
}

static void after_attempt(void *context);

static void try_next(Search *self)
{
    double value = next_value(self);
    while (was_tried(self, value))
        value = next_value(self);
    if (!isnan(value)) {
        run_at(self, value, after_attempt);
        return;
    }
    self->sizing->answer = choose_answer(self);
    if (self->held.value == self->sizing->answer->value)
        give_answer(self, &self->held);
    else
        run_at(self, self->sizing->answer->value, after_last_run);
}

static void after_attempt(void *context)
{
    Search *self = context;
    Sizing *sizing = self->sizing;
    if (!has_finished_run(self))
        return;
    if (self->is_simulated)
        note_warnings(self);
    Attempt attempt = judge(self, self->current.scenario.results, self->current.value);
    PUSH(sizing->arena, sizing->attempts, attempt);
    sort(sizing->attempts.items, sizing->attempts.count, sizeof attempt, compare_numbers); /* `value` comes first */
    if (attempt.verdict == GOAL_MET) {
        SizingRun earlier = self->held;
        self->held = self->current;
        self->current = earlier;
    }
    try_next(self);
}

static void begin(void *context)
{
    if (prepare(context))
        try_next(context);
}

void sizing_schedule(Scheduler *scheduler, const SizingOptions *options, Arena *arena, Diagnostics *diagnostics,
                     Sizing **sizing)
{
    *sizing = NULL;
    Search *self = ARENA_NEW(arena, Search, 1);
    *self = (Search){scheduler,
                     arena_copy(arena, options, 1, sizeof *options),
                     diagnostics,
                     ARENA_NEW(arena, Sizing, 1),
                     sizing,
                     options->study,
                     .current = {arena_child(arena)},
                     .held = {arena_child(arena), NAN},
                     .met_on_the_way = diagnostics_in(arena)};
    self->sizing->arena = arena;
    self->study.watch = (Strings){0};
    self->study.enough = replications_to_decide;
    self->study.enough_context = self;
    if (!self->study.most_replications)
        self->study.most_replications = USUAL_MOST_REPLICATIONS;
    schedule(scheduler, begin, self);
}
