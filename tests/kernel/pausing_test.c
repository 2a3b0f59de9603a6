/* Neither pausing at deadlines nor a want of threads changes a result. */
#include "kernel/actors.h"
#include "support/hosts.h"

typedef struct {
    const Model *model;
    unsigned threads;
    double slice; /* seconds of wall clock between pauses */

    size_t pauses;
    uint64_t fingerprint, events;
    RunSpread spread;
    size_t reading_count;
    double *readings;
} SlicedRun;

static void destroy(void *run)
{
    run_destroy(run);
}

static void run_in_slices(void *context)
{
    SlicedRun *sliced = context;
    const Graph *graph = &sliced->model->graph;
    OrrTime stop = graph_ticks(graph, graph->measured_seconds);
    Run *run = run_create(graph, &(RunOptions){.threads = sliced->threads}, test_diagnostics());
    at_test_end(destroy, run);
    while (run_toward(run, stop, wall_seconds() + sliced->slice) && run_time(run) < stop)
        sliced->pauses++;
    sliced->fingerprint = run_fingerprint(run);
    sliced->events = run_events(run);
    sliced->spread = run_spread(run);
    sliced->reading_count = run_reading_count(run);
    sliced->readings = ARENA_NEW(test_arena(), double, sliced->reading_count);
    assert_true(run_read(run, sliced->readings));
}

static void assert_as_in_one_go(const SlicedRun *sliced)
{
    SlicedRun plain = {sliced->model, 1, INFINITY};
    run_in_slices(&plain);
    assert_int_equal(plain.pauses, 0);
    assert_int_equal(sliced->fingerprint, plain.fingerprint);
    assert_int_equal(sliced->events, plain.events);
    assert_memory_equal(sliced->readings, plain.readings, plain.reading_count * sizeof(double));
}

TEST(a_whole_run_is_the_same_however_often_it_pauses)
{
    SlicedRun sliced = {load(CHAIN("in Source interval='exponential(1ms)'", "desk station service='exponential(0.9ms)'",
                                   "way Delay time='exponential(5ms)'", "done Sink"),
                             .stop = "100s"),
                        1, 0};
    run_in_slices(&sliced);
    assert_true(sliced.spread.regions == 1 && sliced.pauses > 50);
    assert_as_in_one_go(&sliced);
}

/* A run of 100 s has 5000 windows of 20 ms, and reads the clock at every 16th. */
TEST(a_partitioned_run_is_the_same_however_often_it_pauses)
{
    const Model *model = load(ring_of_ports, .stop = "100s");
    for (unsigned threads = 1; threads <= 2; threads++) {
        SlicedRun sliced = {model, threads, 0};
        run_in_slices(&sliced);
        assert_true(sliced.spread.regions > 1 && sliced.pauses > 200);
        assert_as_in_one_go(&sliced);
    }
}

TEST(a_run_works_alone_where_no_thread_can_start)
{
    SlicedRun alone = {load(ring_of_ports, .stop = "100s"), 2, INFINITY};
    without_threads(run_in_slices, &alone);
    assert_true(alone.spread.regions > 1);
    assert_int_equal(alone.spread.threads, 1);
    assert_as_in_one_go(&alone);
}
