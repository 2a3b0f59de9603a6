/* Checks what is asked, searches by theory for a start, searches by the method that was asked for, and confirms. */
#include "study/search/optimizer.h"

#include "study/identity.h"
#include "study/precision.h"
#include "study/search/leftovers.h"
#include "study/search/looker.h"
#include "study/warnings.h"

#include <math.h>

enum {
    USUAL_MOST_REPLICATIONS = 256,
    USUAL_MOST_SIMULATIONS = 10000,
    USUAL_MOST_SOLUTIONS = 50000,
    SOLUTIONS_FOR_A_START = 2000,
    LEFT_TO_SIMULATE = 32,
    LEFT_TO_SOLVE = 5000,
    HINTS = 2,
    RIVALS_CONFIRMED = 2,
    MODELS_TO_TRY = 12,
};

/* The study of a design that was taken for the answer. */
typedef struct {
    const Design *design;
    Scenario scenario;
    Diagnostics *warnings;
} Confirmation;

typedef struct {
    Scheduler *scheduler;
    OptimizerOptions options;
    Arena *arena;
    Diagnostics *diagnostics;
    Optimum *optimum, **answer;
    const Model *model; /* of some design */
    Levels model_levels;
    bool is_priced[MOST_CRITERIA];
    size_t prices_checked; /* designs of the current search */
    Journal journal;

    Looker looker;
    DesignSearch *search, *theory;
    Confirmation confirmations[MOST_CONFIRMATIONS];
    size_t rounds;
} Optimizer;

static bool is_simulated(const Optimizer *self)
{
    return self->options.load.method == ORR_SIMULATION;
}

/* ---- Before any run ---- */

/* The model as it stands, or if that needs some of the variables, with all of them at their last values. */
static LoadOptions load_for_probing(const Optimizer *self)
{
    SCRATCH_DIAGNOSTICS(ignored);
    SCRATCH_ARENA(scratch);
    LoadOptions load = self->options.load;
    bool loads = model_load_into(&scratch, &load, &ignored) != NULL;
    escape_if_out_of_memory(&ignored);
    load.sets = strings_copy(self->arena, load.sets);
    for (size_t i = 0; !loads && i < self->options.space.count; i++) {
        const Axis *axis = &self->options.space.items[i].axis;
        PUSH(self->arena, load.sets,
             arena_format(self->arena, "%s=%s", axis->name, axis->values.items[axis->values.count - 1].text));
    }
    return load;
}

static void divide_ranges(Optimizer *self)
{
    LoadOptions load = load_for_probing(self);
    Space *space = &self->options.space;
    for (Variable *variable = space->items; variable < space->items + space->count; variable++) {
        const Axis *axis = &variable->axis;
        if (variable->kind == VARIABLE_RANGE)
            variable_divide(variable,
                            takes_whole_numbers(&load, axis->name, axis->unit, axis->values.items[0].number,
                                                axis->values.items[1].number),
                            is_simulated(self) ? 500 : 1e6);
    }
}

/* The model, if this design loads and the criteria make sense in it. `*loads` tells the first. */
static const Model *try_criteria(Optimizer *self, const LoadOptions *load, Criteria *criteria, bool *loads,
                                 Arena *arena, Diagnostics *diagnostics)
{
    Strings changes = space_changes(&self->options.space, &self->model_levels, arena);
    const Model *model = scenario_load(load, changes, arena, diagnostics);
    const Catalog *catalog = model ? study_catalog(model, arena, diagnostics) : NULL;
    escape_if_out_of_memory(diagnostics);
    *loads = catalog != NULL;
    return catalog && criteria_check(criteria, model, catalog, changes, arena, diagnostics) ? model : NULL;
}

/* Some designs may be refused, but a mistake would be in all. */
static bool find_a_model(Optimizer *self)
{
    const Diagnostics *told = NULL;
    bool has_loaded = false;
    for (size_t i = 0; i < MODELS_TO_TRY && !self->model; i++) {
        Diagnostics *messages = diagnostics_in(self->arena);
        Arena *arena = arena_child(self->arena);
        bool loads = false;
        self->model_levels = space_scatter(&self->options.space, i);
        self->model = try_criteria(self, &self->options.load, &self->optimum->criteria, &loads, arena, messages);
        told = !told || (loads && !has_loaded) ? messages : told;
        has_loaded |= loads;
        if (!self->model)
            arena_free(arena);
    }
    if (!self->model)
        diagnostics_merge(self->diagnostics, told);
    return self->model != NULL;
}

