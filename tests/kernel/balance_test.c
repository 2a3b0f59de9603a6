#include "kernel/parallel/balance.h"
#include "math/random.h"
#include "support/support.h"

TEST(the_heaviest_load_goes_first_to_the_least_loaded_thread)
{
    unsigned thread_of[5];
    assert_exactly(share_out(&(Sharing){(double[]){2, 5, 4, 3, 4}, 5, 3, thread_of}, test_arena()), 7);
}

TEST(a_thread_of_half_the_speed_gets_a_third)
{
    unsigned thread_of[] = {0, 0, 1, 1};
    even_out(&(Sharing){(double[]){5, 1, 3, 3}, 4, 2, thread_of}, (double[]){1, 2}, test_arena());
    assert_memory_equal(thread_of, ((unsigned[]){0, 1, 0, 1}), sizeof thread_of);
}

TEST(nothing_moves_for_a_small_gain)
{
    unsigned thread_of[] = {0, 0, 1};
    even_out(&(Sharing){(double[]){100, 1, 99}, 3, 2, thread_of}, (double[]){1, 1}, test_arena());
    assert_memory_equal(thread_of, ((unsigned[]){0, 0, 1}), sizeof thread_of);
}

TEST(many_small_loads_finish_within_a_few_percent_of_the_best)
{
    enum { LOADS = 600, THREADS = 5 };
    Stream stream = stream_create(1, 0, 0);
    double loads[LOADS], costs[THREADS], sums[THREADS] = {0}, total = 0, speed = 0;
    unsigned thread_of[LOADS] = {0};
    for (size_t i = 0; i < LOADS; i++)
        total += loads[i] = stream_uniform(&stream);
    for (size_t i = 0; i < THREADS; i++)
        speed += 1 / (costs[i] = 1 + stream_uniform(&stream));
    even_out(&(Sharing){loads, LOADS, THREADS, thread_of}, costs, test_arena());
    for (size_t i = 0; i < LOADS; i++)
        sums[thread_of[i]] += loads[i];
    for (size_t i = 0; i < THREADS; i++)
        assert_near(sums[i] * costs[i], total / speed, 0.04);
}
