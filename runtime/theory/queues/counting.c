/* Counting by uniformization: events come at one rate, and each is a batch, a change of phase or nothing.
 * Every term is positive, so tiny probabilities keep their digits. */
#include "counting.h"

#include "math/matrix.h"

#include <math.h>
#include <string.h>

enum { FIRST_TERMS = 64, MOST_TERMS = 1 << 20 };

/* The law of the number of jobs and the phase after some events. Numbers outside low..high have no probability. */
typedef struct {
    const Mmpp *mmpp;
    double event_rate;
    double *quiet; /* the probabilities of an event without a batch */
    size_t limit, low, high;
    double *now, *next;
    double work;
} Walk;

static Walk walk_create(Scratch *scratch, const Mmpp *mmpp, size_t limit)
{
    size_t m = mmpp->phases;
    Walk walk = {.mmpp = mmpp, .quiet = mmpp_quiet_generator(scratch, mmpp), .limit = limit};
    for (size_t i = 0; i < m; i++)
        walk.event_rate = fmax(walk.event_rate, -walk.quiet[i * m + i]);
    walk.now = scratch_numbers(scratch, (limit + 1) * m * m);
    walk.next = scratch_numbers(scratch, (limit + 1) * m * m);
    for (size_t i = 0; i < m; i++) {
        walk.quiet[i * m + i] += walk.event_rate;
        walk.now[i * m + i] = 1;
    }
    for (size_t i = 0; i < m * m; i++)
        walk.quiet[i] /= walk.event_rate;
    return walk;
}

static void walk_step(Walk *walk)
{
    size_t m = walk->mmpp->phases, size = m * m, largest = walk->mmpp->largest_batch;
    double per_event = 1 / walk->event_rate;
    for (size_t k = walk->low; k <= walk->high; k++) {
        double *from = walk->now + k * size;
        matrix_add_product(walk->next + k * size, from, walk->quiet, m, m);
        for (size_t jobs = 1; jobs <= largest; jobs++) {
            double *to = walk->next + (k + jobs < walk->limit ? k + jobs : walk->limit) * size;
            for (size_t i = 0; i < m; i++)
                for (size_t j = 0; j < m; j++)
                    to[i * m + j] += from[i * m + j] * walk->mmpp->rates[j * largest + jobs - 1] * per_event;
        }
        memset(from, 0, size * sizeof(double));
    }
    walk->work += (double)((walk->high - walk->low + 1) * size * (m + largest + 4));
    double *spent = walk->now;
    walk->now = walk->next;
    walk->next = spent;
    walk->high = walk->high + largest < walk->limit ? walk->high + largest : walk->limit;
    while (sum_of(walk->now + walk->low * size, size) < NEGLIGIBLE)
        memset(walk->now + walk->low++ * size, 0, size * sizeof(double));
    while (sum_of(walk->now + walk->high * size, size) < NEGLIGIBLE)
        memset(walk->now + walk->high-- * size, 0, size * sizeof(double));
}

static void walk_add(const Walk *walk, double weight, double *sum)
{
    size_t size = walk->mmpp->phases * walk->mmpp->phases;
    for (size_t i = walk->low * size; i < (walk->high + 1) * size; i++)
        sum[i] += weight * walk->now[i];
}

/* From where all walks end: at the limit, with the phase in its stationary law. */
static double walk_distance(const Walk *walk)
{
    size_t m = walk->mmpp->phases;
    double distance = 0;
    for (size_t i = 0; i < m * m; i++)
        distance += fabs(walk->now[walk->limit * m * m + i] - walk->mmpp->shares[i % m]);
    return distance;
}

bool counting_solve(Scratch *scratch, const Mmpp *mmpp, const OrrMixture *time, size_t limit, Counts *counts)
{
    size_t size = mmpp->phases * mmpp->phases, steps = 0;
    *counts =
        (Counts){limit, scratch_numbers(scratch, (limit + 1) * size), scratch_numbers(scratch, (limit + 1) * size)};
    Walk walk = walk_create(scratch, mmpp, limit);
    for (size_t terms = FIRST_TERMS;; terms *= 2) {
        ScratchMark mark = scratch->top;
        EventCounts events = mixture_event_counts(scratch, time, walk.event_rate, terms);
        for (; steps < terms && walk.work < WORK_LIMIT; steps++) {
            walk_add(&walk, events.exactly[steps], counts->at_end);
            walk_add(&walk, events.more[steps] / walk.event_rate, counts->during);
            walk_step(&walk);
        }
        if (steps < terms || terms > MOST_TERMS)
            return false;
        /* Later events, of which a heavy tail has many, are counted as if the walk had stopped here. */
        double later = events.more[terms - 1], at_limit = walk.event_rate * sum_of(counts->during + limit * size, size);
        scratch_rewind(scratch, mark);
        if (later < NEGLIGIBLE || (later + events.excess) * walk_distance(&walk) < 1e-10 * (at_limit + events.excess)) {
            walk_add(&walk, later, counts->at_end);
            walk_add(&walk, events.excess / walk.event_rate, counts->during);
            break;
        }
    }
    while (counts->most > 1 && sum_of(counts->at_end + counts->most * size, size) < NEGLIGIBLE)
        counts->most--;
    return true;
}

