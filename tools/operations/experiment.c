#include "experiment.h"

#include "stats/percentile.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_INSTANTS = 1000000 };

const Option replication_options[] = {
    {"replications", OPTION_WHOLE, "N", "run the model N times, with independent random streams"},
    {"max-replications", OPTION_WHOLE, "N", "add no replications beyond N"},
    {"jobs", OPTION_WHOLE, "N", "how many runs go side by side (default: one for each core)"},
    {"threads", OPTION_WHOLE, "N",
     "how many threads share one run; results do not depend on it (default: as many as help)"},
    {0},
};

const Option precision_options[] = {
    {"precision", OPTION_QUANTITY, "SHARE", "add replications until the watched intervals are this narrow: 1%"},
    {"watch", OPTION_TEXT, "METRIC", "a metric, or a glob of them, for --precision and --warmup auto", .repeats = true},
    {0},
};

const Option each_options[] = {
    {"each", OPTION_FLAG, NULL, "give each replication's values too"},
    {0},
};

const Option rare_options[] = {
    {"rare", OPTION_TEXT, "METRIC", "estimate this loss or overflow by splitting, however seldom it happens"},
    {"level", OPTION_TEXT, "EXPR", "for --rare: what rises as a case comes near (default: the jobs in its block)"},
    {0},
};

const Option percentile_options[] = {
    {"percentiles", OPTION_LIST, "P,P,...", "add these to every metric that has percentiles: 99.9 adds sojourn_p99_9",
     .repeats = true},
    {0},
};

const Option series_options[] = {
    {"at", OPTION_LIST, "T,T,...", "give the values at these instants too; FROM:TO:STEP is a range", .repeats = true},
    {"every", OPTION_QUANTITY, "TIME", "give the values over each window of this length too"},
    {"histogram", OPTION_TEXT, "METRIC", "give this metric's histogram too", .repeats = true},
    {0},
};

typedef VECTOR(double) Instants;

static Status add_instants(Invocation *invocation, const char *text, Instants *instants)
{
    Strings parts = split_list(invocation->arena, text, ':');
    double numbers[3] = {0};
    if (parts.count != 1 && parts.count != 3)
        return usage_error(invocation, OPTION("at") " takes times and ranges, as in 5s,10s or 0s:60s:5s, not '%s'",
                           text);
    for (size_t i = 0; i < parts.count; i++)
        if (!parse_quantity(invocation, "at", parts.items[i], DIMENSION_TIME, &numbers[i]))
            return STATUS_USAGE;
    double steps = parts.count == 1 ? 0 : floor((numbers[1] - numbers[0]) / numbers[2] + 1e-9);
    if (!(steps >= 0 && steps + (double)instants->count < MOST_INSTANTS))
        return usage_error(invocation, OPTION("at") " %s must rise, in fewer than %d steps", text, MOST_INSTANTS);
    for (size_t i = 0; i <= (size_t)steps; i++)
        PUSH(invocation->arena, *instants, i ? fmin(numbers[0] + (double)i * numbers[2], numbers[1]) : numbers[0]);
    return STATUS_DONE;
}

static Status read_series(Invocation *invocation, StudyOptions *study)
{
    Instants instants = {0};
    Strings lists = option_values(invocation, "at");
    for (size_t i = 0; i < lists.count; i++) {
        Strings items = split_list(invocation->arena, lists.items[i], ',');
        for (size_t k = 0; k < items.count; k++)
            if (add_instants(invocation, items.items[k], &instants) != STATUS_DONE)
                return STATUS_USAGE;
    }
    sort(instants.items, instants.count, sizeof *instants.items, compare_numbers);
    size_t distinct = 0;
    for (size_t i = 0; i < instants.count; i++)
        if (!distinct || instants.items[i] != instants.items[distinct - 1])
            instants.items[distinct++] = instants.items[i];
    study->instants = (OrrList){instants.items, distinct};
    study->histograms = option_values(invocation, "histogram");
    if (!option_positive(invocation, "every", DIMENSION_TIME, &study->window))
        return STATUS_USAGE;
    if (instants.count && study->window > 0)
        return usage_error(invocation, OPTION("at") " and " OPTION("every") " both give a series; choose one");
    return STATUS_DONE;
}

