/* Sets a source's start beside the warm-up and the stop. */
#include "methods/late_start.h"

#include "kernel/run_state.h"

#include <orrery/wiring.h>

#include <math.h>

/* The measured time is cut into stretches that shrink towards its start, down to 2^-24 of it. */
enum { STRETCHES_PER_OCTAVE = 16, STRETCHES = 24 * STRETCHES_PER_OCTAVE };

double warmup_seconds(const void *star)
{
    const Graph *graph = run_of(star)->graph;
    return graph->stop_seconds - graph->measured_seconds;
}

double share_before(const void *star, const OrrRandom *start, double lag)
{
    double warmup = warmup_seconds(star), measured = orr_measured_seconds(star), share = 0;
    if (isnan(warmup))
        return 0;
    if (!start || orr_variance(start) == 0)
        return fmin(fmax((start ? orr_mean(start) : 0) + lag - warmup, 0) / measured, 1);
    for (int i = 0; i < STRETCHES; i++) {
        double to = exp2(-(double)i / STRETCHES_PER_OCTAVE), from = to * exp2(-1.0 / STRETCHES_PER_OCTAVE);
        share += (to - from) * (1 - orr_cdf(start, warmup + measured * (from + to) / 2 - lag));
    }
    return share;
}

bool warn_if_late(void *star, const char *param, const OrrRandom *start, double usual_gap)
{
    double silent = orr_given(star, param) ? share_before(star, start, 0) : 0;
    if (!(silent > NEGLIGIBLE_TRANSIENT + usual_gap / orr_measured_seconds(star)))
        return false;
    orr_warn_as(
        star, "not-modelled", param,
        "'%s' keeps it silent for %.3g%% of the measured time, but this method answers as if it had always been "
        "sending, so counts and loads come out too high; let the warm-up end after it, or use simulation",
        param, 100 * silent);
    return true;
}

void warn_if_clients_are_late(void *star, const OrrRandom *first_off_time, const OrrRandom *off_time)
{
    bool *has_warned = orr_assembly(star, "late clients", sizeof *has_warned, NULL);
    *has_warned = *has_warned || warn_if_late(star, "first_off_time", first_off_time, orr_mean(off_time));
}

void warn_of_single_spell(void *star, const char *param)
{
    orr_warn_as(star, "not-modelled", param,
                "with an '%s' of inf it sends only at its start, and a steady state leaves those jobs out; use "
                "simulation",
                param);
}
