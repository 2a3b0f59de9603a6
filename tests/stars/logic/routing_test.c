/* Branch, Switch, RoundRobin, ShortestQueue and Gate. */
#include "support/simulate.h"

static const char *to_sinks(const char *source, const char *router, int count)
{
    return format("%s<star name='done' class='Sink' count='%d'/><connect from='split.out[*]' to='done[*]'/>",
                  CHAIN(format("jobs Source %s", source), format("split %s", router)), count);
}

TEST(a_branch_follows_its_weights)
{
    const Results *results = simulate(to_sinks("interval='0.1ms'", "Branch weights='[0, 1, 0, 3, 0]'", 5));
    assert_within(metric(results, "done[1].count"), 25000, 4 * sqrt(1e5 * 0.25 * 0.75));
    assert_exactly(metric(results, "done[1].count") + metric(results, "done[3].count"), 100000);
}

TEST(weights_must_match_the_outputs_and_not_sum_to_zero)
{
    assert_contains(refusal(to_sinks("interval='1s'", "Branch weights='[0, 0]'", 2)), "'weights' sum to zero");
    assert_contains(refusal(to_sinks("interval='1s'", "Branch weights='[1, -1]'", 2)), "'weights'");
    assert_contains(refusal(to_sinks("interval='1s'", "Branch weights='[1, 2, 3]'", 2)), "2 outputs");
}

TEST(round_robin_takes_turns)
{
    const Results *results = simulate(to_sinks("interval='1s'", "RoundRobin", 3));
    assert_exactly(metric(results, "done[0].count"), 4);
    assert_exactly(metric(results, "done[2].count"), 3);
}

TEST(a_switch_goes_by_number)
{
    assert_exactly(
        metric(simulate(to_sinks("interval='1s' priority='2'", "Switch key='priority'", 3)), "done[2].count"), 10);
    assert_exactly(
        metric(simulate(to_sinks("interval='1s' job_class='2'", "Switch key='job_class'", 3)), "done[2].count"), 10);
    assert_exactly(metric(simulate(to_sinks("interval='1s'", "Switch key='job_class'", 3)), "done[0].count"), 10);
}

TEST(a_particle_with_no_output_is_an_error_unless_other_is_wired)
{
    const char *model = to_sinks("interval='1s' priority='-1'", "Switch key='priority'", 2);
    assert_contains(refusal(model), "no output for priority -1");
    const char *rest = "<star name='rest' class='Sink'/><connect from='split.other' to='rest'/>";
    assert_exactly(metric(simulate(format("%s%s", model, rest)), "rest.count"), 10);
}

TEST(a_switch_goes_by_name)
{
    const Results *results = simulate(source_path("universes/shuttle.xml"), .stop = "1d");
    assert_true(metric(results, "office.count") > 0);
    assert_exactly(metric(results, "office.count[staff]"), metric(results, "office.count"));
    assert_exactly(metric(results, "lobby.count[guest]"), metric(results, "lobby.count"));
}

static const char *balanced(const char *source, const char *options, int servers, const char *service)
{
    return format("%s<star name='desk' class='station' count='%d' service='%s'/><star name='done' class='Sink'/>"
                  "<connect from='split.out[*]' to='desk[*]'/><connect from='desk[*]' to='split.done[*]'/>"
                  "<connect from='desk[*]' to='done'/>",
                  CHAIN(format("jobs Source %s", source), format("split ShortestQueue %s", options)), servers, service);
}

TEST(the_shortest_queue_sees_a_simultaneous_departure)
{
    /* Each job takes two intervals, so two desks suffice. */
    const Results *results = simulate(balanced("interval='1s'", "ties='first'", 3, "2s"));
    assert_exactly(metric(results, "desk[2].utilization"), 0);
    assert_exactly(metric(results, "done.latency_max"), 2);
}

TEST(among_many_idle_queues_the_first_or_any_is_taken)
{
    const Results *results = simulate(balanced("interval='1s'", "ties='first'", 37, "2s"));
    assert_exactly(metric(results, "desk[2].utilization"), 0);
    assert_exactly(metric(results, "done.latency_max"), 2);
    results = simulate(balanced("interval='1s'", "", 37, "2s"), .stop = "37000s");
    assert_exactly(metric(results, "done.latency_max"), 2);
    for (int desk = 0; desk < 37; desk++)
        assert_within(metric(results, format("desk[%d].done", desk)), 1000, 4 * sqrt(1000));
}

TEST(least_work_among_many_queues_equals_one_shared_line)
{
    const Results *results =
        simulate(source_path("universes/least_work.xml"), .stop = "500s", .set = {"n=21", "load=0.95"});
    assert_true(metric(results, "shared.wait") > 0.1);
    assert_near(metric(results, "work_done.latency"), metric(results, "shared_done.latency"), 1e-9);
}

TEST(two_random_choices_give_mitzenmachers_sojourn)
{
    /* With many servers at load r it is the sum of r^(2^k - 2). 200 servers are 0.3% above that limit. */
    double sojourn = 0;
    for (int k = 1; k < 8; k++)
        sojourn += pow(0.7, pow(2, k) - 2);
    const char *model = balanced("interval='exponential(1s / 140)'", "sample='2'", 200, "exponential(1s)");
    assert_near(metric(simulate(model, .stop = "2000s", .warmup = "50s"), "done.latency"), sojourn, 0.02);
}