static Status read_replications(Invocation *invocation, StudyOptions *study)
{
    uint64_t jobs = 0, threads = 0;
    if (!option_whole(invocation, "replications", 1, MOST_REPLICATIONS, &study->replications) ||
        !option_whole(invocation, "max-replications", 2, MOST_REPLICATIONS, &study->most_replications) ||
        !option_whole(invocation, "jobs", 1, 1024, &jobs) || !option_whole(invocation, "threads", 1, 1024, &threads) ||
        !option_positive(invocation, "precision", DIMENSION_NONE, &study->precision))
        return STATUS_USAGE;
    study->jobs = (unsigned)jobs;
    study->run.threads = (unsigned)threads;
    study->keeps_each = option_value(invocation, "each") != NULL;
    study->watch = option_values(invocation, "watch");
    if (jobs > 1 && invocation->scheduler->remote_workers)
        return usage_error(invocation,
                           "under MPI each process runs one job; ask mpirun for more, and leave out " OPTION("jobs"));
    if (study->precision >= 1)
        return usage_error(invocation, OPTION("precision") " takes a share below 100%%, such as 1%% or 0.01");
    if (study->precision > 0 && !study->watch.count && !option_value(invocation, "rare"))
        return usage_error(invocation,
                           OPTION("precision") " needs " OPTION("watch") " METRIC, to say what must be that precise");
    if (study->most_replications && study->most_replications < study->replications)
        return usage_error(invocation, OPTION("max-replications") " is below " OPTION("replications"));
    return STATUS_DONE;
}

/* A twin draws its future when a job arrives, which would leave the retrials nothing to differ in. */
static Status read_rare(Invocation *invocation, Experiment *experiment)
{
    StudyOptions *study = &experiment->study;
    study->rare = option_value(invocation, "rare");
    study->level = option_value(invocation, "level");
    if (study->level && !study->rare)
        return usage_error(invocation, OPTION("level") " needs " OPTION("rare") " METRIC, to say what it leads to");
    if (study->rare && (!*study->rare || (study->level && !*study->level)))
        return usage_error(invocation, OPTION("%s") " is empty", *study->rare ? "level" : "rare");
    static const char *const by_ordinary_runs[] = {"at", "every", "each", "paired"};
    for (size_t i = 0; study->rare && i < COUNT_OF(by_ordinary_runs); i++)
        if (option_value(invocation, by_ordinary_runs[i]))
            return usage_error(invocation,
                               OPTION("rare") " gives one estimate for the whole run, and none for " OPTION("%s"),
                               by_ordinary_runs[i]);
    experiment->load.as_drawn |= study->rare != NULL;
    return STATUS_DONE;
}

static Status read_percentiles(Invocation *invocation, LoadOptions *load)
{
    Arena *arena = invocation->arena;
    Strings lists = option_values(invocation, "percentiles");
    for (size_t i = 0; i < lists.count; i++) {
        Strings items = split_list(arena, lists.items[i], ',');
        for (size_t k = 0; k < items.count; k++) {
            char *end = NULL;
            if (!percentile_of(strtod(items.items[k], &end), &(Percentile){0}) || (*end && !same(end, "%")))
                return usage_error(invocation,
                                   OPTION("percentiles") " takes numbers from %g to %g, as in 90,99.9, not '%s'",
                                   LEAST_PERCENTILE, GREATEST_PERCENTILE, items.items[k]);
            PUSH(arena, load->percentiles, items.items[k]);
        }
    }
    static const char *const naming_metrics[] = {"show", "watch", "histogram", "goal", "minimize", "maximize"};
    for (size_t i = 0; i < COUNT_OF(naming_metrics); i++) {
        Strings texts = option_values(invocation, naming_metrics[i]);
        for (size_t k = 0; k < texts.count; k++)
            PUSH(arena, load->metric_names, texts.items[k]);
    }
    /* A port keeps a histogram only if a percentile of it is named. */
    Strings histograms = option_values(invocation, "histogram");
    for (size_t i = 0; i < histograms.count; i++) {
        const char *name = histograms.items[i], *label = ends_with(name, "]") ? strrchr(name, '[') : NULL;
        PUSH(arena, load->metric_names,
             arena_format(arena, "%.*s_p50", (int)(label ? (size_t)(label - name) : strlen(name)), name));
    }
    return STATUS_DONE;
}

