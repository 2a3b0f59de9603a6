/* Building Markov-modulated Poisson processes from sources, merges and splits. */
#include "mmpp.h"

#include "level_chain.h"
#include "math/matrix.h"

#include <math.h>
#include <string.h>

static const Mmpp *stored(Scratch *scratch, Mmpp mmpp)
{
    return memcpy(scratch_take(scratch, 1, sizeof mmpp), &mmpp, sizeof mmpp);
}

const Mmpp *mmpp_poisson(Scratch *scratch, double rate)
{
    return mmpp_create(scratch, &rate, &(double){0}, 1);
}

static void describe_phases(const void *context, size_t level, double *blocks)
{
    (void)level;
    const Mmpp *mmpp = context;
    size_t size = mmpp->phases * mmpp->phases;
    memcpy(blocks + size, mmpp->transitions, size * sizeof(double));
}

static bool all_phases_reach(Scratch *scratch, const Mmpp *mmpp, size_t target)
{
    size_t m = mmpp->phases, count = 1;
    size_t *found = scratch_take(scratch, m, sizeof *found);
    bool *reaches = scratch_take(scratch, m, sizeof *reaches);
    found[0] = target;
    reaches[target] = true;
    for (size_t next = 0; next < count; next++)
        for (size_t from = 0; from < m; from++)
            if (!reaches[from] && mmpp->transitions[from * m + found[next]] > 0) {
                reaches[from] = true;
                found[count++] = from;
            }
    return count == m;
}

const Mmpp *mmpp_create(Scratch *scratch, const double *rates, const double *transitions, size_t phases)
{
    if (phases > MMPP_MAX_PHASES)
        return NULL;
    double *moves = memcpy(scratch_numbers(scratch, phases * phases), transitions, phases * phases * sizeof(double));
    for (size_t i = 0; i < phases; i++)
        moves[i * phases + i] = 0;
    Mmpp mmpp = {phases, 1, moves, memcpy(scratch_numbers(scratch, phases), rates, phases * sizeof(double))};
    mmpp.shares = level_chain_solve(scratch, &(LevelChain){1, phases, 0, describe_phases, &mmpp});
    size_t recurrent = 0;
    while (mmpp.shares[recurrent] == 0)
        recurrent++;
    return all_phases_reach(scratch, &mmpp, recurrent) ? stored(scratch, mmpp) : NULL;
}

/* How many exponential stages make up a mixture of Erlang laws; more than the limit if it is no such mixture. */
static size_t stage_count(const OrrMixture *law)
{
    double stages = 0;
    for (size_t i = 0; i < law->count; i++) {
        double shape = law->items[i].shape;
        stages += shape == floor(shape) ? shape : INFINITY;
    }
    return (size_t)fmin(stages, MMPP_MAX_PHASES + 1);
}

/* Chains the stages of one window, which start at phase `first`, to those of the window that follows it. */
static void link_window(double *moves, size_t phases, const OrrMixture *window, size_t first, const OrrMixture *next,
                        size_t next_first)
{
    size_t phase = first;
    for (size_t i = 0; i < window->count; i++, phase++) {
        OrrComponent part = window->items[i];
        double rate = part.shape / (part.mean * window->scale);
        for (size_t stage = 1; stage < (size_t)part.shape; stage++, phase++)
            moves[phase * phases + phase + 1] = rate;
        for (size_t k = 0, entry = next_first; k < next->count; k++) {
            moves[phase * phases + entry] = rate * next->items[k].weight;
            entry += (size_t)next->items[k].shape;
        }
    }
}

const Mmpp *mmpp_gated(Scratch *scratch, double rate, const OrrMixture *on, const OrrMixture *off)
{
    size_t active = stage_count(on), phases = active + stage_count(off);
    if (phases > MMPP_MAX_PHASES)
        return NULL;
    double *rates = scratch_numbers(scratch, phases), *moves = scratch_numbers(scratch, phases * phases);
    for (size_t phase = 0; phase < active; phase++)
        rates[phase] = rate;
    link_window(moves, phases, on, 0, off, active);
    link_window(moves, phases, off, active, on, 0);
    return mmpp_create(scratch, rates, moves, phases);
}

const Mmpp *mmpp_batched(Scratch *scratch, const Mmpp *mmpp, const OrrMixture *size)
{
    double greatest = ceil(mixture_greatest(size));
    if (greatest > MMPP_MAX_BATCH)
        return NULL;
    Mmpp batched = *mmpp;
    size_t largest = batched.largest_batch = (size_t)fmax(greatest, 1);
    double *chances = scratch_numbers(scratch, largest + 2), *rates = scratch_numbers(scratch, mmpp->phases * largest);
    for (size_t i = 0; i < size->count; i++) {
        OrrComponent part = size->items[i];
        double value = part.mean * size->scale, fraction = value - floor(value);
        chances[(size_t)value] += part.weight * (1 - fraction);
        chances[(size_t)value + 1] += part.weight * fraction;
    }
    for (size_t phase = 0; phase < mmpp->phases; phase++)
        for (size_t jobs = 1; jobs <= largest; jobs++)
            rates[phase * largest + jobs - 1] = mmpp->rates[phase] * chances[jobs];
    batched.rates = rates;
    return stored(scratch, batched);
}

