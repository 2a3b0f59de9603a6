/* Grassmann, Taksar and Heyman's elimination, from the bottom level up. Removing a state changes only the rows of its
 * own level and the next, so two levels of rows are all that is kept. */
#include "level_chain.h"

#include "gamma_mixture.h"
#include "math/matrix.h"

#include <string.h>

typedef struct {
    size_t phases, width;
    double *rows;     /* of the current level and the next; column 0 is the current level's first state */
    double *entering; /* for each removed state: the rates into it from those two levels */
    double *leaving;  /* for each removed state: its rate to the states after it */
} Elimination;

/* Makes `level` the next level, and the one that was next the current one. */
static void load_level(Elimination *work, const LevelChain *chain, size_t level, double *blocks)
{
    size_t m = work->phases, width = work->width;
    for (size_t i = 0; i < m; i++) {
        memcpy(work->rows + i * width, work->rows + (m + i) * width + m, (width - m) * sizeof(double));
        memset(work->rows + (i + 1) * width - m, 0, m * sizeof(double));
    }
    memset(blocks, 0, m * width * sizeof(double));
    if (level < chain->levels)
        chain->describe(chain->context, level, blocks);
    for (size_t block = 0; block < chain->reach + 2; block++)
        for (size_t i = 0; i < m; i++)
            for (size_t j = 0; j < m; j++)
                work->rows[(m + i) * width + block * m + j] = blocks[(block * m + i) * m + j];
}

static void remove_state(Elimination *work, size_t level, size_t phase)
{
    size_t m = work->phases, width = work->width, state = level * m + phase;
    const double *row = work->rows + phase * width;
    double leaving = sum_of(row + phase + 1, width - phase - 1);
    if (leaving < NEGLIGIBLE)
        return;
    work->leaving[state] = leaving;
    for (size_t i = phase + 1; i < 2 * m; i++) {
        double *other = work->rows + i * width;
        double share = other[phase] / leaving;
        work->entering[state * 2 * m + i] = other[phase];
        for (size_t j = phase + 1; j < width; j++)
            other[j] += share * row[j];
    }
}

/* Works down from the first state that leads to none after it. Weights are scaled down before they can overflow. */
static void substitute(const Elimination *work, double *weights)
{
    size_t m = work->phases, last = 0;
    while (work->leaving[last] > 0)
        last++;
    weights[last] = 1;
    for (size_t state = last; state-- > 0;) {
        size_t first = state - state % m;
        double entering = 0;
        for (size_t i = state % m + 1; i < 2 * m && first + i <= last; i++)
            entering += weights[first + i] * work->entering[state * 2 * m + i];
        if (entering <= 1e12 * work->leaving[state]) {
            weights[state] = entering / work->leaving[state];
            continue;
        }
        double factor = work->leaving[state] / entering;
        for (size_t i = state + 1; i <= last; i++)
            weights[i] = weights[i] * factor < NEGLIGIBLE ? 0 : weights[i] * factor;
        weights[state] = 1;
        while (weights[last] == 0)
            last--;
    }
    double total = sum_of(weights, last + 1);
    for (size_t state = 0; state <= last; state++)
        weights[state] /= total;
}

double *level_chain_solve(Scratch *scratch, const LevelChain *chain)
{
    size_t m = chain->phases, width = (chain->reach + 2) * m, states = chain->levels * m;
    double *weights = scratch_numbers(scratch, states);
    ScratchMark mark = scratch->top;
    Elimination work = {m, width, scratch_numbers(scratch, 2 * m * width), scratch_numbers(scratch, states * 2 * m),
                        scratch_numbers(scratch, states)};
    double *blocks = scratch_numbers(scratch, m * width);
    load_level(&work, chain, 0, blocks);
    for (size_t level = 0; level < chain->levels; level++) {
        load_level(&work, chain, level + 1, blocks);
        for (size_t phase = 0; phase < m; phase++)
            remove_state(&work, level, phase);
    }
    substitute(&work, weights);
    scratch_rewind(scratch, mark);
    return weights;
}