double *counting_distribution(Scratch *scratch, const Mmpp *mmpp, const double *start, double window, size_t limit)
{
    size_t m = mmpp->phases;
    double *chances = scratch_numbers(scratch, limit + 1);
    OrrMixture time = mixture_gamma(scratch, INFINITY, window);
    Counts counts;
    if (!counting_solve(scratch, mmpp, &time, limit, &counts))
        return NULL;
    for (size_t k = 0; k <= counts.most; k++)
        for (size_t i = 0; i < m; i++)
            chances[k] += start[i] * sum_of(counts.at_end + (k * m + i) * m, m);
    return chances;
}

static double *phase_generator(Scratch *scratch, const Mmpp *mmpp)
{
    size_t m = mmpp->phases;
    double *generator = memcpy(scratch_numbers(scratch, m * m), mmpp->transitions, m * m * sizeof(double));
    for (size_t i = 0; i < m; i++)
        generator[i * m + i] = -sum_of(mmpp->transitions + i * m, m);
    return generator;
}

/* exp(generator time), by a short Taylor series and repeated squaring. */
static double *phase_change(Scratch *scratch, const double *generator, size_t m, double time)
{
    double fastest = 0;
    for (size_t i = 0; i < m; i++)
        fastest = fmax(fastest, -generator[i * m + i]);
    int squarings = (int)fmax(0, ceil(log2(8 * fastest * time)));
    double *change = matrix_identity(scratch, m), *product = scratch_numbers(scratch, m * m);
    for (int term = 12; term > 0; term--) {
        memset(product, 0, m * m * sizeof(double));
        matrix_add_product(product, change, generator, m, m);
        for (size_t i = 0; i < m * m; i++)
            change[i] = (i % (m + 1) == 0) + product[i] * ldexp(time, -squarings) / term;
    }
    while (squarings-- > 0) {
        memset(product, 0, m * m * sizeof(double));
        matrix_add_product(product, change, change, m, m);
        for (size_t i = 0; i < m * m; i++)
            change[i] = product[i] / sum_of(product + i - i % m, m);
    }
    return change;
}

/* With D the deviation matrix and r the rates less their mean, the variance in a time t is that of a compound Poisson
 * process plus 2 (shares r) (t D r - (I - exp(Q t)) D^2 r). */
double counting_dispersion(Scratch *scratch, const Mmpp *mmpp, double window)
{
    size_t m = mmpp->phases;
    double rate = mmpp_rate(mmpp, 1), *generator = phase_generator(scratch, mmpp);
    double *system = scratch_numbers(scratch, m * m), *once = scratch_numbers(scratch, m);
    /* Adding the shares to each row, at any scale, makes -Q regular and leaves its action on r as it is. */
    double scale = m > 1 ? -generator[0] - generator[m * m - 1] : 1;
    for (size_t i = 0; i < m; i++) {
        for (size_t j = 0; j < m; j++)
            system[i * m + j] = scale * mmpp->shares[j] - generator[i * m + j];
        once[i] = mmpp_phase_rate(mmpp, i, 1) - rate;
    }
    if (!matrix_solve(scratch, system, m, once, 1))
        return NAN;
    double *twice = memcpy(scratch_numbers(scratch, m), once, m * sizeof(double));
    matrix_solve(scratch, system, m, twice, 1);
    const double *change = isinf(window) ? NULL : phase_change(scratch, generator, m, window);
    double variance_rate = mmpp_rate(mmpp, 2);
    for (size_t i = 0; i < m; i++) {
        double memory = once[i];
        for (size_t j = 0; change && j < m; j++)
            memory -= change[i * m + j] * (twice[i] - twice[j]) / window;
        variance_rate += 2 * mmpp->shares[i] * mmpp_phase_rate(mmpp, i, 1) * memory;
    }
    return variance_rate / rate;
}

/* The mean time from a random instant to the next arrival is half the rate times a gap's second moment. */
double counting_gap_scv(Scratch *scratch, const Mmpp *mmpp)
{
    size_t m = mmpp->phases;
    double *to_next = scratch_numbers(scratch, m), residual = 0;
    for (size_t i = 0; i < m; i++)
        to_next[i] = -1;
    if (!matrix_solve(scratch, mmpp_quiet_generator(scratch, mmpp), m, to_next, 1))
        return NAN;
    for (size_t i = 0; i < m; i++)
        residual += mmpp->shares[i] * to_next[i];
    return 2 * mmpp_rate(mmpp, 1) * residual - 1;
}
