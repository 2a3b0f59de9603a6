/* The FFT, convolution, and the two ways to the steady backlog. */
#include "support/support.h"
#include "theory/tfa/capacity.h"
#include "theory/tfa/convolution.h"
#include "theory/tfa/fft.h"

static double poisson(double mean, int64_t count)
{
    return exp((double)count * log(mean) - mean - lgamma((double)count + 1));
}

static Lattice poisson_lattice(Arena *arena, double mean, int64_t last)
{
    Lattice lattice = lattice_new(arena, 0, last);
    for (int64_t count = 0; count <= last; count++)
        lattice.cells[count] = poisson(mean, count);
    return lattice;
}

TEST(the_transform_matches_its_definition_and_is_undone)
{
    enum { SIZE = 32 };
    double complex signal[SIZE], values[SIZE];
    for (int n = 0; n < SIZE; n++)
        values[n] = signal[n] = sin(n * n) + cos(3 * n) * I;
    fft_forward(values, SIZE);
    for (int k = 0; k < SIZE; k++) {
        double complex sum = 0;
        for (int n = 0; n < SIZE; n++)
            sum += signal[n] * cexp(-2 * M_PI * I * k * n / SIZE);
        assert_within(cabs(values[k] - sum), 0, 1e-12);
    }
    fft_inverse(values, SIZE);
    for (int n = 0; n < SIZE; n++)
        assert_within(cabs(values[n] - signal[n]), 0, 1e-14);
}

TEST(poisson_numbers_add_up_to_one_whether_short_or_long)
{
    SCRATCH_ARENA(arena);
    const double means[] = {3, 2000};
    for (size_t i = 0; i < 2; i++) {
        Lattice part = poisson_lattice(&arena, means[i], (int64_t)(1.3 * means[i]) + 40),
                sum = convolve(&arena, &part, &part);
        for (int64_t count = 0; count < 3 * (int64_t)means[i]; count++)
            assert_within(lattice_at(&sum, count), poisson(2 * means[i], count), 1e-12);
    }
}

TEST(transactions_of_one_size_give_a_stretched_poisson_law)
{
    SCRATCH_ARENA(arena);
    const double means[] = {0.01, 8.4, 5000};
    for (size_t i = 0; i < 3; i++) {
        Lattice sum = compound_poisson(&arena, &(Lattice){3, 1, (double[]){means[i]}});
        for (int64_t cells = 0; cells < 16000; cells++)
            assert_within(lattice_at(&sum, cells), cells % 3 ? 0 : poisson(means[i], cells / 3), 1e-11);
    }
}

TEST(elimination_finds_the_fixed_point_of_the_iteration)
{
    SCRATCH_ARENA(arena);
    const struct {
        double mean;
        int64_t capacity, buffer;
    } cases[] = {{8.4, 10, 200}, {8.4, 10, 3}, {12, 10, 40}, {0.7, 1, 25}, {3, 10, 1}, {5, 5, 12}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Lattice arrivals = poisson_lattice(&arena, cases[i].mean, 60);
        SlottedQueue queue = {&arrivals, cases[i].capacity, cases[i].buffer};
        Lattice iterated, solved = backlog_by_elimination(&arena, &queue, 0, queue.buffer);
        assert_true(backlog_by_iteration(&arena, &queue, 10000, &iterated));
        for (int64_t cells = 0; cells <= queue.buffer; cells++)
            assert_within(lattice_at(&solved, cells), lattice_at(&iterated, cells), 1e-10);
    }
}
