/* Distributions on the whole numbers. */
#include "theory/tfa/lattice.h"

#include <string.h>

Lattice lattice_new(Arena *arena, int64_t first, int64_t last)
{
    size_t count = (size_t)(last - first) + 1;
    return (Lattice){first, count, ARENA_NEW(arena, double, count)};
}

Lattice lattice_point(Arena *arena, int64_t value)
{
    Lattice point = lattice_new(arena, value, value);
    point.cells[0] = 1;
    return point;
}

Lattice lattice_copy(Arena *arena, const Lattice *lattice)
{
    return (Lattice){lattice->first, lattice->count, arena_copy(arena, lattice->cells, lattice->count, sizeof(double))};
}

double lattice_between(const Lattice *lattice, int64_t low, int64_t high)
{
    double sum = 0;
    for (int64_t value = low > lattice->first ? low : lattice->first; value <= high && value <= lattice_last(lattice);
         value++)
        sum += lattice->cells[value - lattice->first];
    return sum;
}

double lattice_mean(const Lattice *lattice)
{
    return (double)lattice->first + lattice_excess(lattice, lattice->first);
}

double lattice_excess(const Lattice *lattice, int64_t level)
{
    double sum = 0;
    for (int64_t value = lattice_last(lattice); value > level && value >= lattice->first; value--)
        sum += (double)(value - level) * lattice->cells[value - lattice->first];
    return sum;
}

int64_t lattice_quantile(const Lattice *lattice, double probability)
{
    size_t i = 0;
    for (double sum = 0; i + 1 < lattice->count; i++) {
        sum += lattice->cells[i];
        if (sum >= probability)
            break;
    }
    return lattice->first + (int64_t)i;
}

void lattice_trim(Lattice *lattice, double negligible)
{
    size_t begin = 0, end = lattice->count;
    while (begin + 1 < end && lattice->cells[begin] <= negligible)
        begin++;
    while (begin + 1 < end && lattice->cells[end - 1] <= negligible)
        end--;
    lattice->first += (int64_t)begin;
    lattice->count = end - begin;
    memmove(lattice->cells, lattice->cells + begin, lattice->count * sizeof *lattice->cells);
    double sum = lattice_between(lattice, lattice->first, lattice_last(lattice));
    for (size_t i = 0; i < lattice->count; i++)
        lattice->cells[i] /= sum;
}
