/* orrery fit: adjusts a generated network's clients until it carries its matrix. */
#include "network/fit.h"

#include "documents/listing.h"
#include "operations/destination.h"
#include "operations/experiment.h"

enum { DEFAULT_SEEDS = 4, DEFAULT_ROUNDS = 10 };

static const Option fit_options[] = {
    {"replications", OPTION_WHOLE, "N", "how many seeds each round averages over (default: 4)"},
    {"rounds", OPTION_WHOLE, "N", "stop after N rounds (default: 10)"},
    {"hurst", OPTION_QUANTITY, "H", "also set the tail of the object sizes for this Hurst parameter, and check it"},
    {"jobs", OPTION_WHOLE, "N", "how many runs go side by side (default: one for each core)"},
    {0},
};

typedef struct {
    Invocation *invocation;
    Arena *locked; /* holds the lock, and the texts of the files */
    FitFiles files;
    LoadedNetwork loaded;
    FitOptions options;
    FitOutcome outcome;
    Listing *rounds;
} FitState;

static const SheetColumn round_columns[] = {{"round", ""},      {"clients", ""},    {"error_sum", "%"},
                                            {"error_abs", "%"}, {"error_max", "%"}, {"worst_flow"}};

/* A round may take minutes, so its line is printed at once, in columns of a fixed width. */
static bool take_round(void *state, const FitRound *round)
{
    const FitState *self = state;
    Arena *arena = self->invocation->arena;
    const double numbers[] = {(double)round->number, round->clients, round->error_sum, round->error_abs,
                              round->error_max};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        listing_number(self->rounds, numbers[i]);
    listing_text(self->rounds, round->worst_flow ? arena_string(arena, round->worst_flow) : NULL);
    FILE *out = console_out(self->invocation);
    if (round->number == 1)
        fputs("round     clients  error_sum  error_abs  error_max  in flow\n", out);
    fprintf(out, "%5zu  %10s  %9s  %9s  %9s  %s\n", round->number, readable_value(arena, round->clients, ""),
            readable_value(arena, round->error_sum, "%"), readable_value(arena, round->error_abs, "%"),
            readable_value(arena, round->error_max, "%"), round->worst_flow ? round->worst_flow : "-");
    fflush(out);
    return !fit_files_edited(&self->files);
}

static void write_hurst(Writer *writer, const FitOutcome *outcome, double wanted)
{
    const FitRound *best = &outcome->best;
    text_field(writer, "object_size", outcome->object_size);
    open_object(writer, "hurst", 0);
    text_field(writer, "link", outcome->probed_link);
    number_field(writer, "value", best->hurst);
    number_field(writer, "ci95", best->hurst_ci95);
    flag_field(writer, "met", outcome->hurst_met);
    close_nested(writer);
    write_sentence(writer, "object_size is now %s.\n", outcome->object_size);
    if (isnan(best->hurst))
        write_sentence(writer, "The runs are too short to measure H on link[%s]; raise --stop.\n",
                       outcome->probed_link);
    else
        write_sentence(writer, "H on link[%s] is %.2f ± %.2f, which %s %g.\n", outcome->probed_link, best->hurst,
                       best->hurst_ci95, outcome->hurst_met ? "agrees with" : "misses", wanted);
}

static void write_fit(Writer *writer, const void *state)
{
    const FitState *self = state;
    size_t best = self->outcome.best.number;
    flag_field(writer, "met", self->outcome.met);
    number_field(writer, "best_round", (double)best);
    if (self->outcome.met)
        write_sentence(writer, "\nRound %zu meets the limits of 5%% and 10%%.", best);
    else
        write_sentence(writer, "\nNo round meets the limits of 5%% and 10%%; round %zu comes closest.", best);
    write_sentence(writer, " %s\n",
                   best == 1 ? "The clients stay as they were."
                             : "Its clients are now in network.cfg, and the earlier ones in network.cfg.bak.");
    if (self->outcome.object_size)
        write_hurst(writer, &self->outcome, self->options.hurst);
    write_listing(writer, self->rounds);
}

