/* orrery fit: adjusts a generated network's clients until it carries its matrix. */
#include "network/fit.h"

#include "documents/grid.h"
#include "operations/experiment.h"

enum { DEFAULT_SEEDS = 4, DEFAULT_ROUNDS = 10 };

static const Option fit_options[] = {
    {"--replications", "N", "how many seeds each round averages over (default: 4)"},
    {"--rounds", "N", "stop after N rounds (default: 10)"},
    {"--hurst", "H", "also set the tail of the object sizes for this Hurst parameter, and check it"},
    {"--jobs", "N", "how many runs go side by side (default: one for each core)"},
    {0},
};

typedef struct {
    Invocation *invocation;
    StudyOptions *study;
    bool quiet;
} Display;

static void show_round(void *context, const FitRound *round)
{
    Display *display = context;
    Arena *arena = display->invocation->arena;
    if (round->number == 1)
        printf("round     clients  error_sum  error_abs  error_max  in flow\n");
    printf("%5zu  %10s  %9s  %9s  %9s  %s\n", round->number, readable_value(arena, round->clients, ""),
           readable_value(arena, round->error_sum, "%"), readable_value(arena, round->error_abs, "%"),
           readable_value(arena, round->error_max, "%"), round->worst_flow ? round->worst_flow : "-");
    fflush(stdout);
}

static void print_outcome(const FitOptions *options, const FitOutcome *outcome)
{
    const FitRound *best = &outcome->best;
    if (outcome->met)
        printf("\nRound %zu meets the limits of 5%% and 10%%.", best->number);
    else
        printf("\nNo round meets the limits of 5%% and 10%%; round %zu comes closest.", best->number);
    puts(best->number == 1 ? " The clients stay as they were."
                           : " Its clients are now in network.cfg, and the earlier ones in network.cfg.bak.");
    if (!outcome->object_size)
        return;
    printf("object_size is now %s.\n", outcome->object_size);
    if (isnan(best->hurst))
        printf("The runs are too short to measure H on link[%s]; raise --stop.\n", outcome->probed_link);
    else
        printf("H on link[%s] is %.2f ± %.2f, which %s %g.\n", outcome->probed_link, best->hurst, best->hurst_ci95,
               outcome->hurst_met ? "agrees with" : "misses", options->hurst);
}

static Status run(Invocation *invocation)
{
    Experiment experiment;
    uint64_t rounds = DEFAULT_ROUNDS;
    double hurst = NAN;
    Status status = experiment_read(invocation, &experiment);
    if (status != STATUS_DONE)
        return status;
    if (!option_whole(invocation, "--rounds", 1, 1000, &rounds) ||
        !option_positive(invocation, "--hurst", DIMENSION_NONE, &hurst))
        return STATUS_USAGE;
    if (hurst < 0.5 || hurst > 0.95)
        return usage_error(invocation, "--hurst takes a value from 0.5 to 0.95");
    if (experiment.load.method != ORR_SIMULATION)
        return usage_error(invocation, "fit works by simulation; leave out --method");
    LoadedNetwork loaded;
    if (!network_load(&loaded, &experiment.load, invocation->arena, invocation->diagnostics))
        return STATUS_FAILED;
    FitOptions options = {experiment.study, rounds, hurst, show_round};
    Display display = {invocation, &options.study, .quiet = option_value(invocation, "--quiet") != NULL};
    options.context = &display;
    options.study.replications = options.study.replications ? options.study.replications : DEFAULT_SEEDS;
    FitOutcome outcome;
    fit_schedule(invocation->scheduler, &loaded, &options, &outcome);
    meter_run(invocation, display.quiet);
    if (!outcome.has_succeeded || !fit_save(&loaded, &outcome))
        return STATUS_FAILED;
    print_outcome(&options, &outcome);
    return outcome.met && (isnan(hurst) || outcome.hurst_met) ? STATUS_DONE : STATUS_NOT_REACHED;
}

const Command fit_command = {
    .name = "fit",
    .operands = "MODEL",
    .summary = "adjust a generated network's clients, by simulation, until it carries its matrix",
    .details = "It replaces network.cfg and keeps the earlier one as network.cfg.bak. --set holds for these runs only.",
    .example = "orrery fit bwin/network.xml --set buffer=100",
    .option_groups = (const Option *const[]){fit_options, model_options, NULL},
    .run = run,
};