static bool prepare(Optimizer *self)
{
    OptimizerOptions *options = &self->options;
    Optimum *optimum = self->optimum;
    if (!criteria_parse(&optimum->criteria, options->criteria, options->maximizes, self->arena, self->diagnostics))
        return false;
    divide_ranges(self);
    if (!find_a_model(self))
        return false;
    if (options->is_exhaustive && space_size(&options->space) > MOST_ENUMERATED)
        return report_error(self->diagnostics, CODE_OVER_LIMIT, (Place){OPTION("exhaustive")},
                            "this takes at most %d designs, and no continuous range; give steps, as in 0.5:2:0.1",
                            MOST_ENUMERATED);
    optimum->model_name = self->model->name;
    optimum->time_unit = self->model->graph.time_unit;
    optimum->method = self->model->graph.method;
    optimum->space = options->space;
    for (size_t i = 0; i < optimum->criteria.count; i++)
        self->is_priced[i] = !isnan(criterion_price(&optimum->criteria.items[i], &options->space, &self->model_levels,
                                                    self->model, &(bool){0}));
    return !options->journal || journal_open(&self->journal, options->journal, self->arena, self->diagnostics);
}

/* ---- Prices ---- */

static double price(void *context, const Levels *levels, size_t criterion, bool *is_guess)
{
    const Optimizer *self = context;
    return self->is_priced[criterion] ? criterion_price(&self->optimum->criteria.items[criterion], &self->options.space,
                                                        levels, self->model, is_guess)
                                      : NAN;
}

/* A price is no longer used once a run has shown it wrong. */
static void check_prices(Optimizer *self)
{
    const Designs *designs = &self->search->designs;
    for (; self->prices_checked < designs->all.count; self->prices_checked++) {
        const Design *design = designs->all.items[self->prices_checked];
        const Look *look = design->looks.items[design_depth(design)];
        for (size_t i = 0; look && look->marks && i < designs->criterion_count; i++) {
            const CriterionMark *mark = &look->marks[i];
            if (fabs(price(self, &design->levels, i, &(bool){0}) - mark->score) > 1e-9 * fabs(mark->value))
                self->is_priced[i] = false;
        }
    }
}

/* ---- Setting up a search ---- */

static size_t looks_for(uint64_t replications)
{
    return (size_t)(replications + RUNS_IN_A_LOOK - 1) / RUNS_IN_A_LOOK;
}

static SearchOptions options_for_formulas(Optimizer *self, uint64_t most_runs, double most_left)
{
    return (SearchOptions){&self->options.space, self->options.criteria.count, .most_runs = most_runs,
                           .tolerance = 1e-6,    .most_left = most_left,       .price = price,
                           .context = self};
}

/* The batches of one run say little of a run that has a natural end, which a model without a warm-up may have. */
static SearchOptions options_for_simulation(Optimizer *self)
{
    const StudyOptions *study = &self->options.study;
    SearchOptions options = options_for_formulas(self, USUAL_MOST_SIMULATIONS, LEFT_TO_SIMULATE);
    options.is_simulated = true;
    options.least_depth = study->replications > 1
                              ? looks_for(study->replications)
                              : !study->replications && !self->model->warmup && !self->model->auto_warmup;
    options.most_depth = looks_for(study->most_replications ? study->most_replications : USUAL_MOST_REPLICATIONS);
    options.most_depth = options.most_depth > options.least_depth ? options.most_depth : options.least_depth;
    options.tolerance = space_has(options.space, VARIABLE_CONTINUOUS) ? 0.01 : 0.0025;
    return options;
}

static void take_hints(const Optimizer *self, SearchOptions *options)
{
    Optimum by_theory = {self->arena, .space = self->options.space, .criteria = self->optimum->criteria};
    optimum_rank(&by_theory, self->theory, NULL);
    for (size_t i = 0; by_theory.answer && i < by_theory.candidates.count && options->hints.count < HINTS; i++)
        if (by_theory.candidates.items[i].is_notable)
            PUSH(self->arena, options->hints, by_theory.candidates.items[i].design->levels);
    options->is_hint_proven = by_theory.answer && by_theory.is_proven;
}

