#include "study/rare.h"
#include "study/rare_estimate.h"
#include "support/program.h"
#include "support/simulate.h"

static double mm1k_loss(double load, int places)
{
    return (1 - load) * pow(load, places) / (1 - pow(load, places + 1));
}

static const Results *split(Trial trial)
{
    trial.as_drawn = true;
    trial.stop = trial.stop ? trial.stop : "2e4s";
    trial.study.precision = trial.study.precision > 0 ? trial.study.precision : 0.3;
    Scheduler *scheduler = ARENA_NEW(test_arena(), Scheduler, 1);
    *scheduler = (Scheduler){test_arena(), ARENA_NEW(test_arena(), Progress, 1)};
    Results *results = NULL;
    rare_study_schedule(scheduler, trial_load(&trial), &trial.study, test_arena(), test_diagnostics(), &results);
    assert_true(scheduler_finish(scheduler, test_diagnostics()));
    return results;
}

/* Two half-widths are about four standard errors. */
static void assert_estimates(const Results *results, const char *path, double exact)
{
    assert_non_null(results);
    assert_between(metric_ci95(results, path), 0, 0.4 * exact);
    assert_within(metric(results, path), exact, 2 * metric_ci95(results, path));
}

/* ---- Estimates ---- */

/* At this load a loss mostly comes of one long service, which was drawn before the queue grew. */
TEST(a_loss_of_one_in_a_billion_is_found_and_other_metrics_are_an_ordinary_runs)
{
    Trial trial = {QUEUE_MODEL "<metric name='cost' value='1e9 * desk.loss'/>", "2e4s",
                   .set = {"load=0.1", "buffer=8"}};
    const Results *ordinary = trial_simulate(&trial);
    trial.study.rare = "desk.loss";
    const Results *results = split(trial);
    assert_estimates(results, "desk.loss", mm1k_loss(0.1, 9));
    assert_near(metric(results, "desk.wait"), metric(ordinary, "desk.wait"), 1e-9);
    assert_true(isnan(metric(results, "cost")));
    assert_string_equal(take_messages(), "");
}

TEST(a_derived_metric_of_a_port_is_estimated_alike_by_any_number_of_threads)
{
    Trial trial = {format("%s<metric name='missing' value='line.queue.lost / in.count'/>",
                          CHAIN("in Source interval='exponential(4s)' size='1000B'",
                                "line routerPort rate='8kbit/s' buffer='5'", "done Sink")),
                   .study = {.jobs = 1, .rare = "missing"}};
    const Results *alone = split(trial);
    const Results *theory =
        simulate(QUEUE_MODEL, .set = {"load=0.25", "buffer=5", "desk.service=1s"}, .method = ORR_ANALYTIC);
    assert_estimates(alone, "missing", metric(theory, "desk.loss"));
    trial.study.jobs = 3;
    assert_same_results(alone, split(trial));
}

/* Three disks fail once in 50 s each, and one is repaired in 1 s: a birth and death process. */
TEST(a_machines_rare_state_is_reached_by_its_variable)
{
    const char *model =
        "<machine name='disks' start='up'><var name='failed' value='0'/>"
        "<state name='up'><on after='exponential(50s / (3 - failed))' set='[failed: failed + 1]' goto='check'/>"
        "<on after='failed > 0 ? exponential(1s) : inf' set='[failed: failed - 1]' goto='up'/></state>"
        "<state name='check'><on after='0s' if='failed == 3' goto='down'/><on after='0s' if='failed != 3' goto='up'/>"
        "</state><state name='down'><on after='exponential(1s)' set='[failed: 2]' goto='up'/></state></machine>"
        "<star name='raid' class='disks'/>";
    assert_estimates(split((Trial){model, "1e5s", .study.rare = "raid.share[down]"}), "raid.share[down]",
                     48e-6 / (1 + 6e-2 + 24e-4 + 48e-6));
}

/* Small trials, on thresholds that nobody would choose. A share of 95% falls below 52 of 60 one time in 350. */
TEST(intervals_cover_the_loss_whatever_the_thresholds)
{
    const Model *model = load(QUEUE_MODEL, "3000s", "20s", .set = {"load=0.4", "buffer=7"}, .as_drawn = true);
    RareEvent event;
    assert_true(rare_event_open(&event, model, "desk.loss", test_arena(), test_diagnostics()) &&
                rare_event_set_level(&event, "desk.in_system"));
    event.cases[0] = CASES_IN_AMOUNT;
    Threshold thresholds[] = {{3, 2, 3}, {3.5, 3.5, 2}, {4, 3.5, 1}, {6, 4, 5}};
    SplittingPlan plan = {&event, model->warmup, {thresholds, COUNT_OF(thresholds)}, 1, 100, 300, UINT64_MAX};
    const double *values = undefined_values(test_arena(), catalog_slot_count(event.catalog));
    int covered = 0;
    double width = 0;
    for (uint64_t study = 0; study < 60; study++) {
        SCRATCH_ARENA(arena);
        YieldPool pool = yield_pool_create(&plan, &arena);
        while (pool.trials < 12) {
            Scheduler scheduler = {&arena, &(Progress){0}};
            SplittingTrial trial = {&scheduler, &plan, 12 * study + pool.trials, &arena, test_diagnostics()};
            splitting_schedule(&trial);
            assert_true(scheduler_finish(&scheduler, test_diagnostics()) && trial.has_ended);
            yield_pool_add(&pool, &trial.yield);
        }
        RareEstimate estimate = yield_pool_estimate(&pool, values);
        covered += fabs(estimate.value - mm1k_loss(0.4, 8)) <= estimate.ci95;
        width += estimate.ci95 / mm1k_loss(0.4, 8) / 60;
    }
    assert_between(covered, 52, 60);
    assert_between(width, 0, 0.8);
}