const Mmpp *mmpp_merged(Scratch *scratch, const Mmpp *a, const Mmpp *b)
{
    size_t m = a->phases * b->phases;
    size_t largest = a->largest_batch > b->largest_batch ? a->largest_batch : b->largest_batch;
    if (m > MMPP_MAX_PHASES)
        return NULL;
    double *moves = scratch_numbers(scratch, m * m), *rates = scratch_numbers(scratch, m * largest);
    double *shares = scratch_numbers(scratch, m);
    for (size_t phase = 0; phase < m; phase++) {
        size_t i = phase / b->phases, j = phase % b->phases;
        shares[phase] = a->shares[i] * b->shares[j];
        for (size_t to = 0; to < a->phases; to++)
            moves[phase * m + to * b->phases + j] += a->transitions[i * a->phases + to];
        for (size_t to = 0; to < b->phases; to++)
            moves[phase * m + i * b->phases + to] += b->transitions[j * b->phases + to];
        for (size_t k = 0; k < a->largest_batch; k++)
            rates[phase * largest + k] += a->rates[i * a->largest_batch + k];
        for (size_t k = 0; k < b->largest_batch; k++)
            rates[phase * largest + k] += b->rates[j * b->largest_batch + k];
    }
    return stored(scratch, (Mmpp){m, largest, moves, rates, shares});
}

const Mmpp *mmpp_thinned(Scratch *scratch, const Mmpp *mmpp, double share)
{
    size_t largest = mmpp->largest_batch;
    double *rates = scratch_numbers(scratch, mmpp->phases * largest);
    double *kept = scratch_numbers(scratch, largest + 1); /* the binomial law for `jobs` trials */
    kept[0] = 1;
    for (size_t jobs = 1; jobs <= largest; jobs++) {
        for (size_t k = jobs; k > 0; k--) {
            kept[k] = kept[k] * (1 - share) + kept[k - 1] * share;
            for (size_t phase = 0; phase < mmpp->phases; phase++)
                rates[phase * largest + k - 1] += mmpp->rates[phase * largest + jobs - 1] * kept[k];
        }
        kept[0] *= 1 - share;
    }
    Mmpp thinned = *mmpp;
    thinned.rates = rates;
    return stored(scratch, thinned);
}

double mmpp_phase_rate(const Mmpp *mmpp, size_t phase, int power)
{
    double rate = 0;
    for (size_t jobs = 1; jobs <= mmpp->largest_batch; jobs++)
        rate += mmpp->rates[phase * mmpp->largest_batch + jobs - 1] * pow((double)jobs, power);
    return rate;
}

double mmpp_rate(const Mmpp *mmpp, int power)
{
    double rate = 0;
    for (size_t phase = 0; phase < mmpp->phases; phase++)
        rate += mmpp->shares[phase] * mmpp_phase_rate(mmpp, phase, power);
    return rate;
}

double *mmpp_quiet_generator(Scratch *scratch, const Mmpp *mmpp)
{
    size_t m = mmpp->phases;
    double *generator = memcpy(scratch_numbers(scratch, m * m), mmpp->transitions, m * m * sizeof(double));
    for (size_t i = 0; i < m; i++)
        generator[i * m + i] = -sum_of(mmpp->transitions + i * m, m) - mmpp_phase_rate(mmpp, i, 0);
    return generator;
}

/* A chain that is put back in its first phase once in `seconds` has the law that it would have at such a time from its
 * start. If it forgets at the rate 1 / memory, that law is off by the share memory / (memory + seconds) of what it was.
 */
double mmpp_start_bias(Scratch *scratch, const Mmpp *mmpp, size_t phase, double warmup, double seconds)
{
    size_t m = mmpp->phases;
    double *moves = memcpy(scratch_numbers(scratch, m * m), mmpp->transitions, m * m * sizeof(double));
    for (size_t from = 0; from < m; from++)
        moves[from * m + phase] += 1 / seconds;
    const Mmpp *restarted = mmpp_create(scratch, scratch_numbers(scratch, m), moves, m);
    double at_first = 1 - mmpp->shares[phase], on_average = 0;
    for (size_t i = 0; i < m; i++)
        on_average += fabs(restarted->shares[i] - mmpp->shares[i]) / 2;
    if (!(on_average > 0 && at_first > 0))
        return 0;
    double memory = seconds * on_average / fmax(at_first - on_average, 0);
    return on_average * exp(-warmup / memory);
}