static Status save_fit(Invocation *invocation, const FitState *self)
{
    const FitOutcome *outcome = &self->outcome;
    if (outcome->is_interrupted)
        report_warning(invocation->diagnostics, CODE_INTERRUPTED, (Place){0}, "interrupted; %s",
                       outcome->has_succeeded ? "the best round so far is kept"
                                              : "no round was done, so nothing has changed");
    if (!outcome->has_succeeded)
        return outcome->is_interrupted ? STATUS_INTERRUPTED : STATUS_FAILED;
    if (!fit_save(self->files, &self->loaded, outcome))
        return STATUS_FAILED;
    deliver_summary(invocation, (Document){write_fit, self}, true);
    if (outcome->is_interrupted)
        return STATUS_INTERRUPTED;
    return outcome->met && (isnan(self->options.hurst) || outcome->hurst_met) ? STATUS_DONE : STATUS_NOT_REACHED;
}

static Status save_and_unlock(Invocation *invocation, void *state)
{
    const FitState *self = state;
    Status status = save_fit(invocation, self);
    arena_free(self->locked);
    return status;
}

/* The lock comes first, so that what is loaded is what will be changed. But a model that is no network says so best. */
static bool lock_and_load(FitState *self, const LoadOptions *load, bool sets_sizes)
{
    Invocation *invocation = self->invocation;
    SCRATCH_DIAGNOSTICS(obstacles);
    self->locked = arena_child(invocation->arena);
    bool is_locked = fit_files_open(&self->files, load->path, sets_sizes, self->locked, &obstacles);
    escape_if_out_of_memory(&obstacles);
    bool is_loaded = network_load(&self->loaded, load, invocation->arena, invocation->diagnostics);
    if (is_loaded)
        diagnostics_merge(invocation->diagnostics, &obstacles);
    if (!is_locked || !is_loaded)
        arena_free(self->locked);
    return is_locked && is_loaded;
}

static Status run(Invocation *invocation)
{
    Experiment experiment;
    uint64_t rounds = DEFAULT_ROUNDS;
    double hurst = NAN;
    Status status = experiment_read(invocation, &experiment);
    if (status != STATUS_DONE)
        return status;
    if (!option_whole(invocation, "rounds", 1, 1000, &rounds) ||
        !option_positive(invocation, "hurst", DIMENSION_NONE, &hurst))
        return STATUS_USAGE;
    if (hurst < 0.5 || hurst > 0.95)
        return usage_error(invocation, OPTION("hurst") " takes a value from 0.5 to 0.95");
    if (experiment.load.method != ORR_SIMULATION)
        return usage_error(invocation, "fit works by simulation; leave out " OPTION("method"));
    FitState *self = ARENA_NEW(invocation->arena, FitState, 1);
    self->invocation = invocation;
    if (!lock_and_load(self, &experiment.load, !isnan(hurst)))
        return STATUS_FAILED;
    self->options = (FitOptions){experiment.study, (size_t)rounds, hurst, take_round, self};
    self->options.study.replications = experiment.study.replications ? experiment.study.replications : DEFAULT_SEEDS;
    self->rounds = listing_create(invocation->arena, "rounds", round_columns, COUNT_OF(round_columns));
    self->rounds->sheet.formats = FORMAT_DATA;
    fit_schedule(invocation->scheduler, &self->loaded, &self->options, &self->outcome);
    schedule_stage(invocation, save_and_unlock, self);
    return STATUS_DONE;
}

const Command fit_command = {
    .name = "fit",
    .arguments = "MODEL",
    .summary = "adjust a generated network's clients, by simulation, until it carries its matrix",
    .details = "It replaces network.cfg and keeps the earlier one as network.cfg.bak. --set holds for these runs only.",
    .example = "orrery fit bwin/network.xml --set buffer=100",
    .option_groups = (const Option *const[]){fit_options, model_options, NULL},
    .run = run,
};
