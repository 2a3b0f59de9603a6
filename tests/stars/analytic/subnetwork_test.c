/* Forks and pools: against the few known answers, and against simulation within the errors that the manual states. */
#include "by_formula.h"
#include "stars/audit/checks.h"

#include <math.h>

#define DISK "service='exponential(1s)'"

static const char *forked(int branches, const char *disk, const char *fork, const char *join)
{
    return format("<star name='enter' class='Fork' %s/><star name='disk' class='station' count='%d' %s/>"
                  "<star name='leave' class='Join' %s/>" WIRE("enter.out[*]", "disk[*]") WIRE("disk[*]", "leave")
                      STAR("exit", "Probe", "") WIRE("leave", "exit"),
                  fork, branches, disk, join);
}

static const char *pooled(const char *pool, const char *cpu, const char *disk)
{
    return format("%s" WIRE("disk", "enter.release") STAR("exit", "Probe", "") WIRE("enter.released", "exit"),
                  CHAIN(format("enter Pool %s", pool), format("cpu station %s", cpu), format("disk station %s", disk)));
}

static const char *opened(double rate, const char *inside)
{
    return format("%s%s" STAR("done", "Sink", "") WIRE("jobs", "enter") WIRE("exit", "done"), inside,
                  CHAIN(format("jobs %s", poisson(rate))));
}

static const char *closed(int users, const char *think, const char *inside)
{
    return format("%s<star name='users' class='Population' users='%d' think='%s'/>" WIRE("users", "enter")
                      WIRE("exit", "users"),
                  inside, users, think);
}

static void assert_approximate(const Results *results, const char *path, double expected, double tolerance)
{
    check_near(path, metric(results, path), expected, tolerance, 0, __FILE__, __LINE__);
    assert_contains(note_of(results, path), "approximate");
}

static void assert_near_simulation(const char *model, const char *path, double error)
{
    const Results *simulated = simulate(model, .stop = "4e4s", .warmup = "500s");
    double value = metric(simulated, path);
    assert_approximate(solve(model), path, value, error + 2.5 * metric_ci95(simulated, path) / value);
}

/* ---- Forks ---- */

TEST(two_exponential_branches_follow_nelson_and_tantawi)
{
    for (int tenths = 1; tenths < 10; tenths += 2) {
        double load = tenths / 10.0;
        const Results *results = solve(opened(load, forked(2, DISK, "", "")));
        assert_approximate(results, "done.latency", (12 - load) / 8 / (1 - load), 0.02);
        assert_near(metric(results, "disk[1].sojourn"), 1 / (1 - load), 1e-9);
        assert_near(metric(results, "done.throughput"), load, 1e-9);
    }
}

/* The k-th of n exponential times has the mean 1 / n + ... + 1 / (n - k + 1). */
TEST(without_queues_a_quorum_takes_the_order_statistic)
{
    double mean = 0;
    for (int quorum = 1; quorum <= 6; quorum++) {
        mean += 1.0 / (7 - quorum);
        const Results *results =
            solve(opened(1, forked(3, DISK " servers='inf'", "copies='2'", format("quorum='%d'", quorum))));
        assert_approximate(results, "done.latency", mean, 1e-3);
        assert_near(metric(results, "leave.wait") + 1, mean - 1.0 / 6 + 1, 1e-3);
    }
}

/* The three pieces are one job of M/E3/1. */
TEST(copies_at_one_server_end_with_their_batch)
{
    assert_approximate(solve(opened(0.2, forked(1, DISK, "copies='3'", ""))), "done.latency",
                       3 + 0.2 * 12 / (2 * (1 - 0.6)), 1e-3);
}

/* The lead of one branch is spread evenly from -N to N, so each idles for 1 / (2 N + 1) of the time. */
TEST(a_closed_fork_of_two_follows_its_markov_chain)
{
    for (int users = 1; users < 100; users *= 3) {
        const Results *results = solve(closed(users, "0s", forked(2, DISK, "", "")));
        assert_approximate(results, "users.throughput", 2.0 * users / (2 * users + 1), users == 1 ? 1e-3 : 0.06);
        assert_near(metric(results, "users.throughput") * metric(results, "users.response"), users, 1e-9);
        assert_true(metric(results, "disk[0].utilization") <= 1);
    }
}

TEST(forks_agree_with_simulation)
{
    assert_near_simulation(opened(0.5, forked(4, "service='erlang(3, 1s)'", "", "")), "done.latency", 0.06);
    assert_near_simulation(closed(8, "exponential(6s)", forked(3, DISK, "", "")), "users.response", 0.06);
}