static Looker looker_for(Optimizer *self, LoadOptions load, Journal *journal)
{
    const OptimizerOptions *options = &self->options;
    StudyOptions study = {options->study.run, options->study.jobs, .keeps_deviations = load.method == ORR_SIMULATION};
    for (size_t i = 0; study.keeps_deviations && i < self->optimum->criteria.count; i++)
        if (self->optimum->criteria.items[i].selects_metrics)
            PUSH(self->arena, study.watch, self->optimum->criteria.items[i].goal.metric);
    uint64_t identity = journal ? options_hash(&load, &study, options->version, self->model, self->arena) : 0;
    identity = strings_hash(text_hash(identity, options->maximizes ? "maximize" : "minimize"), options->criteria);
    return (Looker){self->scheduler,
                    self->arena,
                    self->diagnostics,
                    diagnostics_in(self->arena),
                    {load, .study = study, options->criteria, options->maximizes},
                    self->model->seed,
                    journal,
                    identity};
}

static void start_search(Optimizer *self)
{
    const OptimizerOptions *asked = &self->options;
    SearchOptions options = is_simulated(self) ? options_for_simulation(self)
                                               : options_for_formulas(self, USUAL_MOST_SOLUTIONS, LEFT_TO_SOLVE);
    if (asked->is_exhaustive) {
        options.most_left = INFINITY;
        options.most_runs = UINT32_MAX;
    }
    options.most_runs = asked->most_runs ? asked->most_runs : options.most_runs;
    options.tolerance = asked->tolerance > 0 ? asked->tolerance : options.tolerance;
    if (self->theory)
        take_hints(self, &options);
    self->looker = looker_for(self, asked->load, asked->journal ? &self->journal : NULL);
    self->search = search_create(&options, self->arena);
    self->prices_checked = 0;
}

static bool start_theory(Optimizer *self)
{
    SCRATCH_DIAGNOSTICS(ignored);
    SCRATCH_ARENA(scratch);
    LoadOptions load = self->options.load;
    load.method = ORR_ANALYTIC;
    load.as_drawn = false;
    Criteria criteria = self->optimum->criteria;
    criteria.items = arena_copy(&scratch, criteria.items, criteria.count, sizeof *criteria.items);
    if (!is_simulated(self) || !try_criteria(self, &load, &criteria, &(bool){0}, &scratch, &ignored))
        return false;
    SearchOptions options = options_for_formulas(self, SOLUTIONS_FOR_A_START, SOLUTIONS_FOR_A_START / 2.0);
    options.tolerance = 1e-3;
    self->looker = looker_for(self, load, NULL);
    self->search = self->theory = search_create(&options, self->arena);
    return true;
}

/* ---- Confirming ---- */

static const Confirmation *confirmation_of(const Optimizer *self, const Entrant *entrant)
{
    for (size_t i = self->rounds; entrant && i--;)
        if (self->confirmations[i].design == entrant->design)
            return &self->confirmations[i];
    return NULL;
}

static const Entrant *next_rival(const Race *race, double below)
{
    const Entrant *rival = NULL;
    for (const Entrant *entrant = race->entrants.items; entrant < race->entrants.items + race->entrants.count;
         entrant++)
        if (entrant->threat < below && entrant->threat > (rival ? rival->threat : NEGLIGIBLE_CHANCE / 5))
            rival = entrant;
    return rival;
}

/* It gets as many runs as its verdict rested on, and so do its closest rivals. */
static void confirm(Optimizer *self, const Entrant *favourite)
{
    const Race *race = &self->search->race;
    const Design *basis = favourite->is_anchored ? race->anchor : favourite->design;
    uint64_t replications = design_depth(basis) * RUNS_IN_A_LOOK;
    replications = !is_simulated(self) ? 1 : replications > FIRST_REPLICATIONS ? replications : FIRST_REPLICATIONS;
    size_t round = self->rounds++;
    const Entrant *rival = next_rival(race, INFINITY);
    for (size_t i = 0; race->leader && rival && i < RIVALS_CONFIRMED; i++, rival = next_rival(race, rival->threat))
        looker_schedule_fresh(&self->looker, &self->options.space, (FreshLook){rival->design, round, replications});
    Confirmation *confirmation = &self->confirmations[round];
    *confirmation = (Confirmation){favourite->design, .warnings = diagnostics_in(self->arena)};
    self->looker.options.study.show = self->options.study.show;
    looker_schedule_fresh(
        &self->looker, &self->options.space,
        (FreshLook){favourite->design, round, replications, &confirmation->scenario, confirmation->warnings});
    self->looker.options.study.show = (Strings){0};
}

