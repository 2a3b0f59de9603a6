/* The example plug-in with a formula of its own, through the program. */
#include "support/program.h"

#define VACATIONS "run \"$ORRERY_SOURCE\"/examples/vacations.xml --plugin \"$ORRERY_BUILD\"/examples/vacations.so"

static const json_t *solved(const char *options, const char *metric)
{
    return member(ask(format(VACATIONS " --method analytic %s", options)), format("metrics/%s", metric));
}

/* Vacations of one service time make a slotted M/D/1 queue, which waits half a slot more: 1 / (2 (1 - load)) slots. */
TEST(its_formula_gives_the_wait_of_a_slotted_queue)
{
    const json_t *wait = solved("--set desk.service=1s --set desk.vacation=1s --set load=0.8", "desk.wait");
    assert_near(number(wait, "value"), 2.5, 1e-12);
    assert_string_equal(string(wait, "note"), "exact: M/G/1 with vacations");
}

/* M/M/1 at half load waits 1 s, the rest of a vacation is 1.5 s, and service 1 s. */
TEST(its_formula_agrees_with_its_simulation_at_the_sink_too)
{
    const json_t *simulated = ask(VACATIONS " --replications 10");
    static const char *const metrics[] = {"desk.wait", "done.latency"};
    for (size_t i = 0; i < COUNT_OF(metrics); i++) {
        const json_t *measured = member(simulated, format("metrics/%s", metrics[i]));
        double theory = number(solved("", metrics[i]), "value");
        assert_near(theory, 2.5 + (double)i, 1e-12);
        assert_true(number(measured, "ci95") < 0.01 * theory);
        assert_within(number(measured, "value"), theory, 2 * number(measured, "ci95"));
    }
}

TEST(what_follows_it_knows_how_far_it_can_be_trusted)
{
    assert_contains(string(solved("", "done.latency"), "note"), "exact");
    assert_contains(string(solved("--set arrivals.interval=2s", "done.latency"), "note"), "approximate");
    assert_contains(string(solved("--set load=1.25", "done.latency"), "note"), "unstable");
    assert_near(number(solved("--set load=1.25", "done.throughput"), "value"), 1, 1e-12);
}
