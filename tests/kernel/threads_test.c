/* Cutting a run into regions changes nothing but the time that it takes. */
#include "kernel/actors.h"
#include "kernel/parallel/partition.h"

#include <orrery/star.h>

TEST(results_are_the_same_on_any_number_of_threads)
{
    for (int as_drawn = 0; as_drawn < 2; as_drawn++) {
        const Results *one =
            simulate(ring_of_ports, .stop = "40s", .warmup = "5s", .as_drawn = as_drawn, .study.run.threads = 1);
        assert_true(metric(one, "port[0].loss") > 0.01);
        for (unsigned threads = 2; threads < 8; threads += 5) {
            const Results *many = simulate(ring_of_ports, .stop = "40s", .warmup = "5s", .as_drawn = as_drawn,
                                           .study.run.threads = threads);
            assert_true(many->spread.regions > 1);
            assert_between(many->spread.parallelism, 1.2, (double)many->spread.regions);
            assert_same_results(one, many);
        }
    }
}

TEST(a_lossy_backbone_is_the_same_on_two_threads)
{
    succeed("cd '%s' && orrery generate links.csv --matrix matrix.csv --set buffer=30 -o \"$OLDPWD\"",
            source_path("config/bwin"));
    const Results *one = simulate("network.xml", .stop = "1.5s", .warmup = "0.5s", .study.run.threads = 1);
    const Results *two = simulate("network.xml", .stop = "1.5s", .warmup = "0.5s", .study.run.threads = 2);
    assert_true(metric(one, "link[US:K].loss") > 0 && two->spread.regions > 1);
    assert_same_results(one, two);
}

TEST(particles_that_cross_one_way_are_used_again)
{
    const char *model =
        CHAIN("in Source interval='10us'", "wire Delay time='10ms'", "desk station service='1us'", "done Sink");
    const Results *results = simulate(model, .study.run = {.threads = 2, .particle_limit = 100000});
    assert_int_equal(results->spread.regions, 2);
    assert_exactly(metric(results, "done.count"), 1000000 - 1001);
}

/* In one stretch, where a study would stop for each batch. Gives the seconds reached. */
static double run_in_regions(const Model *model, RunOptions options, double seconds)
{
    const Graph *graph = &model->graph;
    options.threads = 2;
    Run *run = run_create(graph, &options, test_diagnostics());
    bool has_run = run_until(run, (OrrTime)(seconds * graph->ticks_per_second));
    double reached = (double)run_time(run) / graph->ticks_per_second;
    size_t regions = run_spread(run).regions;
    run_destroy(run);
    assert_true(has_run && regions > 1);
    return reached;
}

TEST(a_source_that_nothing_can_affect_does_not_run_far_ahead)
{
    const Model *model = load(CHAIN("in Source interval='10us'", "wire Delay time='100us'", "a station service='1us'",
                                    "b station service='1us'", "c station service='1us'", "done Sink"));
    assert_exactly(run_in_regions(model, (RunOptions){.particle_limit = 20000}, 2), 2);
}

static atomic_bool interrupt;

static void raise_interrupt(void *star, OrrParticle *particle)
{
    interrupt = true;
    orr_release(star, particle);
}

static const OrrStarClass interrupter = {"Interrupter", .inputs = ORR_INPUTS({"in", raise_interrupt})};

static void register_interrupter(OrrRegistry *registry)
{
    orr_register_star(registry, &interrupter);
}

TEST(an_interrupt_is_heard_where_no_wire_joins_the_regions)
{
    const Model *model =
        load("<for var='i' from='0' to='1'><star name='in[{i}]' class='Source' interval='1ms'/>"
             "<star name='wire[{i}]' class='Delay' time='1us'/><star name='done[{i}]' class='Sink'/>"
             "<connect from='in[i]' to='wire[i]'/><connect from='wire[i]' to='done[i]'/></for>"
             "<star name='alarm' class='Source' interval='100s'/><star name='user' class='Interrupter'/>"
             "<connect from='alarm' to='user'/>",
             .stop = "10000s", .register_more = register_interrupter);
    assert_between(run_in_regions(model, (RunOptions){.interrupt = &interrupt}, 10000), 100, 2000);
}

TEST(ties_between_the_stars_of_a_galaxy_with_a_twin_fall_alike_when_cut)
{
    const char *model = format(
        "<galaxy name='echo'><input name='in'/><output name='out'/><alternative method='simulation' class='Delay'/>"
        "<star name='a' class='Delay' time='10ms'/><star name='b' class='Delay' time='10ms'/>"
        "<connect from='in' to='a'/><connect from='a' to='b'/><connect from='a' to='out'/>"
        "<connect from='b' to='out'/></galaxy>%s",
        CHAIN("in Source interval='100us'", "wire Delay time='10ms'", "both echo", "desk station service='10us'",
              "done Sink"));
    const Results *one = simulate(model, .stop = "2s", .as_drawn = true, .study.run.threads = 1);
    const Results *three = simulate(model, .stop = "2s", .as_drawn = true, .study.run.threads = 3);
    assert_true(three->spread.regions > 1);
    assert_same_results(one, three);
}

TEST(a_failure_on_any_thread_ends_the_run)
{
    const char *model = CHAIN("in Source interval='10us'", "wire Delay time='10ms'", "heap Queue", "done Sink");
    assert_contains(refusal(model, .study.run = {.threads = 2, .particle_limit = 500000}), "'heap'");
    model = CHAIN("in Source interval='10us'", "wire Delay time='10ms'", "odd Delay time='normal(4.4ms, 1ms)'",
                  "done Sink");
    assert_contains(refusal(model, .stop = "100s", .study.run.threads = 2), "odd");
}

TEST(a_model_that_cannot_be_cut_says_why)
{
    simulate(CHAIN("in Source interval='1s'", "desk station service='exponential(0.5s)'", "done Sink"),
             .study.run.threads = 2);
    assert_contains(take_messages(), "one thread: no wire has a known least delay");
}

TEST(the_partition_gives_up_short_wires_for_lookahead_while_it_can_balance)
{
    /* Two pairs, each joined by a short wire, with a long one between them. */
    const double loads[] = {1, 1, 1, 1};
    PartitionEdge edges[] = {{0, 1, 10}, {1, 2, 5000}, {2, 3, 10}};
    Partition partition = choose_partition(&(PartitionProblem){4, loads, edges, 3, 2}, test_arena());
    assert_int_equal(partition.region_count, 2);
    assert_int_equal(partition.lookahead, 5000);
    assert_true(partition.region_of[0] == partition.region_of[1] && partition.region_of[2] == partition.region_of[3]);
}
