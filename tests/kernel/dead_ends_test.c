/* Delivering to a dead end in batches must change nothing. A traced run delivers each in its turn. */
#include "support/simulate.h"

TEST(a_sink_measures_the_same_to_the_last_bit)
{
    /* In order; overtaking; and with an occasional zero, which ends the batches. */
    const char *const times[] = {"3s", "exponential(20s)", "discrete([0s, 1s, 9s], [1, 400, 400])"};
    for (size_t i = 0; i < sizeof times / sizeof *times; i++) {
        const char *model = CHAIN("jobs Source interval='geometric(2) * 1s' size='uniform(0B, 9B)'",
                                  format("way Delay time='%s'", times[i]), "done Sink");
        assert_true(metric(simulate_both_ways(model, .stop = "20000s", .warmup = "100s"), "done.count") > 5000);
    }
}
