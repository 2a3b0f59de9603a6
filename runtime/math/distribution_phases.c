/* Phase-type distributions: the time that a Markov chain takes to leave its phases (Neuts, 1981). */
#include "distribution_class.h"
#include "linear_system.h"
#include "matrix.h"

#include <math.h>
#include <string.h>

enum { ORDERS = 12, MOST_DOUBLINGS = 64, SERIES_TERMS = 24 };

/* The parts of `numbers`. The first two define the law. `parameters` are the number of phases and the fastest rate. */
typedef struct {
    size_t size;
    double *start;
    double *rates;   /* the generator */
    double *moments; /* row k holds E[X^k] from each phase */
    double *spans;   /* matrix j holds the chances of moving from phase to phase in 2^j / (the fastest rate) */
} Phases;

static size_t numbers_needed(size_t size)
{
    return size * (1 + size + ORDERS + MOST_DOUBLINGS * size);
}

static Phases phases_in(double *numbers, size_t size)
{
    double *moments = numbers + size + size * size;
    return (Phases){size, numbers, numbers + size, moments, moments + ORDERS * size};
}

static Phases phases_of(const Distribution *self)
{
    return phases_in((double *)self->numbers, (size_t)self->parameters[0]);
}

static double dot(const double *a, const double *b, size_t size)
{
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Moves the chances on by `steps` / `fastest`, with steps <= 1. By uniformization, so no term is negative. */
static void advance_briefly(const Phases *phases, double fastest, double steps, double *chances)
{
    size_t size = phases->size;
    double term[MOST_PHASES], change[MOST_PHASES];
    for (size_t i = 0; i < size; i++)
        term[i] = chances[i] *= exp(-steps);
    for (int n = 1; n < SERIES_TERMS; n++) {
        memset(change, 0, sizeof change);
        matrix_add_product(change, term, phases->rates, 1, size);
        for (size_t i = 0; i < size; i++)
            chances[i] += term[i] = fmax(0, term[i] + change[i] / fastest) * steps / n;
    }
}

/* E[X^order; X > x]. What is left at x is again of phase type, from wherever the chain then is. */
static double phases_tail(const Distribution *self, int order, double x)
{
    Phases phases = phases_of(self);
    size_t size = phases.size;
    double steps = x * self->parameters[1], chances[MOST_PHASES], sum = 0;
    if (!(steps < exp2(MOST_DOUBLINGS)))
        return 0;
    memcpy(chances, phases.start, size * sizeof *chances);
    advance_briefly(&phases, self->parameters[1], steps - floor(steps), chances);
    const double *span = phases.spans;
    for (uint64_t whole = (uint64_t)steps; whole; whole /= 2, span += size * size) {
        double later[MOST_PHASES] = {0};
        if (whole % 2 == 0)
            continue;
        matrix_add_product(later, chances, span, 1, size);
        memcpy(chances, later, sizeof chances);
    }
    for (int k = 0; k <= order; k++)
        sum +=
            binomial_coefficient(order, k) * pow(x, order - k) * dot(chances, phases.moments + (size_t)k * size, size);
    return sum;
}

static double phases_moment(const Distribution *self, int order, double from, double to)
{
    return fmax(0, phases_tail(self, order, from) - phases_tail(self, order, to));
}

/* The phase in whose share `point` falls; `size` if it is beyond them all. A generator's diagonal has no share. */
static size_t pick_phase(const double *shares, size_t size, double point)
{
    size_t phase = 0;
    while (phase < size && (point -= fmax(0, shares[phase])) >= 0)
        phase++;
    return phase;
}

static double phases_draw(const Distribution *self, Stream *stream)
{
    Phases phases = phases_of(self);
    size_t size = phases.size;
    double time = 0;
    for (size_t phase = pick_phase(phases.start, size, stream_uniform(stream)); phase < size;) {
        const double *row = phases.rates + phase * size;
        time += stream_exponential(stream) / -row[phase];
        phase = pick_phase(row, size, stream_uniform(stream) * -row[phase]);
    }
    return time;
}

/* Replaces what each phase earns in a unit of time by what is earned from that phase on. */
static bool accumulate(const Phases *phases, double *earnings)
{
    double negated[MOST_PHASES * MOST_PHASES];
    for (size_t i = 0; i < phases->size * phases->size; i++)
        negated[i] = -phases->rates[i];
    return linear_system_solve(negated, phases->size, earnings, 1);
}

static bool ends_soon(const Phases *phases)
{
    double jumps[MOST_PHASES];
    for (size_t i = 0; i < phases->size; i++)
        jumps[i] = -phases->rates[i * phases->size + i];
    bool ends = accumulate(phases, jumps);
    for (size_t i = 0; i < phases->size; i++)
        ends &= jumps[i] > 0 && jumps[i] <= MOST_PHASE_JUMPS;
    return ends;
}

static void work_out_moments(const Phases *phases)
{
    size_t size = phases->size;
    for (size_t k = 0; k < ORDERS; k++) {
        double *row = phases->moments + k * size;
        for (size_t i = 0; i < size; i++)
            row[i] = k == 0 ? 1 : (double)k * (row - size)[i];
        if (k > 0)
            accumulate(phases, row);
    }
}

static void work_out_spans(const Phases *phases, double fastest)
{
    size_t size = phases->size;
    double *span = phases->spans;
    for (size_t i = 0; i < size; i++) {
        span[i * size + i] = 1;
        advance_briefly(phases, fastest, 1, span + i * size);
    }
    for (int j = 1; j < MOST_DOUBLINGS && sum_of(span, size * size) > 0; j++, span += size * size)
        matrix_add_product(span + size * size, span, span, size, size);
}

const Distribution *distribution_phase_type(Arena *arena, const double *start, const double *rates, size_t size)
{
    static const DistributionClass law = {LAW_PHASE_TYPE, "phase_type", phases_draw, phases_moment};
    if (size == 1)
        return *rates < 0 ? distribution_exponential(arena, -1 / *rates) : NULL;
    double *numbers = ARENA_NEW(arena, double, numbers_needed(size)), fastest = 0;
    Phases phases = phases_in(numbers, size);
    memcpy(phases.rates, rates, size * size * sizeof *rates);
    for (size_t i = 0; i < size; i++) {
        phases.start[i] = start[i] / sum_of(start, size);
        fastest = fmax(fastest, -rates[i * size + i]);
    }
    if (!ends_soon(&phases))
        return NULL;
    work_out_moments(&phases);
    work_out_spans(&phases, fastest);
    return keep_with_moments(arena, (Distribution){&law,
                                                   0,
                                                   0,
                                                   0,
                                                   INFINITY,
                                                   {(double)size, fastest},
                                                   .numbers = numbers,
                                                   .defining_numbers = size + size * size});
}