TEST(cars_wait_for_the_rest_of_a_red_light)
{
    const char *model = source_path("universes/traffic_light.xml");
    const Results *results = simulate(model);
    assert_near(metric(results, "light.open_share"), 1.0 / 3, 1e-9);
    assert_within(metric(results, "light.wait"), 40.0 * 40 / 2 / 60, 4 * 13.4 / sqrt(86400));
    /* One car a second: 40 find it red, and 10 of them may wait. */
    results = simulate(model, .stop = "599s", .set = {"light.capacity=10", "cars.interval=1s", "cars.start=0s"});
    assert_near(metric(results, "light.loss"), 0.5, 1e-12);
}

static const char *two_classes_to_sinks(const char *router)
{
    return format("%s<star name='more' class='Source' interval='1s' job_class='B'/><connect from='more' to='split'/>",
                  to_sinks("interval='1s' job_class='A'", router, 2));
}

TEST(a_branch_has_weights_for_each_class)
{
    const Results *results =
        simulate(two_classes_to_sinks("Branch weights='[A: [1, 0], default: [1, 3]]'"), .stop = "1e4s");
    assert_exactly(metric(results, "done[0].count[A]"), 10000);
    assert_within(metric(results, "done[0].count[B]"), 2500, 4 * sqrt(1e4 * 0.25 * 0.75));
}

TEST(a_class_without_weights_is_foreseen_and_ends_the_run)
{
    const char *messages = refusal(two_classes_to_sinks("Branch weights='[A: [1, 0]]'"));
    assert_contains(messages, "jobs of class B can come");
    assert_contains(messages, "a job of class B came");
}

TEST(weights_of_any_other_shape_are_refused)
{
    const char *const shapes[] = {"[[1, 2], [3, 4]]", "[1, [2]]", "[A: [x: 1, y: 2]]", "[A: [1, [2]]]",
                                  "[A: 1, B: [1, 2]]"};
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        assert_contains(refusal(two_classes_to_sinks(format("Branch weights='%s'", shapes[i]))), "must list a number");
    assert_contains(refusal(two_classes_to_sinks("RoundRobin weights='[A: [1], B: [1, 1]]'")), "1 'weights' for A");
}

TEST(weighted_turns_never_stray_a_whole_turn_from_their_shares)
{
    const double weights[] = {5, 0, 1, 2.5};
    for (int jobs = 1; jobs <= 20; jobs++) {
        const Results *results =
            simulate(to_sinks("interval='1s'", "RoundRobin weights='[5, 0, 1, 2.5]'", 4), .stop = format("%ds", jobs));
        for (size_t i = 0; i < COUNT_OF(weights); i++)
            assert_within(metric(results, format("done[%zu].count", i)), jobs * weights[i] / 8.5, 0.99);
    }
}

TEST(each_class_takes_its_own_turns)
{
    const Results *results = simulate(two_classes_to_sinks("RoundRobin weights='[A: [4, 1], default: [1, 1]]'"));
    assert_exactly(metric(results, "done[0].count[A]"), 8);
    assert_exactly(metric(results, "done[0].count[B]"), 5);
}

static const char *switched(const char *job_class, const char *matrix)
{
    return CHAIN(format("jobs Source interval='1s' job_class='%s'", job_class),
                 format("change ClassSwitch matrix='%s'", matrix), "done Sink");
}

TEST(a_class_switch_follows_the_row_of_each_class)
{
    const Results *results = simulate(switched("A", "[A: [C: 0.3, A: 0.7, B: 0]]"), .stop = "1e4s");
    assert_within(metric(results, "done.count[C]"), 3000, 4 * sqrt(1e4 * 0.3 * 0.7));
    assert_exactly(metric(results, "done.count[B]"), 0);
    assert_exactly(metric(simulate(switched("D", "[A: [B: 1]]")), "done.count[D]"), 10);
    assert_exactly(metric(simulate(switched("D", "[A: [A: 1], default: [B: 1]]")), "done.count[B]"), 10);
    assert_exactly(metric(simulate(switched("0", "[0: [B: 1]]")), "done.count[B]"), 10);
}

TEST(a_class_switch_with_no_row_for_any_job_draws_a_warning)
{
    simulate(switched("A", "[A: [A: 1], B: [A: 1]]"));
    assert_lacks(take_messages(), "changed no job");
    simulate(switched("A", "[a: [B: 1]]"));
    assert_contains(take_messages(), "has no row for the class that came: A");
}

TEST(a_class_switch_needs_rows_of_chances_that_sum_to_one)
{
    assert_contains(refusal(switched("A", "[A: [B: 0.3]]")), "sum to 0.3, not 1");
    const char *const shapes[] = {"1", "[[1]]", "[A: 1]", "[A: [1]]", "[A: [default: 1]]", "[A: [B: [1]]]"};
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        assert_contains(refusal(switched("A", shapes[i])), "must give each class the chances");
}

TEST(the_audit_follows_classes_as_they_change_and_part)
{
    const char *model = source_path("universes/rework.xml");
    simulate(model, .stop = "1us", .warmup = "0s");
    assert_lacks(take_messages(), "can come");
    simulate(model, .stop = "1us", .warmup = "0s", .set = {"relabel.matrix=[faulty: [repaired: 0.9, scrap: 0.1]]"});
    assert_contains(take_messages(), "jobs of class scrap can come");
}

TEST(a_batch_draws_its_timeout_afresh)
{
    /* Its first job, and a geometric number more, of mean 10 and variance 110. */
    const Results *results =
        simulate(CHAIN("jobs Source interval='exponential(2s)'", "van Batch timeout='exponential(20s)'", "done Sink"),
                 .stop = "1e5s");
    assert_within(metric(results, "van.batch_size"), 11, 4 * sqrt(110 / metric(results, "van.count")));
    assert_near(metric(results, "done.latency_cv"), 1, 4 / sqrt(metric(results, "van.count")));
}
