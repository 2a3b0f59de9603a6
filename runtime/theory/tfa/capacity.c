/* The steady backlog of a slotted queue. */
#include "theory/tfa/capacity.h"

#include "theory/tfa/convolution.h"

#include <math.h>

#define SETTLED_CHANGE 1e-13
#define NEGLIGIBLE 1e-22
#define QUICK_STEPS 12
#define TAIL_EXPONENT 30.0
#define MOST_STORED_TERMS 8000000
#define RESCALE_ABOVE 1e100

static int64_t clamp(int64_t value, int64_t low, int64_t high)
{
    return value < low ? low : value > high ? high : value;
}

/* ---- Iteration ---- */

static Lattice next_backlog(Arena *arena, const SlottedQueue *queue, const Lattice *backlog)
{
    Lattice demand = convolve(arena, backlog, queue->arrivals);
    int64_t excess = demand.first - queue->capacity;
    Lattice next = lattice_new(arena, clamp(excess, 0, queue->buffer),
                               clamp(lattice_last(&demand) - queue->capacity, 0, queue->buffer));
    for (size_t i = 0; i < demand.count; i++)
        next.cells[clamp(excess + (int64_t)i, 0, queue->buffer) - next.first] += demand.cells[i];
    lattice_trim(&next, NEGLIGIBLE);
    return next;
}

/* Half the sum of the differences. */
static double distance(const Lattice *a, const Lattice *b)
{
    double sum = 0;
    for (int64_t value = a->first; value <= lattice_last(a); value++)
        sum += fmax(0, lattice_at(a, value) - lattice_at(b, value));
    return sum;
}

bool backlog_by_iteration(Arena *arena, const SlottedQueue *queue, unsigned most_steps, Lattice *backlog)
{
    SCRATCH_ARENA(even_steps);
    SCRATCH_ARENA(odd_steps);
    Lattice latest = {0, 1, (double[]){1}};
    for (unsigned step = 0; step < most_steps; step++) {
        Arena *scratch = step % 2 ? &odd_steps : &even_steps;
        arena_free(scratch);
        Lattice next = next_backlog(scratch, queue, &latest);
        if (distance(&next, &latest) < SETTLED_CHANGE) {
            *backlog = lattice_copy(arena, &next);
            return true;
        }
        latest = next;
    }
    return false;
}

/* ---- Elimination (Grassmann, Taksar and Heyman), which never subtracts, on the chain's band ---- */

typedef struct {
    const SlottedQueue *queue;
    int64_t top;        /* states are numbered from 0 to this */
    int64_t fall, rise; /* the most that one slot can change the state by */
    double *rows;       /* of the fall + 1 lowest states that are left */
    double *shares;     /* for each state, what each of the `fall` states above it contributes to it */
} ChainBand;

static int64_t band_width(const ChainBand *band)
{
    return band->fall + band->rise + 1;
}

static double *entry(const ChainBand *band, int64_t from, int64_t to)
{
    return &band->rows[from % (band->fall + 1) * band_width(band) + to - from + band->fall];
}

static void load_row(const ChainBand *band, int64_t from)
{
    const Lattice *arrivals = band->queue->arrivals;
    for (int64_t to = from - band->fall; to <= from + band->rise; to++)
        *entry(band, from, to) = 0;
    int64_t lowest = from + arrivals->first - band->queue->capacity;
    for (size_t i = 0; i < arrivals->count; i++)
        *entry(band, from, clamp(lowest + (int64_t)i, 0, band->top)) += arrivals->cells[i];
}

/* Sends whatever would enter the lowest state straight on to where it would leave for. */
static void eliminate(const ChainBand *band, int64_t state)
{
    const double *exits = entry(band, state, state + 1);
    int64_t exit_count = clamp(band->top - state, 0, band->rise);
    double leaving = 0;
    for (int64_t i = 0; i < exit_count; i++)
        leaving += exits[i];
    for (int64_t step = 1; step <= band->fall && state + step <= band->top; step++) {
        double *row = entry(band, state + step, state);
        double share = row[0] / leaving;
        band->shares[state * band->fall + step - 1] = share;
        for (int64_t i = 0; i < exit_count; i++)
            row[i + 1] += share * exits[i];
    }
}

