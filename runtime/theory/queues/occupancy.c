/* The continuous-time chain of MMPP/M/c/K with impatience, and what arriving jobs find in any chain. */
#include "occupancy.h"

#include "counting.h"
#include "level_chain.h"
#include "math/matrix.h"
#include "park_han.h"

#include <math.h>
#include <string.h>

enum { FIRST_BUFFER = 256, MOST_ENTRIES = 1 << 22 };

typedef struct {
    const ChainModel *model;
    size_t places;
} Exponential;

static void describe_exponential(const void *context, size_t level, double *blocks)
{
    const Exponential *chain = context;
    const ChainModel *model = chain->model;
    const Mmpp *arrivals = model->arrivals;
    size_t m = arrivals->phases, room = chain->places - level;
    double busy = fmin((double)level, model->servers);
    memcpy(blocks + m * m, arrivals->transitions, m * m * sizeof(double));
    for (size_t i = 0; i < m; i++) {
        blocks[i * m + i] = busy / model->service.mean + ((double)level - busy) * model->abandon_rate;
        for (size_t jobs = 1; jobs <= arrivals->largest_batch; jobs++)
            blocks[((1 + (jobs < room ? jobs : room)) * m + i) * m + i] +=
                arrivals->rates[i * arrivals->largest_batch + jobs - 1];
    }
}

/* The share of time at each level and phase; NULL if that is too much work. */
static double *solve_states(Scratch *scratch, const ChainModel *model, size_t places)
{
    size_t m = model->arrivals->phases, reach = model->arrivals->largest_batch;
    if ((double)places * (double)(m * m * m * (reach + 2)) > WORK_LIMIT)
        return NULL;
    if (!mixture_is_exponential(&model->service))
        return park_han_solve(scratch, model->arrivals, &model->service, places);
    return level_chain_solve(scratch,
                             &(LevelChain){places + 1, m, reach, describe_exponential, &(Exponential){model, places}});
}

static Occupancy summarize(Scratch *scratch, const Mmpp *arrivals, const double *states, size_t places)
{
    size_t m = arrivals->phases, largest = arrivals->largest_batch;
    Occupancy occupancy = {places, scratch_numbers(scratch, places + 1), scratch_numbers(scratch, places)};
    double rate = mmpp_rate(arrivals, 1);
    for (size_t state = 0; state < (places + 1) * m; state++) {
        size_t level = state / m;
        double share = 0; /* of all jobs: those that come in this state, at one place of their batch */
        occupancy.time[level] += states[state];
        for (size_t ahead = largest; ahead-- > 0;) {
            share += states[state] * arrivals->rates[state % m * largest + ahead] / rate;
            *(level + ahead < places ? &occupancy.found[level + ahead] : &occupancy.loss) += share;
        }
    }
    return occupancy;
}

bool occupancy_solve(Scratch *scratch, const ChainModel *model, Occupancy *occupancy)
{
    /* A large buffer is approached by doubling, until the loss is too small to show or, with no limit, to matter. */
    double m = (double)model->arrivals->phases, enough = isinf(model->buffer) ? 1e-16 : 1e10 * NEGLIGIBLE;
    for (size_t buffer = FIRST_BUFFER;; buffer *= 2) {
        bool whole = model->buffer <= 16 * (double)buffer;
        double places = model->servers + (whole ? model->buffer : (double)buffer);
        if (places * m * m > MOST_ENTRIES)
            return false;
        ScratchMark mark = scratch->top;
        const double *states = solve_states(scratch, model, (size_t)places);
        if (!states)
            return false;
        *occupancy = summarize(scratch, model->arrivals, states, (size_t)places);
        if (whole)
            return true;
        if (occupancy->loss < enough) {
            occupancy->loss = 0;
            return true;
        }
        scratch_rewind(scratch, mark);
    }
}
