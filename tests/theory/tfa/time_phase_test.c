/* TFA's second phase, against Lencse's X.25 lines (recomputed with his tail sum corrected) and against M/D/1. */
#include "support/support.h"
#include "theory/tfa/time_phase.h"

#include <stdlib.h>

static SlotAnswer solve(const WorkStream *streams, size_t count, double speed, double buffer, double slot)
{
    SCRATCH_ARENA(arena);
    SlotAnswer answer = time_phase(&arena, &(SlottedResource){{streams, count}, speed, buffer, slot});
    answer.waits = answer.wait_law.steps = (Lattice){0};
    return answer;
}

TEST(the_x25_lines_have_their_known_distributions)
{
    const struct {
        double rate, slot, full, backlog, undelayed_slots, undelayed_work;
    } lines[] = {
        {8.4, 1, 0.4791556, 1.396068, 0.6268036, 0.8397206},
        {6.6, 1, 0.1522304, 0.1872818, 0.9113247, 0.9716405},
        {8.4, 1.1, 0.4591746, 1.346883, 0.6418535, 0.8579556},
        {6.6, 1.1, 0.1351148, 0.1685439, 0.9209153, 0.9767911},
    };
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++) {
        SlotAnswer answer = solve(&(WorkStream){lines[i].rate, 800}, 1, 8000, INFINITY, lines[i].slot);
        assert_near(answer.carried, lines[i].rate * 800, 1e-12);
        assert_near(answer.full_probability, lines[i].full, 1e-6);
        assert_near(answer.backlog / 800, lines[i].backlog, 1e-6);
        assert_near(answer.slot_delays[0], lines[i].undelayed_slots, 1e-6);
        assert_near(1 - answer.wait_probability, lines[i].undelayed_work, 1e-6);
    }
}

TEST(two_transaction_types_are_convolved)
{
    SlotAnswer answer = solve((WorkStream[]){{2, 5}, {1.5, 4}}, 2, 22, INFINITY, 1);
    assert_near(answer.full_probability, 0.3618698, 1e-6);
    assert_near(answer.backlog, 2.934807, 1e-6);
    assert_near(answer.slot_delays[0], 0.6711641, 1e-6);
    assert_near(1 - answer.wait_probability, 0.8279173, 1e-6);
}

TEST(with_the_natural_slot_equal_transactions_wait_as_in_md1)
{
    const double loads[] = {1e-3, 0.3, 0.8, 0.99, 0.9999};
    for (size_t i = 0; i < sizeof loads / sizeof *loads; i++) {
        WorkStream stream = {loads[i] * 10, 100};
        double slot = natural_slot((WorkStreams){&stream, 1}, 1000);
        assert_near(solve(&stream, 1, 1000, INFINITY, slot).wait, 0.1 * loads[i] / (2 * (1 - loads[i])), 1e-5);
    }
}

TEST(work_between_cells_waits_nearly_as_work_on_them)
{
    SlotAnswer on = solve((WorkStream[]){{2, 5}, {1.5, 4}}, 2, 22, INFINITY, 1);
    SlotAnswer between = solve((WorkStream[]){{2, 5.00001}, {1.5, 4}}, 2, 22, INFINITY, 1);
    assert_near(between.wait, on.wait, 0.01);
}

/* In heavy traffic the backlog is the variance over twice the spare capacity, less 0.5826 deviations (Siegmund). */
TEST(a_million_transactions_in_a_slot_follow_the_diffusion_limit)
{
    SlotAnswer answer = solve(&(WorkStream){1e6, 1}, 1, 1e6 + 50, INFINITY, 1);
    assert_near(answer.backlog, 1e6 / 100 - 0.5826 * 1e3 + 50.0 / 4, 0.01);
}

TEST(a_line_without_a_buffer_loses_each_slots_excess)
{
    /* E max(0, N - 1) = mean - 1 + P(N = 0). */
    assert_near(solve(&(WorkStream){0.5, 1}, 1, 1, 0, 1).loss, (0.5 - 1 + exp(-0.5)) / 0.5, 1e-9);
}

TEST(an_overloaded_line_fills_its_buffer_and_loses_the_excess)
{
    const double loads[] = {1.01, 2, 1e6, 1e18};
    for (size_t i = 0; i < sizeof loads / sizeof *loads; i++) {
        SlotAnswer answer = solve(&(WorkStream){10 * loads[i], 1}, 1, 10, 1e7, 1);
        assert_near(answer.loss, 1 - 1 / loads[i], 1e-6);
        assert_near(answer.wait, 1e6, 1e-4);
        assert_near(answer.wait_quantiles[0], 1e6, 1e-4);
    }
}

TEST(an_overloaded_line_with_no_limit_has_no_steady_state)
{
    SlotAnswer answer = solve(&(WorkStream){10, 1}, 1, 10, INFINITY, 1);
    assert_true(answer.is_unbounded);
    assert_true(isnan(answer.wait));
}

/* Little's law ties the delay distribution to the backlog, and the two are worked out apart. */
TEST(the_delay_distribution_has_the_backlogs_mean_for_any_traffic)
{
    unsigned short seed[3] = {1, 2, 3};
    for (int trial = 0; trial < 150; trial++) {
        WorkStream streams[3];
        for (size_t i = 0; i < 3; i++)
            streams[i] = (WorkStream){pow(10, 4 * erand48(seed) - 2), pow(10, 3 * erand48(seed))};
        SlottedResource resource = {.streams = {streams, 3}};
        resource.speed = streams_moment(resource.streams, 1) / (0.3 + erand48(seed));
        resource.slot = natural_slot(resource.streams, resource.speed) * pow(10, 3 * erand48(seed) - 1);
        resource.buffer = resource.speed * resource.slot * 30 * erand48(seed);
        SCRATCH_ARENA(arena);
        SlotAnswer answer = time_phase(&arena, &resource);
        assert_false(answer.is_unbounded);
        assert_within(lattice_mean(&answer.waits), answer.wait / resource.slot, 1e-6);
        double slots = 0;
        for (size_t i = 0; i <= LOAD_STEPS; i++)
            slots += answer.load_shares[i];
        assert_near(slots, 1, 1e-9);
    }
}