Status experiment_read(Invocation *invocation, Experiment *experiment)
{
    *experiment = (Experiment){.study.show = option_values(invocation, "show")};
    Status status = read_load_options(invocation, &experiment->load);
    if (status == STATUS_DONE)
        status = read_percentiles(invocation, &experiment->load);
    if (status == STATUS_DONE)
        status = read_replications(invocation, &experiment->study);
    if (status == STATUS_DONE)
        status = read_series(invocation, &experiment->study);
    if (status == STATUS_DONE)
        status = read_rare(invocation, experiment);
    return status == STATUS_DONE ? recording_read(invocation, &experiment->recording) : status;
}

Status experiment_check_method(Invocation *invocation, const Experiment *experiment)
{
    static const char *const options[] = {"replications", "max-replications", "precision", "watch", "at",
                                          "every",        "histogram",        "each",      "rare"};
    for (size_t i = 0; experiment->load.method != ORR_SIMULATION && i < COUNT_OF(options); i++)
        if (option_value(invocation, options[i]))
            return usage_error(invocation,
                               OPTION("%s") " is for simulation; " OPTION("method") " %s gives one steady-state answer",
                               options[i], method_name(experiment->load.method));
    if (experiment->load.method == ORR_ANALYTIC && option_value(invocation, "trace"))
        return usage_error(invocation,
                           OPTION("trace") " follows particles, and " OPTION("method") " analytic sends none");
    const StudyOptions *study = &experiment->study;
    bool has_auto_warmup = experiment->load.warmup && same(experiment->load.warmup, "auto");
    if (study->watch.count && study->precision == 0 && !has_auto_warmup)
        return usage_error(invocation, "%s needs %s or %s auto; %s picks what is printed", OPTION("watch"),
                           OPTION("precision"), OPTION("warmup"), OPTION("show"));
    if (study->most_replications && study->precision == 0 && !study->rare && !option_value(invocation, "goal") &&
        !same(invocation->request.command->name, "optimize"))
        return usage_error(invocation, "%s limits what %s adds; %s sets a number", OPTION("max-replications"),
                           OPTION("precision"), OPTION("replications"));
    return STATUS_DONE;
}

static void warn_if_partial(const Results *results, Diagnostics *diagnostics)
{
    double stop = (double)results->model->stop / results->model->graph.ticks_per_second;
    if (results->partial && results->reached < stop)
        report_warning(diagnostics, CODE_INTERRUPTED, (Place){0}, "interrupted at %s of %s; the results are partial",
                       time_text(results->model, results->reached, 4).text, time_text(results->model, stop, 4).text);
    else if (results->partial)
        report_warning(diagnostics, CODE_INTERRUPTED, (Place){0},
                       "interrupted after %llu replications; the results are partial",
                       (unsigned long long)results->replications);
}

void warn_of_shortcomings(const Results *results, Strings show, Arena *arena, Diagnostics *diagnostics)
{
    warn_if_partial(results, diagnostics);
    if (!results->partial)
        results_warn_if_short(results, show, arena, diagnostics);
}

Status results_status(const Results *results)
{
    return results->partial ? STATUS_INTERRUPTED : results->imprecise ? STATUS_NOT_REACHED : STATUS_DONE;
}