static void substitute_back(const ChainBand *band, double *cells)
{
    cells[band->top] = 1;
    int64_t highest = band->top; /* above it all has underflowed to zero */
    for (int64_t state = band->top - 1; state >= 0; state--) {
        for (int64_t step = 1; step <= band->fall && state + step <= band->top; step++)
            cells[state] += cells[state + step] * band->shares[state * band->fall + step - 1];
        if (cells[state] < RESCALE_ABOVE)
            continue;
        for (int64_t i = state; i <= highest; i++)
            cells[i] /= RESCALE_ABOVE;
        while (cells[highest] == 0 && highest > state)
            highest--;
    }
}

static ChainBand band_of(const SlottedQueue *queue, int64_t top)
{
    return (ChainBand){queue, top, .fall = clamp(queue->capacity - queue->arrivals->first, 0, top),
                       .rise = clamp(lattice_last(queue->arrivals) - queue->capacity, 0, top)};
}

Lattice backlog_by_elimination(Arena *arena, const SlottedQueue *queue, int64_t low, int64_t high)
{
    ChainBand band = band_of(queue, high - low);
    if (band.rise <= 0 || band.fall <= 0)
        return lattice_point(arena, band.rise == 0 ? low : high);
    SCRATCH_ARENA(scratch);
    band.rows = ARENA_NEW(&scratch, double, (size_t)((band.fall + 1) * band_width(&band)));
    band.shares = ARENA_NEW(&scratch, double, (size_t)(band.top * band.fall));
    for (int64_t state = 0; state < band.fall; state++)
        load_row(&band, state);
    for (int64_t state = 0; state < band.top; state++) {
        if (state + band.fall <= band.top)
            load_row(&band, state + band.fall);
        eliminate(&band, state);
    }
    Lattice backlog = lattice_new(arena, low, high);
    substitute_back(&band, backlog.cells);
    lattice_trim(&backlog, 0);
    return backlog;
}

/* ---- Choosing ---- */

/* How far the backlog strays from the end to which it drifts. Its tail falls as exp(-rate distance) for the rate at
 * which E exp(rate step) comes back to 1 (Lundberg), and a step is taken against the drift. */
static int64_t backlog_reach(const SlottedQueue *queue, bool overloaded)
{
    const Lattice *arrivals = queue->arrivals;
    int64_t reach = 1;
    for (; reach < MOST_STORED_TERMS; reach += reach / 4 + 1) {
        double rate = (overloaded ? -TAIL_EXPONENT : TAIL_EXPONENT) / (double)reach, growth = 0;
        for (int64_t value = arrivals->first; value <= lattice_last(arrivals); value++)
            growth += lattice_at(arrivals, value) * expm1(fmin(rate * (double)(value - queue->capacity), 700));
        if (growth <= 0)
            break;
    }
    return reach;
}

bool steady_backlog(Arena *arena, const SlottedQueue *queue, Lattice *backlog)
{
    bool overloaded = lattice_mean(queue->arrivals) >= (double)queue->capacity;
    if (overloaded && queue->buffer == NO_BUFFER_LIMIT)
        return false;
    /* Each step shrinks the change by about the chance that a slot overflows. */
    double overflow = lattice_between(queue->arrivals, queue->capacity + 1, INT64_MAX);
    if (pow(overflow, QUICK_STEPS) < SETTLED_CHANGE && backlog_by_iteration(arena, queue, 2 * QUICK_STEPS, backlog))
        return true;

    int64_t span = clamp(backlog_reach(queue, overloaded), 0, queue->buffer);
    if (span * band_of(queue, span).fall >= MOST_STORED_TERMS)
        return false;
    int64_t low = overloaded ? queue->buffer - span : 0;
    *backlog = backlog_by_elimination(arena, queue, low, low + span);
    return true;
}
