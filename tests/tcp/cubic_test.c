/* CUBIC's window, driven one ACK at a time, against RFC 9438. */
#include "support/support.h"
#include "tcp/variants.h"

#include <orrery/congestion.h>

typedef struct {
    Cubic cubic;
    OrrCongestion sender;
    double now;
} CubicFlow;

static const OrrCongestionControl *control(void)
{
    return cubic_variant.operations;
}

/* Sizes are in segments. */
static CubicFlow flow_at(double window, double rtt, bool fast_convergence)
{
    void *state = arena_alloc(test_arena(), 1, control()->state_size);
    return (CubicFlow){{0.4, 0.7, fast_convergence}, {.window = window, .mss = 1, .smoothed_rtt = rtt, .state = state}};
}

static void lose(CubicFlow *flow)
{
    flow->sender.threshold = control()->reduce(&flow->cubic, &flow->sender, ORR_SIGNAL_LOSS, flow->sender.window);
    flow->sender.window = flow->sender.threshold;
}

static void acknowledge(CubicFlow *flow)
{
    control()->grow(&flow->cubic, &flow->sender, 1, flow->now);
    flow->now += flow->sender.smoothed_rtt / flow->sender.window;
}

static double window_at(CubicFlow *flow, double time)
{
    while (flow->now < time)
        acknowledge(flow);
    return flow->sender.window;
}

TEST(the_window_follows_the_cubic_back_to_its_plateau_and_beyond)
{
    CubicFlow flow = flow_at(1000, 0.1, true);
    lose(&flow);
    assert_exactly(flow.sender.window, 700);
    double k = cbrt(300 / 0.4);
    for (int second = 2; second <= 16; second += 2)
        assert_near(window_at(&flow, second), 0.4 * pow(second - k, 3) + 1000, 0.002);
}

TEST(fast_convergence_lowers_the_plateau_after_an_early_loss)
{
    CubicFlow flow = flow_at(1000, 0.1, true);
    lose(&flow);
    lose(&flow);
    double plateau = 700 * (1 + 0.7) / 2;
    assert_near(window_at(&flow, cbrt((plateau - 490) / 0.4)), plateau, 0.002);
}

/* With one loss in every 1 / p segments. */
static double mean_window(double p, double rtt, double start)
{
    CubicFlow flow = flow_at(start, rtt, false);
    double began = 0;
    for (int cycle = 0; cycle < 40; cycle++) {
        lose(&flow);
        began = flow.now;
        for (long i = 0; i < lround(1 / p); i++)
            acknowledge(&flow);
    }
    return rtt / p / (flow.now - began);
}

TEST(the_mean_window_is_that_of_the_rfcs_tables)
{
    assert_near(mean_window(1e-4, 0.1, 200), 187, 0.02); /* table 1 */
    assert_near(mean_window(1e-5, 0.1, 1140), 1054, 0.02);
    assert_near(mean_window(1e-4, 0.01, 140), 120, 0.03); /* table 2: on a short path it does as Reno does */
}
