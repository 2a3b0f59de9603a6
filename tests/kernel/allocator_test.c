/* All of a run's memory comes from its allocator, and any one allocation may fail. */
#include "kernel/actors.h"
#include "support/failing.h"

/* One run from its making to its end, with a warm-up and batches, under a host of its own. */
typedef struct {
    const Model *model;
    unsigned threads;
    FailingAllocator of_run, of_host;
    Diagnostics diagnostics;
    bool is_done;
    RunSpread spread;
} Metering;

static void run_and_read(void *context)
{
    enum { BATCHES = 3, MOST_READINGS = 500 };
    Metering *metering = context;
    const Graph *graph = &metering->model->graph;
    RunOptions options = {.threads = metering->threads, .allocator = &metering->of_run.allocator};
    OrrTime stretch = graph_ticks(graph, graph->measured_seconds) / (BATCHES + 1);
    double values[MOST_READINGS], weights[MOST_READINGS];
    Run *run = run_create(graph, &options, &metering->diagnostics);
    bool is_going =
        run && run_reading_count(run) <= MOST_READINGS && run_until(run, stretch) && run_reset_statistics(run);
    for (OrrTime batch = 1; is_going && batch <= BATCHES; batch++)
        is_going = run_until(run, (batch + 1) * stretch) && run_read_batch(run, values, weights, NULL);
    metering->is_done = is_going && run_read(run, values) && run_commit_files(run);
    if (metering->is_done)
        metering->spread = run_spread(run);
    run_destroy(run);
}

static unsigned two_cores(void)
{
    return 2;
}

/* Each reading is a second later, so that the team's first trial of working alone is over at once. */
static double hasty_clock(void)
{
    static atomic_uint readings;
    return readings++;
}

static void meter_run(Metering *metering)
{
    Machine machine = native_machine;
    machine.cores = two_cores;
    machine.seconds = hasty_clock;
    metering->of_host = allocator_failing(0);
    metering->diagnostics.arena.allocator = &native_allocator;
    Host metered = {&metering->of_host.allocator, &native_files, &machine};
    assert_int_equal(host_run(&metered, run_and_read, metering), ESCAPE_NONE);
    assert_int_equal(metering->of_run.held, 0);
    assert_int_equal(metering->of_host.requests, 0);
}

/* It stops at the first run that makes fewer requests than the one that is to fail. */
static void fail_each_request(const Model *model, unsigned threads, bool spares_first_thread)
{
    for (size_t failing = 1;; failing++) {
        Metering metering = {model, threads, allocator_failing(failing)};
        metering.of_run.spares_first_thread = spares_first_thread;
        meter_run(&metering);
        const Diagnostic *error = first_error(&metering.diagnostics);
        Code code = error ? error->code : CODE_COUNT;
        diagnostics_free(&metering.diagnostics);
        assert_int_equal(metering.is_done, metering.of_run.requests < failing);
        if (metering.is_done) {
            assert_int_equal(metering.spread.threads, threads);
            assert_true(failing > 1);
            return;
        }
        assert_int_equal(code, CODE_OUT_OF_MEMORY);
    }
}

/* Lanes and heaps, timers, formulas, histograms, a star's own memory, a dead end, and warnings. */
static const Model *small_model(void)
{
    return load(CHAIN("in Source interval='exponential(10ms)' size='uniform(1B, 9B)'",
                      "way Delay time='exponential(1s)'",
                      "desk station service='[gold: 1ms, default: 9ms]' discipline='sjf'",
                      "back Delay time='job.size / (1B/s)'", "done Sink"));
}

TEST(a_run_takes_all_its_memory_from_its_allocator_and_gives_it_back)
{
    Metering whole = {small_model(), 1, allocator_failing(0)};
    meter_run(&whole);
    assert_true(whole.is_done && whole.of_run.requests > 10);
    assert_int_equal(whole.diagnostics.list.count, 2);
    diagnostics_free(&whole.diagnostics);

    Metering partitioned = {load(ring_of_ports, .stop = "2s"), 2, allocator_failing(0)};
    meter_run(&partitioned);
    assert_true(partitioned.is_done && partitioned.spread.threads == 2 && partitioned.of_run.pages > 0);
}

TEST(each_failed_allocation_of_a_small_run_is_a_clean_error)
{
    fail_each_request(small_model(), 1, false);
}

TEST(each_failed_allocation_of_a_partitioned_run_is_a_clean_error)
{
    fail_each_request(load(ring_of_ports, .stop = "1s"), 2, false);
}

TEST(a_failed_allocation_on_another_thread_is_a_clean_error)
{
    fail_each_request(load(ring_of_ports, .stop = "4s"), 2, true);
}
