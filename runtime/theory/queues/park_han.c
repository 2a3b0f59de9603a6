/* The chain at departures is Park and Han's (3). Their recursion (8) and their (11) subtract, and in double precision
 * fail from about 40 places on. Here the chain is solved by elimination, and the time at each level is summed. */
#include "park_han.h"

#include "counting.h"
#include "level_chain.h"
#include "math/matrix.h"

#include <math.h>
#include <string.h>

typedef struct {
    const Mmpp *arrivals;
    size_t places;
    Counts counts;
    double *at_least; /* the tail sums of counts.at_end */
    double *idle;     /* the mean time in each phase of an idle period: (L - Q)^-1 */
    double *opening;  /* scratch for one matrix */
} Departures;

/* From the phase in which an idle period starts to that in which a batch of this size ends it. */
static const double *opening_by(const Departures *chain, size_t jobs)
{
    const Mmpp *arrivals = chain->arrivals;
    size_t m = arrivals->phases;
    for (size_t i = 0; i < m * m; i++)
        chain->opening[i] = chain->idle[i] * arrivals->rates[i % m * arrivals->largest_batch + jobs - 1];
    return chain->opening;
}

/* The moves of a service that starts with `inside` jobs. Block k is for k arrivals that get in. */
static void add_service(const Departures *chain, size_t inside, const double *before, double *blocks)
{
    size_t m = chain->arrivals->phases, room = chain->places - inside;
    for (size_t k = 0; k <= room && k <= chain->counts.most; k++) {
        const double *moves = (k < room ? chain->counts.at_end : chain->at_least) + k * m * m;
        if (before)
            matrix_add_product(blocks + k * m * m, before, moves, m, m);
        else
            memcpy(blocks + k * m * m, moves, m * m * sizeof(double));
    }
}

static void describe_departures(const void *context, size_t level, double *blocks)
{
    const Departures *chain = context;
    size_t m = chain->arrivals->phases;
    if (level > 0) {
        add_service(chain, level, NULL, blocks);
        return;
    }
    for (size_t jobs = 1; jobs <= chain->arrivals->largest_batch; jobs++) {
        size_t inside = jobs < chain->places ? jobs : chain->places;
        add_service(chain, inside, opening_by(chain, jobs), blocks + inside * m * m);
    }
}

static double *tail_sums(Scratch *scratch, const double *matrices, size_t last, size_t size)
{
    double *sums = memcpy(scratch_numbers(scratch, (last + 1) * size), matrices, (last + 1) * size * sizeof(double));
    for (size_t i = last * size; i-- > 0;)
        sums[i] += sums[i + size];
    return sums;
}

/* `left` is the law of what a departure leaves behind. */
static double *time_shares(Scratch *scratch, const Departures *chain, const double *left)
{
    size_t m = chain->arrivals->phases, places = chain->places, most = chain->counts.most;
    double *time = scratch_numbers(scratch, (places + 1) * m), *starts = scratch_numbers(scratch, (places + 1) * m);
    matrix_add_product(time, left, chain->idle, 1, m);
    memcpy(starts + m, left + m, (places - 1) * m * sizeof(double));
    for (size_t jobs = 1; jobs <= chain->arrivals->largest_batch; jobs++)
        matrix_add_product(starts + (jobs < places ? jobs : places) * m, left, opening_by(chain, jobs), 1, m);

    const double *when_full = tail_sums(scratch, chain->counts.during, most, m * m);
    for (size_t inside = 1; inside <= places; inside++)
        for (size_t k = 0; k <= most && inside + k <= places; k++)
            matrix_add_product(time + (inside + k) * m, starts + inside * m,
                               (inside + k < places ? chain->counts.during : when_full) + k * m * m, 1, m);
    double total = sum_of(time, (places + 1) * m);
    for (size_t i = 0; i < (places + 1) * m; i++)
        time[i] /= total;
    return time;
}

