#include "graph/tick.h"

#include <math.h>
#include <stdio.h>

/* As shares of the total. Scatter leaves the mean alone, but makes events coincide, which moves a loss or a chance of
 * waiting by about its own size. A continuous law reaches this limit at a mean of 100 ticks. */
#define HARMLESS_BIAS 0.001
#define HARMLESS_SCATTER 0.002501
/* A time of so many ticks is within both limits. */
#define AMPLE_TICKS 1000

void rounding_add(Rounding *rounding, double ticks, double weight)
{
    if (!(ticks >= 0 && ticks < INFINITY))
        return;
    double error = floor(ticks + 0.5) - ticks;
    rounding->weight += weight;
    rounding->total += weight * ticks;
    rounding->bias += weight * error;
    rounding->scatter += weight * fabs(error);
}

static bool is_whole(double ticks)
{
    return isinf(ticks) || fabs(ticks - round(ticks)) <= 1e-9 * fabs(ticks);
}

static bool takes_whole_ticks(const Distribution *law, double ticks_per_unit)
{
    switch (distribution_law(law)) {
    case LAW_GEOMETRIC:
    case LAW_POISSON:
    case LAW_ZIPF:
        return is_whole(ticks_per_unit);
    case LAW_AFFINE:
        return is_whole(law->parameters[1] * ticks_per_unit) &&
               takes_whole_ticks(law->inner, law->parameters[0] * ticks_per_unit);
    case LAW_TRUNCATED:
    case LAW_REPLAYED:
        return takes_whole_ticks(law->inner, ticks_per_unit);
    case LAW_CLAMPED:
        return is_whole(law->low * ticks_per_unit) && is_whole(law->high * ticks_per_unit) &&
               takes_whole_ticks(law->inner, ticks_per_unit);
    case LAW_DISCRETE:
        for (size_t i = 0; i < law->choice_count; i++)
            if (!is_whole(law->choices[i].value * ticks_per_unit))
                return false;
        return true;
    default:
        return false;
    }
}

Rounding rounding_of_law(const Distribution *law, double ticks_per_second)
{
    Rounding rounding = {0};
    double mean = law->mean * ticks_per_second;
    if (!(mean > 0 && mean < AMPLE_TICKS))
        return rounding;
    if (distribution_law(law) == LAW_CONSTANT)
        rounding_add(&rounding, mean, 1);
    else if (distribution_law(law) == LAW_DISCRETE)
        for (size_t i = 0; i < law->choice_count; i++)
            rounding_add(&rounding, law->choices[i].value * ticks_per_second, law->choices[i].probability);
    else if (!takes_whole_ticks(law, ticks_per_second))
        rounding = (Rounding){1, mean, .scatter = 0.25}; /* the error is uniform within half a tick */
    return rounding;
}

bool rounding_matters(const Rounding *rounding)
{
    return fabs(rounding->bias) > HARMLESS_BIAS * rounding->total ||
           rounding->scatter > HARMLESS_SCATTER * rounding->total;
}

static void write_remedy(char *text, size_t size, const Graph *graph, double seconds)
{
    double tick = fmax(pow(10, floor(log10(seconds / AMPLE_TICKS) + 1e-9)), 1e-18);
    double longest_stop = MOST_TICKS_IN_A_RUN * tick;
    if (graph->has_resolution || tick * USUAL_TICKS_PER_SECOND < 0.5)
        snprintf(text, size, "give the universe a 'resolution' of %g s or finer, which allows a stop of up to %.2g s",
                 tick, longest_stop);
    else
        snprintf(text, size,
                 "the length of the run sets that resolution, so shorten " OPTION("stop") " to %.2g s or less",
                 longest_stop);
}

void warn_of_coarse_tick(Diagnostics *diagnostics, const Graph *graph, const Block *block, Place place,
                         const char *subject, const Rounding *rounding)
{
    double seconds = rounding->total / rounding->weight / graph->ticks_per_second;
    char remedy[200];
    write_remedy(remedy, sizeof remedy, graph, seconds);
    const char *outer = diagnostics->block;
    diagnostics->block = block->path;
    report_warning(diagnostics, CODE_COARSE_TICK, place,
                   "%s: the clock's tick of %s is too coarse for %s (about %s), and rounding biases the results; %s",
                   block->path, quantity_text(1 / graph->ticks_per_second, "s", 4).text, subject,
                   quantity_text(seconds, "s", 3).text, remedy);
    diagnostics->block = outer;
}
