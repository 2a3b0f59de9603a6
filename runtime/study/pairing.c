/* The same batch of two points saw the same random numbers, so the error of their difference is the mean of the
 * differences of their deviations. Verdicts take Bonferroni's share of the risk each. */
#include "study/pairing.h"

#include "math/student.h"

#include <ctype.h>
#include <math.h>

/* Where one point has more batches, those that belong together are merged: neighbours in a run, and replications as
 * they would have been dealt. */
static void add_deviations(BatchCell *cells, const Batches *batches, OrrList deviations, double sign)
{
    double scale = sign * (double)batches->count / (double)deviations.count;
    for (size_t i = 0; i < deviations.count; i++) {
        BatchCell *cell = &cells[batches->consecutive ? i * batches->count / deviations.count : i % batches->count];
        *cell = (BatchCell){cell->sum + (float)(scale * deviations.items[i]), 1};
    }
}

static double widening_for(Pairing *self, unsigned freedom)
{
    double *widening = &self->widening[freedom];
    if (*widening == 0)
        *widening = student_critical(1 - 0.05 / (double)self->comparisons, freedom) / student_critical(0.95, freedom);
    return *widening;
}

/* Gives how far from 0 the difference must lie to count. */
static double estimate_error(Pairing *self, size_t point, SweepCell first, SweepCell other, Difference *difference)
{
    Batches *batches = &self->batches;
    batches->consecutive = self->sweep->points[point].replications == 1;
    batches->count = first.deviations.count < other.deviations.count ? first.deviations.count : other.deviations.count;
    difference->too_short = first.too_short || other.too_short;
    if (!batches->count) {
        difference->ci95 = hypot(first.ci95, other.ci95);
        return difference->ci95 * widening_for(self, MOST_BATCHES - 1);
    }
    BatchCell cells[MOST_BATCHES] = {{0}};
    add_deviations(cells, batches, other.deviations, 1);
    add_deviations(cells, batches, first.deviations, -1);
    Interval interval = batches_interval(batches, cells);
    difference->ci95 = interval.half_width;
    difference->too_short = interval.too_short;
    return interval.too_short ? NAN : interval.half_width * widening_for(self, interval.freedom);
}

Difference pairing_difference(Pairing *pairing, size_t point, size_t column)
{
    const Sweep *sweep = pairing->sweep;
    SweepCell first = sweep_cell(sweep, 0, column), other = sweep_cell(sweep, point, column);
    Difference difference = {other.value - first.value, NAN};
    if (isnan(difference.value))
        return difference;
    double margin = 0;
    if (sweep->method == ORR_SIMULATION)
        margin = estimate_error(pairing, point, first, other, &difference);
    double rounding = isfinite(difference.value) ? 1e-9 * fabs(first.value) : 0;
    /* A share that was never seen may still be as large as its bound. */
    double unseen = fmax(first.unseen, other.unseen);
    if (fabs(difference.value) > margin + rounding + unseen)
        difference.shift = difference.value < 0 ? SHIFT_LOWER : SHIFT_HIGHER;
    else
        difference.shift = margin <= rounding && unseen == 0 ? SHIFT_NONE : SHIFT_UNSURE;
    return difference;
}

Better usually_better(const char *path)
{
    const char *dot = last_dot(path);
    if (!dot)
        return BETTER_UNKNOWN;
    char name[32];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(dot + 1, "["), dot + 1);
    char *ending = strstr(name, "_p");
    if (ending && isdigit((unsigned char)ending[2]))
        *ending = '\0';
    if (word_index("wait wait_probability sojourn response latency page_time loss abandonment", name) >= 0)
        return BETTER_LOWER;
    return same(name, "service_level") ? BETTER_HIGHER : BETTER_UNKNOWN;
}