double *park_han_solve(Scratch *scratch, const Mmpp *arrivals, const OrrMixture *service, size_t places)
{
    size_t m = arrivals->phases;
    Departures chain = {arrivals, places, .idle = matrix_identity(scratch, m),
                        .opening = scratch_numbers(scratch, m * m)};
    if (!matrix_solve(scratch, mmpp_quiet_generator(scratch, arrivals), m, chain.idle, m) ||
        !counting_solve(scratch, arrivals, service, places, &chain.counts))
        return NULL;
    for (size_t i = 0; i < m * m; i++)
        chain.idle[i] = fmax(-chain.idle[i], 0);
    chain.at_least = tail_sums(scratch, chain.counts.at_end, chain.counts.most, m * m);

    size_t reach = chain.counts.most + arrivals->largest_batch;
    reach = reach < places ? reach : places;
    if ((double)(places * reach) * (double)(m * m * (m + 4)) > WORK_LIMIT)
        return NULL;
    return time_shares(scratch, &chain,
                       level_chain_solve(scratch, &(LevelChain){places, m, reach, describe_departures, &chain}));
}

/* With r the rate at which each phase brings work, the mean work v that is present in each phase obeys
 * v Q = shares (1 - r) - idle, and v (1 - r) = half the second moment of the work that arrives per second. */
static UnlimitedQueue wait_from_idle(Scratch *scratch, const Mmpp *arrivals, const OrrMixture *service,
                                     const double *idle)
{
    size_t m = arrivals->phases;
    double rate = mmpp_rate(arrivals, 1), idle_scale = (1 - rate * service->mean) / sum_of(idle, m);
    double *system = scratch_numbers(scratch, m * m), *work = scratch_numbers(scratch, m);
    for (size_t j = 0; j < m; j++) {
        for (size_t i = 0; i < m; i++)
            system[j * m + i] = i == j ? -sum_of(arrivals->transitions + i * m, m) : arrivals->transitions[i * m + j];
        work[j] = arrivals->shares[j] * (1 - mmpp_phase_rate(arrivals, j, 1) * service->mean) - idle[j] * idle_scale;
    }
    for (size_t i = 0; i < m; i++)
        system[i] = 1 - mmpp_phase_rate(arrivals, i, 1) * service->mean;
    work[0] = (rate * service->variance + mmpp_rate(arrivals, 2) * service->mean * service->mean) / 2;
    UnlimitedQueue queue = {(mmpp_rate(arrivals, 2) / rate - 1) / 2 * service->mean, 1};
    if (!matrix_solve(scratch, system, m, work, 1))
        return (UnlimitedQueue){NAN, NAN};
    for (size_t i = 0; i < m; i++) {
        queue.wait += work[i] * mmpp_phase_rate(arrivals, i, 1) / rate;
        queue.wait_probability -= idle[i] * idle_scale * mmpp_phase_rate(arrivals, i, 0) / rate;
    }
    queue.wait = isinf(service->variance) ? INFINITY : queue.wait;
    return queue;
}

/* All that it needs of the chain is the phase of an idle server. Long busy periods forget where they began, so a
 * limited queue gives that long before its own mean is right. */
UnlimitedQueue unlimited_queue_solve(Scratch *scratch, const Mmpp *arrivals, const OrrMixture *service)
{
    if (arrivals->phases == 1)
        return wait_from_idle(scratch, arrivals, service, &(double){1});
    UnlimitedQueue queue = {NAN, NAN};
    for (size_t places = 32; places <= 1 << 16; places *= 2) {
        ScratchMark mark = scratch->top;
        const double *states = park_han_solve(scratch, arrivals, service, places);
        if (!states)
            break;
        UnlimitedQueue before = queue;
        queue = wait_from_idle(scratch, arrivals, service, states);
        scratch_rewind(scratch, mark);
        if (isinf(queue.wait) ? fabs(queue.wait_probability - before.wait_probability) < 1e-9
                              : fabs(queue.wait - before.wait) < 1e-9 * queue.wait)
            return queue;
    }
    return (UnlimitedQueue){NAN, NAN};
}
