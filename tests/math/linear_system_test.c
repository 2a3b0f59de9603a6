/* Linear systems whose solutions are known in closed form. */
#include "math/linear_system.h"
#include "support/support.h"

TEST(the_hilbert_matrix_has_its_known_inverse)
{
    static const double inverse[16] = {16,  -120,  240,  -140,  -120, 1200, -2700, 1680,
                                       240, -2700, 6480, -4200, -140, 1680, -4200, 2800};
    double hilbert[16], solution[16] = {0};
    for (size_t i = 0; i < 4; i++) {
        solution[5 * i] = 1;
        for (size_t j = 0; j < 4; j++)
            hilbert[4 * i + j] = 1 / (double)(i + j + 1);
    }
    assert_true(linear_system_solve(hilbert, 4, solution, 4));
    for (size_t i = 0; i < 16; i++)
        assert_near(solution[i], inverse[i], 1e-11);
}

/* Without an exchange of rows, the first unknown comes out as 0. */
TEST(a_tiny_or_zero_diagonal_is_pivoted_away)
{
    for (int i = 0; i < 2; i++) {
        double a[] = {i * 1e-20, 1, 1, 1}, b[] = {1, 2};
        assert_true(linear_system_solve(a, 2, b, 1));
        assert_near(b[0], 1, 1e-15);
        assert_near(b[1], 1, 1e-15);
    }
}

/* The gambler's ruin: from i, a fair walk between 0 and n takes i (n - i) steps on average. */
TEST(a_long_random_walk_has_its_known_duration)
{
    enum { INNER = 400 };
    double *a = ARENA_NEW(test_arena(), double, (size_t)INNER *INNER), steps[INNER];
    for (size_t i = 0; i < INNER; i++) {
        steps[i] = a[i * INNER + i] = 1;
        if (i > 0)
            a[i * INNER + i - 1] = a[(i - 1) * INNER + i] = -0.5;
    }
    assert_true(linear_system_solve(a, INNER, steps, 1));
    for (size_t i = 1; i <= INNER; i++)
        assert_near(steps[i - 1], (double)(i * (INNER + 1 - i)), 1e-10);
}

TEST(a_singular_matrix_is_refused)
{
    assert_false(linear_system_solve((double[]){1, 2, 2, 4}, 2, (double[]){1, 1}, 1));
    assert_false(linear_system_solve((double[]){0}, 1, (double[]){1}, 1));
}