TEST(an_overloaded_branch_sets_the_pace)
{
    const Results *results = solve(opened(0.8, forked(2, "service='exponential(1s + index * 1s)'", "", "")));
    assert_near(metric(results, "done.throughput"), 0.5, 1e-9);
    assert_contains(note_of(results, "done.latency"), "unstable");
}

/* ---- Pools ---- */

#define CPU "service='exponential(0.5s)'"

/* The chance of i jobs at the CPU and j at the disk is in proportion to 0.5^i * 0.8^j. */
TEST(a_region_that_turns_jobs_away_has_its_product_form)
{
    double total = 0, full = 0, at_disk = 0;
    for (int i = 0; i <= 4; i++) {
        for (int j = 0; i + j <= 4; j++) {
            double weight = pow(0.5, i) * pow(0.8, j);
            total += weight;
            full += i + j == 4 ? weight : 0;
            at_disk += j * weight;
        }
    }
    const Results *results = solve(source_path("universes/region.xml"));
    assert_approximate(results, "enter.loss", full / total, 1e-9);
    assert_approximate(results, "disk.in_system", at_disk / total, 1e-9);
    assert_near(metric(results, "thread.in_use"), metric(results, "cpu.in_system") + at_disk / total, 1e-9);
}

TEST(one_unit_makes_the_inside_one_service)
{
    double square = 1.5 * 1.5 + 0.5 * 0.5 + 1;
    assert_approximate(solve(opened(0.5, pooled("units='1'", CPU, DISK))), "enter.wait", 0.5 * square / (2 * 0.25),
                       1e-9);
}

TEST(a_pool_that_never_runs_out_changes_nothing)
{
    const Results *results = solve(opened(0.8, pooled("units='1000'", CPU, DISK)));
    assert_approximate(results, "done.latency", 0.5 / 0.6 + 1 / 0.2, 1e-4);
    assert_approximate(results, "cpu.sojourn", 0.5 / 0.6, 1e-4);
}

TEST(an_overloaded_pool_passes_what_its_inside_can)
{
    const Results *results = solve(opened(1, pooled("units='3'", DISK, DISK)));
    assert_near(metric(results, "done.throughput"), 0.75, 1e-9);
    assert_near(metric(results, "enter.utilization"), 1, 1e-9);
    assert_contains(note_of(results, "enter.wait"), "unstable");
}

TEST(pools_agree_with_simulation)
{
    assert_near_simulation(opened(0.6, pooled("units='3'", CPU, DISK)), "done.latency", 0.03);
    assert_near_simulation(closed(10, "exponential(8s)", pooled("units='3'", CPU, DISK)), "users.response", 0.03);
}

TEST(classes_wait_alike_at_a_closed_pool_and_keep_littles_law)
{
    const Results *results =
        solve(format("%s" STAR("A", "Population", "users='6' think='5s' job_class='A'")
                         STAR("B", "Population", "users='4' think='6s' job_class='B'")
                             STAR("sort", "Switch", "key='job_class'") WIRE("A", "enter") WIRE("B", "enter")
                                 WIRE("exit", "sort") WIRE("sort.out[A]", "A") WIRE("sort.out[B]", "B"),
                     pooled("units='3'", "discipline='ps' service='[A: exponential(0.2s), B: exponential(1s)]'", CPU)));
    assert_near(metric(results, "enter.wait[A]"), metric(results, "enter.wait[B]"), 1e-9);
    assert_near(metric(results, "A.throughput") * (5 + metric(results, "A.response")), 6, 1e-5);
    assert_near(metric(results, "B.throughput") * (6 + metric(results, "B.response")), 4, 1e-5);
}

TEST(what_has_no_approximation_is_refused_by_name)
{
    const char *const cases[][2] = {
        {opened(0.5, forked(2, DISK " buffer='3'", "", "")), "pieces that are lost"},
        {closed(3, "1s", forked(3, DISK, "", "quorum='2'")), "a 'quorum' in a closed network"},
        {closed(3, "1s", forked(2, DISK " speed='[1, 2]'", "", "")),
         "a varying 'speed' in a closed network with a Fork"},
        {opened(0.5, CHAIN("enter Join", "exit Probe")), "jobs that are no pieces"},
        {opened(0.5, CHAIN("enter Pool", "exit Delay time='1s'")), "end or are copied here with a unit from 'enter'"},
        {opened(0.5, pooled("units='3' amount='2'", CPU, DISK)), "amount"},
        {closed(9, "1s", pooled("units='3' buffer='2'", CPU, DISK)), "a buffer that a closed population can fill"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(analytic_refusal(cases[i][0]), cases[i][1]);
}