/* ---- From start to end ---- */

static TheoryPart part_of_theory(const Optimizer *self)
{
    const SearchOptions *options = &self->search->options;
    const TriedDesign *answer = self->optimum->answer;
    if (!options->hints.count || !answer || !same_levels(&answer->design->levels, options->hints.items))
        return options->hints.count ? THEORY_STARTED : THEORY_UNUSED;
    return options->is_hint_proven ? THEORY_PROVES : THEORY_AGREES;
}

static void conclude(Optimizer *self)
{
    Optimum *optimum = self->optimum;
    journal_close(&self->journal);
    if (self->diagnostics->errors)
        return;
    race_judge(&self->search->race);
    optimum->partial = self->looker.has_stopped;
    optimum->resumed = self->looker.resumed;
    const Confirmation *confirmation =
        optimum->partial ? NULL : confirmation_of(self, race_favourite(&self->search->race));
    optimum_rank(optimum, self->search,
                 confirmation ? confirmation->design->fresh[confirmation - self->confirmations] : NULL);
    optimum->theory = part_of_theory(self);
    if (confirmation) {
        optimum->scenario = confirmation->scenario;
        diagnostics_merge(self->diagnostics, confirmation->warnings);
    }
    escape_if_out_of_memory(self->looker.warnings);
    keep_news(self->looker.warnings, self->diagnostics);
    diagnostics_merge(self->diagnostics, self->looker.warnings);
    if (!optimum->partial)
        optimum_advise(optimum, self->diagnostics);
    *self->answer = optimum;
}

/* False if there is nothing more to do. What a confirmation shows counts in the race, which may then go on. */
static bool go_on(Optimizer *self)
{
    check_prices(self);
    if (self->rounds < MOST_CONFIRMATIONS && search_advance(self->search)) {
        looker_schedule(&self->looker, &self->search->designs);
        return true;
    }
    if (self->search == self->theory) {
        start_search(self);
        return true;
    }
    const Entrant *favourite = race_favourite(&self->search->race);
    if (!favourite || confirmation_of(self, favourite) || self->rounds == MOST_CONFIRMATIONS)
        return false;
    confirm(self, favourite);
    return true;
}

static void advance(void *context)
{
    Optimizer *self = context;
    Progress *progress = self->scheduler->progress;
    progress->expected = progress->planned + progress->planned / 2 + 8 * (uint64_t)PROGRESS_OF_A_RUN;
    self->looker.has_stopped |= progress->is_cancelled;
    if (self->looker.has_stopped && self->search == self->theory) {
        self->theory = NULL;
        start_search(self);
        self->looker.has_stopped = true;
    }
    if (!self->looker.has_stopped && go_on(self)) {
        schedule(self->scheduler, advance, self);
        return;
    }
    progress->expected = 0;
    conclude(self);
}

static void begin(void *context)
{
    Optimizer *self = context;
    if (!prepare(self))
        return;
    if (!start_theory(self))
        start_search(self);
    schedule(self->scheduler, advance, self);
}

void optimizer_schedule(Scheduler *scheduler, const OptimizerOptions *options, Arena *arena, Diagnostics *diagnostics,
                        Optimum **optimum)
{
    *optimum = NULL;
    Optimizer *self = ARENA_NEW(arena, Optimizer, 1);
    *self = (Optimizer){scheduler, *options, arena, diagnostics, ARENA_NEW(arena, Optimum, 1), optimum};
    self->options.load.method = options->load.method ? options->load.method : ORR_SIMULATION;
    self->optimum->arena = arena;
    arena_own(arena, journal_release, &self->journal);
    schedule(scheduler, begin, self);
}
