/* Plain rounds settle most loops. Where feedback is heavy they would take millions, so Newton's method takes over. */
#include "fixed_point.h"

#include "matrix.h"

#include <math.h>
#include <string.h>

enum { PLAIN_ROUNDS = 40, NEWTON_STEPS = 100, NEWTON_LIMIT = 1500, LAST_ROUNDS = 20000 };

static const double SETTLED = 1e-14, NUDGE = 1e-6;
/* A Newton step that multiplies a value by more than this has met a loop that nothing leaves. */
static const double RUNAWAY = 1e9;

typedef struct {
    Scratch *scratch;
    Round *round;
    void *context;
    double *values, *results;
    size_t count;
} FixedPointSearch;

static double relative_change(double from, double to)
{
    if (from == to)
        return 0;
    return isfinite(from + to) ? fabs(to - from) / fmax(fmax(from, to), 1e-200) : INFINITY;
}

static bool run_round(FixedPointSearch *search)
{
    search->round(search->context, search->values, search->results);
    for (size_t i = 0; i < search->count; i++)
        if (relative_change(search->values[i], search->results[i]) > SETTLED)
            return false;
    return true;
}

static bool run_plain_rounds(FixedPointSearch *search, size_t rounds)
{
    while (rounds-- > 0) {
        if (run_round(search))
            return true;
        memcpy(search->values, search->results, search->count * sizeof(double));
    }
    return false;
}

static double scale_of(const FixedPointSearch *search, size_t i)
{
    return fmax(search->values[i], search->results[i]);
}

static bool is_moving(const FixedPointSearch *search, size_t i)
{
    return isfinite(scale_of(search, i)) && scale_of(search, i) > 1e-200;
}

/* I less the Jacobian of a round, by differences, with each value in units of its own size. */
static void linearize(FixedPointSearch *search, double *system, double *nudged)
{
    size_t n = search->count;
    for (size_t j = 0; j < n; j++) {
        system[j * n + j] = 1;
        if (!is_moving(search, j))
            continue;
        double value = search->values[j];
        search->values[j] += NUDGE * scale_of(search, j);
        search->round(search->context, search->values, nudged);
        search->values[j] = value;
        for (size_t i = 0; i < n; i++)
            if (is_moving(search, i) && isfinite(nudged[i]))
                system[i * n + j] -= (nudged[i] - search->results[i]) / (NUDGE * scale_of(search, i));
    }
}

/* Gives the greatest relative change, or INFINITY if there is no step to take. */
static double take_newton_step(FixedPointSearch *search)
{
    size_t n = search->count;
    double *system = scratch_numbers(search->scratch, n * n), *step = scratch_numbers(search->scratch, n);
    linearize(search, system, step);
    for (size_t i = 0; i < n; i++)
        step[i] = is_moving(search, i) ? (search->results[i] - search->values[i]) / scale_of(search, i) : 0;
    if (!matrix_solve(search->scratch, system, n, step, 1))
        return INFINITY;
    double greatest = 0;
    for (size_t i = 0; i < n; i++)
        greatest = fmax(greatest, fabs(step[i]));
    for (size_t i = 0; i < n && greatest < RUNAWAY; i++) {
        double *value = &search->values[i];
        *value = is_moving(search, i) ? fmax(*value + step[i] * scale_of(search, i), *value / 10) : search->results[i];
    }
    return greatest;
}

/* Ends on the size of the step: a small change in one round says little where the loop's gain is close to 1. */
static bool run_newton(FixedPointSearch *search)
{
    for (size_t steps = 0; steps < NEWTON_STEPS; steps++) {
        run_round(search);
        ScratchMark mark = search->scratch->top;
        double change = take_newton_step(search);
        scratch_rewind(search->scratch, mark);
        if (change < 1e-9) {
            run_round(search);
            return true;
        }
        if (change >= RUNAWAY)
            return false;
    }
    return false;
}

bool fixed_point_find(Scratch *scratch, Round *round, void *context, double *values, size_t count)
{
    FixedPointSearch search = {scratch, round, context, values, scratch_numbers(scratch, count), count};
    /* One Newton step costs as much as `count` rounds. */
    if (run_plain_rounds(&search, PLAIN_ROUNDS + count))
        return true;
    if (count <= NEWTON_LIMIT) {
        double *before = memcpy(scratch_numbers(scratch, count), values, count * sizeof(double));
        if (run_newton(&search))
            return true;
        memcpy(values, before, count * sizeof(double));
    }
    return run_plain_rounds(&search, LAST_ROUNDS);
}
