/* Chooses a lattice for a line's traffic, and convolves its streams on it. */
#include "theory/tfa/slot_arrivals.h"

#include "theory/tfa/convolution.h"

#include <math.h>

#define CELLS_PER_DEVIATION 8.0
#define LEAST_CELLS_PER_DEVIATION 2.0
#define USUAL_TAIL_CELLS 400.0 /* for the backlog's tail to fall by a factor of e */
#define USUAL_JUMP_CELLS 128.0
#define LARGEST_JUMP 2048.0
#define MOST_CELLS 1e15
#define EXACT_ALLOWANCE 4 /* how many times more cells an exact lattice may take */
#define MOST_EXACT_CELLS 4096
#define WHOLE_TOLERANCE 1e-9

double streams_moment(WorkStreams streams, int power)
{
    double sum = 0;
    for (size_t i = 0; i < streams.count; i++)
        sum += streams.items[i].rate * pow(streams.items[i].work, power);
    return sum;
}

static double largest_work(WorkStreams streams)
{
    double largest = 0;
    for (size_t i = 0; i < streams.count; i++)
        largest = fmax(largest, streams.items[i].work);
    return largest;
}

static bool is_whole(double cells)
{
    return fabs(cells - round(cells)) <= WHOLE_TOLERANCE * cells;
}

static bool all_whole(WorkStreams streams, double cell)
{
    for (size_t i = 0; i < streams.count; i++)
        if (!is_whole(streams.items[i].work / cell))
            return false;
    return true;
}

int64_t choose_cells(WorkStreams streams, double slot, double capacity)
{
    double mean = slot * streams_moment(streams, 1), variance = slot * streams_moment(streams, 2);
    double deviation = fmax(sqrt(variance), variance / mean);
    /* Near saturation the backlog spreads far, and a coarser lattice keeps it affordable. */
    double tail = variance / (2 * fabs(capacity - mean));
    double cell =
        fmax(deviation / CELLS_PER_DEVIATION, fmin(tail / USUAL_TAIL_CELLS, deviation / LEAST_CELLS_PER_DEVIATION));
    cell = fmax(cell, largest_work(streams) / USUAL_JUMP_CELLS);
    int64_t wanted = (int64_t)fmin(ceil(capacity / cell), MOST_CELLS);
    for (int64_t cells = 1; cells <= EXACT_ALLOWANCE * wanted && cells <= MOST_EXACT_CELLS; cells++)
        if (all_whole(streams, capacity / (double)cells))
            return cells;
    return wanted;
}

/* Shares a stream between the cells on either side so as to keep its variance. Gives the mean that this leaves over. */
static double spread(Lattice *means, double count, double cells)
{
    if (cells > LARGEST_JUMP) { /* it counts as several transactions, to keep the lattice small */
        count *= cells / LARGEST_JUMP;
        cells = LARGEST_JUMP;
    }
    if (is_whole(cells)) {
        means->cells[(size_t)round(cells)] += count;
        return 0;
    }
    double below = floor(cells), upper_share = (cells * cells - below * below) / (2 * below + 1);
    means->cells[(size_t)below] += count * (1 - upper_share);
    means->cells[(size_t)below + 1] += count * upper_share;
    return count * (cells - below - upper_share);
}

Lattice slot_arrivals(Arena *arena, WorkStreams streams, double slot, double cell)
{
    SCRATCH_ARENA(scratch);
    Lattice means = lattice_new(&scratch, 0, (int64_t)ceil(fmin(largest_work(streams) / cell, LARGEST_JUMP)));
    double rest = 0;
    for (size_t i = 0; i < streams.count; i++)
        rest += spread(&means, streams.items[i].rate * slot, streams.items[i].work / cell);
    Lattice jumps = compound_poisson(&scratch, &means);

    /* What is left over arrives steadily. */
    double fraction = rest - floor(rest);
    Lattice steady = {(int64_t)rest, fraction > 0 ? 2 : 1, (double[]){1 - fraction, fraction}};
    return convolve(arena, &jumps, &steady);
}