/* By Burke's theorem the second station is M/M/1/K, but it fills mostly after the first has. */
TEST(on_a_tandem_the_poor_level_gives_an_honest_interval_or_none)
{
    const char *model = CHAIN("in Source interval='exponential(1s)'", "first station service='exponential(0.3s)'",
                              "desk station service='exponential(0.2s)' buffer='11'", "done Sink");
    const Results *results =
        split((Trial){model, .study = {.most_replications = 8, .rare = "desk.loss", .level = "desk.in_system"}});
    if (!isnan(metric_ci95(results, "desk.loss"))) {
        assert_within(metric(results, "desk.loss"), mm1k_loss(0.2, 12), 2 * metric_ci95(results, "desk.loss"));
        return;
    }
    assert_true(results->imprecise);
    assert_contains(take_messages(), " * first.in_system'");
}

/* Scores of tail index 1 have no variance, and exponential ones have all moments. */
TEST(scores_with_a_heavy_tail_are_told_from_those_with_a_light_one)
{
    RareEvent event;
    assert_true(rare_event_open(&event, load(QUEUE_MODEL), "desk.loss", test_arena(), test_diagnostics()));
    const double *values = undefined_values(test_arena(), catalog_slot_count(event.catalog));
    for (int is_heavy = 0; is_heavy <= 1; is_heavy++) {
        YieldPool pool = yield_pool_create(&(SplittingPlan){&event, .roots = 1, .slices = 10000}, test_arena());
        Yield yield = {.sums = &(MetricSums){1, 1}};
        for (int i = 1; i <= 1000; i++)
            PUSH(test_arena(), yield.scores, is_heavy ? 1001.0 / i : log(1001.0 / i));
        yield_pool_add(&pool, &yield);
        assert_int_equal(yield_pool_estimate(&pool, values).is_skewed, is_heavy);
    }
}

/* ---- When it does not help ---- */

TEST(a_common_loss_is_estimated_with_a_word_that_splitting_is_not_needed)
{
    assert_estimates(split((Trial){QUEUE_MODEL, .set = {"buffer=2"}, .study.rare = "desk.loss"}), "desk.loss",
                     mm1k_loss(0.5, 3));
    assert_contains(take_messages(), "ordinary runs see enough of desk.loss");
}

TEST(a_port_that_corrupts_packets_is_refused_as_no_level_leads_to_that)
{
    const char *model =
        CHAIN("in Source interval='1s'", "line routerPort rate='1Mbit/s' error_rate='1e-9'", "done Sink");
    assert_null(split((Trial){model, .study.rare = "line.loss"}));
    assert_contains(take_messages(), "set its error_rate to 0");
}

/* ---- Plug-ins ---- */

typedef struct {
    OrrOutput out;
} Hoarder;

static void number_job(void *star, OrrParticle *particle)
{
    static uint64_t seen;
    particle->size = (double)++seen;
    orr_send(&((Hoarder *)star)->out, particle);
}

static void free_nothing(void *star)
{
    (void)star;
}

static const OrrStarClass hoarder_star = {
    .name = "Hoarder",
    .doc = "Numbers jobs by a static variable.",
    .size = sizeof(Hoarder),
    .inputs = ORR_INPUTS({"in", number_job, .doc = "Jobs"}),
    .outputs = ORR_OUTPUTS({"out", ORR_FIELD(Hoarder, out), .doc = "The same"}),
};

static void register_hoarders(OrrRegistry *registry)
{
    OrrStarClass tidy = hoarder_star;
    tidy.name = "TidyHoarder";
    tidy.finish = free_nothing;
    orr_register_star(registry, &hoarder_star);
    orr_register_star(registry, &tidy);
}

TEST(a_plugin_with_state_outside_the_engines_memory_is_refused)
{
    static const char *const cases[][2] = {{"it Hoarder", "did not repeat itself"}, {"it TidyHoarder", "`finish`"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *model = CHAIN("in Source interval='2s'", cases[i][0], "desk station service='1s'", "done Sink");
        assert_null(split((Trial){model, .register_more = register_hoarders, .study.rare = "desk.loss"}));
        assert_contains(take_messages(), cases[i][1]);
    }
}

/* ---- Commands ---- */

TEST(mistakes_are_named)
{
    assert_contains(complaint(1, "run m.xml --rare desk.los"), "did you mean 'desk.loss'");
    assert_contains(complaint(1, "run m.xml --rare desk.wait_p99"), "desk.wait_p99 is none of these");
    assert_contains(complaint(1, "run m.xml --rare in.count"), "give --level");
    assert_contains(complaint(1, "run m.xml --rare desk.loss --level desk.wait"), "no value at an instant");
    assert_contains(complaint(1, "run m.xml --rare desk.loss --level 'desk.in_system > 3'"), "a level is one number");
    assert_contains(complaint(2, "run m.xml --level desk.in_system"), "--level needs --rare");
    assert_contains(complaint(2, "run m.xml --rare desk.loss --every 10s"), "none for --every");
    assert_contains(complaint(2, "run m.xml --rare desk.loss --method analytic"), "is for simulation");
}

/* With 4 and 5 places to wait, the losses are 9.0e-6 and 9.0e-7. */
TEST(a_buffer_is_sized_for_a_loss_that_ordinary_runs_cannot_see)
{
    const json_t *sizing =
        ask("size m.xml --set load=0.1 --vary buffer=4:6 --goal 'desk.loss <= 3e-6' --rare desk.loss --stop 1e5s");
    assert_exactly(number(sizing, "answer/buffer"), 5);
}
