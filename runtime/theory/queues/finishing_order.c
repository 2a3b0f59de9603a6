/* The mean is the integral of the chance that too few have ended, on a grid that widens towards the tail. */
#include "finishing_order.h"

#include "math/special.h"

#include <math.h>

enum { CELLS = 300, GREATEST_SHAPE = 400 };

typedef struct {
    double shift, scale, shape;
} ShiftedGamma;

static ShiftedGamma law_of(const PieceTime *piece)
{
    double own = piece->variance - piece->shared_variance;
    if (!(own > 1e-12 * piece->mean * piece->mean && piece->mean > 0))
        return (ShiftedGamma){piece->mean, 0, 1};
    double shape = fmin(piece->mean * piece->mean / piece->variance, GREATEST_SHAPE), scale = sqrt(own / shape);
    return (ShiftedGamma){piece->mean - shape * scale, scale, shape};
}

static double ended_before(ShiftedGamma law, double time)
{
    return time <= law.shift ? 0 : law.scale == 0 ? 1 : gamma_lower(law.shape, (time - law.shift) / law.scale);
}

/* `exactly` is scratch for `rank` numbers. */
static double chance_of_fewer(const PieceTime *pieces, size_t count, size_t rank, double time, double *exactly)
{
    double sum = 0;
    for (size_t k = 0; k < rank; k++)
        exactly[k] = k == 0;
    for (size_t i = 0; i < count; i++) {
        double ended = ended_before(law_of(&pieces[i]), time);
        for (size_t piece = 0; piece < pieces[i].count; piece++)
            for (size_t k = rank; k-- > 0;)
                exactly[k] = exactly[k] * (1 - ended) + (k > 0 ? exactly[k - 1] * ended : 0);
    }
    for (size_t k = 0; k < rank; k++)
        sum += exactly[k];
    return sum;
}

/* Moves `ended`, the chance for each entry that all its pieces have, on to a later time, and gives that for all. What
 * it has grown by goes to `chances`, by the entries' own growth. `growth` is scratch. */
static double advance_last(const PieceTime *pieces, size_t count, double time, double *ended, double *growth,
                           double *chances)
{
    double before = 1, after = 1, total = 0;
    for (size_t i = 0; i < count; i++) {
        double now = pow(ended_before(law_of(&pieces[i]), time), (double)pieces[i].count);
        total += growth[i] = now > ended[i] ? 1 - ended[i] / now : 0;
        before *= ended[i];
        after *= ended[i] = now;
    }
    for (size_t i = 0; chances && total > 0 && i < count; i++)
        chances[i] += (after - before) * growth[i] / total;
    return after;
}

double finishing_time(Scratch *scratch, const PieceTime *pieces, size_t count, size_t rank, double *chances)
{
    size_t all = 0;
    for (size_t i = 0; i < count; i++)
        all += pieces[i].count;
    double start = rank == all ? 0 : INFINITY, end = rank == 1 ? INFINITY : 0;
    for (size_t i = 0; i < count; i++) {
        ShiftedGamma law = law_of(&pieces[i]);
        start = (rank == all ? fmax : fmin)(start, law.shift);
        end = (rank == 1 ? fmin : fmax)(end, law.shift + law.scale * (law.shape + 6 * sqrt(law.shape) + 16));
    }
    ScratchMark mark = scratch->top;
    double *ended = scratch_numbers(scratch, all), *growth = scratch_numbers(scratch, count);
    double span = fmax(end - start, 1e-12 * start + 1e-300), mean = start;
    if (rank == all)
        advance_last(pieces, count, start, ended, growth, NULL);
    for (size_t cell = 0; cell < CELLS; cell++) {
        double middle = ((double)cell + 0.5) / CELLS, time = start + span * middle * middle;
        double open = rank == all ? 1 - advance_last(pieces, count, time, ended, growth, chances)
                                  : chance_of_fewer(pieces, count, rank, time, ended);
        mean += open * span * 2 * middle / CELLS;
    }
    scratch_rewind(scratch, mark);
    return mean;
}
