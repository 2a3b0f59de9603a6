#include "math/sketch.h"

#include <float.h>
#include <math.h>

enum { MOST_ATOMS = 64, SMOOTH_BINS = 96, ROUGH_BINS = 32 };

/* A heavy tail would squeeze the bulk into one bin, so it is cut this many interquartile ranges beyond a quartile. */
static const double REACH = 4;
static const double TAIL = 0.002;

static double mass(const Distribution *law, double from, double to)
{
    return fmax(0, distribution_moment(law, 0, from, to));
}

static LawKind root_law(const Distribution *law)
{
    return distribution_law(distribution_root(law));
}

/* The distance between the values of a law that counts; 0 for any other. */
static double lattice_step(const Distribution *law)
{
    if (distribution_root(law) == law)
        return distribution_counts(law);
    return (distribution_law(law) == LAW_AFFINE ? fabs(law->parameters[0]) : 1) * lattice_step(law->inner);
}

static void choose_window(Sketch *sketch, const Distribution *law)
{
    double lower = distribution_quantile(law, 0.25), upper = distribution_quantile(law, 0.75);
    double reach = upper > lower ? REACH * (upper - lower) : INFINITY;
    sketch->from = law->low >= lower - reach && isfinite(law->low)
                       ? law->low
                       : fmax(distribution_quantile(law, TAIL), lower - reach);
    sketch->to = law->high <= upper + reach && isfinite(law->high)
                     ? law->high
                     : fmin(distribution_quantile(law, 1 - TAIL), upper + reach);
    if (isfinite(law->mean)) {
        double margin = (fmax(sketch->to, law->mean) - fmin(sketch->from, law->mean)) / 8;
        sketch->from = fmin(sketch->from, fmax(law->low, law->mean - margin));
        sketch->to = fmax(sketch->to, fmin(law->high, law->mean + margin));
    }
}

/* Wide enough for the rounding of a scaled value. */
static double blur(const Sketch *sketch, double x)
{
    return fmax(fmax(1e-12 * (sketch->to - sketch->from), 8 * DBL_EPSILON * fabs(x)), DBL_MIN);
}

/* Unlike a steep density, an atom does not shrink with the interval around it. */
static double atom_at(const Sketch *sketch, const Distribution *law, double x)
{
    double near = blur(sketch, x), narrow = mass(law, x - near, x + near);
    return narrow > 0.99 * mass(law, x - 1000 * near, x + 1000 * near) ? narrow : 0;
}

/* False if there are too many. */
static bool list_atoms(Arena *arena, Sketch *sketch, const Distribution *law)
{
    SketchPoints atoms = {0};
    double passed = distribution_cdf(law, sketch->from - blur(sketch, sketch->from));
    while (passed < 1 - 1e-9) {
        double x = distribution_quantile(law, passed + 1e-9), near = blur(sketch, x);
        if (x - near > sketch->to)
            break;
        if (atoms.count == MOST_ATOMS)
            return false;
        PUSH(arena, atoms, (SketchPoint){x, mass(law, x - near, x + near)});
        passed = distribution_cdf(law, x + near);
    }
    sketch->atoms = atoms;
    return true;
}

/* Bins that held now two values of a lattice and now three would look like a saw. */
static size_t fit_bins_to_lattice(Sketch *sketch, const Distribution *law)
{
    double step = lattice_step(law), anchor = distribution_quantile(law, 0.5);
    double width = step * ceil((sketch->to - sketch->from) / step / SMOOTH_BINS);
    sketch->from = anchor + step * (floor((sketch->from - anchor) / step) - 0.5);
    double bins = fmin(floor((sketch->to - sketch->from) / width) + 1, 2 * SMOOTH_BINS);
    sketch->to = sketch->from + bins * width;
    return (size_t)bins;
}

static void add_density(Arena *arena, Sketch *sketch, const Distribution *law)
{
    /* Clamping piles probability up at the ends. */
    const double ends[] = {law->low, law->high};
    for (size_t i = 0; i < 2; i++) {
        double atom = ends[i] >= sketch->from && ends[i] <= sketch->to ? atom_at(sketch, law, ends[i]) : 0;
        if (atom > (root_law(law) == LAW_DISCRETE || lattice_step(law) > 0 ? 0.1 : 1e-4))
            PUSH(arena, sketch->atoms, (SketchPoint){ends[i], atom});
    }
    size_t bins = lattice_step(law) > 0           ? fit_bins_to_lattice(sketch, law)
                  : root_law(law) == LAW_DISCRETE ? ROUGH_BINS
                                                  : SMOOTH_BINS;
    double width = (sketch->to - sketch->from) / (double)bins, left = sketch->from - blur(sketch, sketch->from);
    for (size_t bin = 1; bin <= bins; bin++) {
        double right = bin < bins ? sketch->from + (double)bin * width : sketch->to + blur(sketch, sketch->to);
        double share = mass(law, left, right);
        for (size_t i = 0; i < sketch->atoms.count; i++)
            share -=
                sketch->atoms.items[i].x > left && sketch->atoms.items[i].x <= right ? sketch->atoms.items[i].y : 0;
        PUSH(arena, sketch->density, (SketchPoint){sketch->from + ((double)bin - 0.5) * width, fmax(share, 0) / width});
        left = right;
    }
}

Sketch sketch_of(Arena *arena, const Distribution *law)
{
    Sketch sketch = {law->low, law->high};
    if (root_law(law) != LAW_DISCRETE || law->choice_count > MOST_ATOMS || !isfinite(law->high - law->low))
        choose_window(&sketch, law);
    if (!isfinite(sketch.to - sketch.from))
        return (Sketch){.above = 1};
    bool is_discrete = sketch.from == sketch.to || root_law(law) == LAW_DISCRETE || lattice_step(law) > 0;
    if (!is_discrete || !list_atoms(arena, &sketch, law))
        add_density(arena, &sketch, law);
    sketch.below = mass(law, -INFINITY, sketch.from - blur(&sketch, sketch.from));
    sketch.above = mass(law, sketch.to + blur(&sketch, sketch.to), INFINITY);
    return sketch;
}
