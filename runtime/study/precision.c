#include "study/precision.h"

#include <math.h>

enum { USUAL_MOST_REPLICATIONS = 10000, TRIES_WITHOUT_AN_ESTIMATE = 128, ENOUGH_TO_FORECAST = 32 };

uint64_t most_replications(const StudyOptions *options)
{
    return options->most_replications ? options->most_replications : USUAL_MOST_REPLICATIONS;
}

/* Half-widths shrink with the root of the number. Early estimates of them are rough, so growth is at most fourfold. */
uint64_t replications_to_narrow(uint64_t so_far, double excess)
{
    double growth = isfinite(excess) ? fmin(4, fmax(1.25, 1.1 * excess * excess)) : 2;
    return (uint64_t)ceil((double)so_far * growth);
}

typedef struct {
    Metric metric;
    double excess; /* its half-width over the one wanted; infinite if it is 0 or has no interval */
} Laggard;

static Laggard least_precise(const StudyOptions *options, const Results *results, Arena *scratch)
{
    Laggard worst = {0};
    for (Selection selection = {results->catalog, options->watch, {scratch}}; selection_next(&selection);) {
        size_t slot = selection.metric.slot;
        double excess = results->ci95[slot] / fabs(results->values[slot]) / options->precision;
        excess = isnan(excess) ? INFINITY : excess;
        if (excess > worst.excess)
            worst = (Laggard){selection.metric, excess};
    }
    return worst;
}

uint64_t replications_for_precision(const StudyOptions *options, Results *results, Arena *scratch,
                                    Diagnostics *diagnostics)
{
    Laggard worst = least_precise(options, results, scratch);
    uint64_t done = results->replications, most = most_replications(options);
    if (worst.excess <= 1)
        return done;
    double needed = (double)done * worst.excess * worst.excess;
    bool is_hopeless =
        isinf(needed) ? done >= TRIES_WITHOUT_AN_ESTIMATE : done >= ENOUGH_TO_FORECAST && needed > 4 * (double)most;
    if (done < most && !is_hopeless)
        return replications_to_narrow(done, worst.excess);

    results->imprecise = true;
    const char *path = metric_path(&worst.metric, &(Text){scratch});
    if (isinf(needed))
        report_warning(diagnostics, CODE_IMPRECISE, (Place){OPTION("precision")},
                       "%s %s after %lu replications; watch another metric%s", path,
                       results->values[worst.metric.slot] == 0 ? "is still 0" : "has no interval", (unsigned long)done,
                       results->values[worst.metric.slot] == 0
                           ? ", raise " OPTION("stop") ", or estimate it with " OPTION("rare")
                           : "");
    else
        report_warning(diagnostics, CODE_IMPRECISE, (Place){OPTION("precision")},
                       "%s is known to %.2g%% after %lu replications, and %g%% would take about %.0f; raise " OPTION(
                           "stop") " or " OPTION("max-replications"),
                       path, 100 * worst.excess * options->precision, (unsigned long)done, 100 * options->precision,
                       needed);
    return done;
}
