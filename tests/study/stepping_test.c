/* However a study is sliced, and wherever its jobs run, it gives the same results. */
#include "study/models.h"
#include "study/remote_worker.h"
#include "study/sweep.h"
#include "support/hosts.h"
#include "support/simulate.h"

typedef struct {
    Progress progress;
    Scheduler scheduler;
    RemoteWorker worker;
    size_t advances, orders;
} Driver;

static void release_driver(void *object)
{
    Driver *driver = object;
    scheduler_stop(&driver->scheduler);
    remote_worker_free(&driver->worker);
}

static Driver *new_driver(const Model *model, unsigned remote_workers)
{
    Driver *driver = ARENA_NEW(test_arena(), Driver, 1);
    driver->scheduler = (Scheduler){test_arena(), &driver->progress, remote_workers};
    driver->worker.registry = model->options.registry;
    at_test_end(release_driver, driver);
    return driver;
}

static Text carry_out(Driver *driver, Text order)
{
    assert_true(remote_worker_begin(&driver->worker, order.items, order.count));
    const Text *outcome = NULL;
    while (!(outcome = remote_worker_advance(&driver->worker, 0)))
        continue;
    driver->orders++;
    return (Text){test_arena(), arena_copy(test_arena(), outcome->items, outcome->count, 1), outcome->count};
}

/* Takes up to three orders at a time, and brings their outcomes back in reverse, each twice. */
static void exchange(Driver *driver)
{
    Text orders[3] = {{test_arena()}, {test_arena()}, {test_arena()}};
    size_t count = 0;
    while (count < COUNT_OF(orders) && scheduler_take_order(&driver->scheduler, &orders[count]))
        count++;
    while (count--) {
        Text outcome = carry_out(driver, orders[count]);
        assert_true(scheduler_return_outcome(&driver->scheduler, outcome.items, outcome.count));
        assert_true(scheduler_return_outcome(&driver->scheduler, outcome.items, outcome.count));
    }
}

static void take_smallest_steps(void *context)
{
    Driver *driver = context;
    for (; scheduler_advance(&driver->scheduler, 0) != SCHEDULER_DONE; driver->advances++)
        if (driver->scheduler.remote_workers)
            exchange(driver);
}

static Results **begin_study(Driver *driver, const Model *model, StudyOptions options)
{
    Results **results = ARENA_NEW(test_arena(), Results *, 1);
    study_schedule(&driver->scheduler, model, &options, test_arena(), test_diagnostics(), results);
    return results;
}

static void assert_same_answers(const Results *got, const Results *want)
{
    assert_true(got && want);
    assert_same_results(got, want);
    assert_int_equal(got->replications, want->replications);
    assert_int_equal(got->series.count, want->series.count);
    for (size_t i = 0; i < want->series.count; i++)
        assert_memory_equal(got->series.items[i].values, want->series.items[i].values,
                            want->times.count * sizeof(double));
}

TEST(one_run_in_the_smallest_steps_gives_what_it_gives_in_one)
{
    const Model *model = load(QUEUE_MODEL, .stop = "1e6s", .warmup = "auto");
    StudyOptions options = {.instants = {(const double[]){0, 10, 5e5}, 3}};
    Driver *driver = new_driver(model, 0);
    Results **results = begin_study(driver, model, options);
    take_smallest_steps(driver);
    assert_same_answers(*results, study_run(model, &options, test_arena(), test_diagnostics()));
    assert_true(driver->advances > 400); /* the batches of the pilot and the run make fewer than 300 */
    assert_int_equal(driver->progress.planned, 2 * PROGRESS_OF_A_RUN);
    assert_int_equal(driver->progress.done, driver->progress.planned);
}

TEST(replications_that_travel_as_bytes_give_what_threads_give)
{
    const Model *model = load(QUEUE_MODEL, .stop = "500s", .warmup = "auto", .set = {"load=0.6"});
    const char *watch = "desk.wait";
    StudyOptions options = {.precision = 0.05, .watch = {&watch, 1}, .window = 100};
    Driver *driver = new_driver(model, 3);
    Results **results = begin_study(driver, model, options);
    without_threads(take_smallest_steps, driver);
    assert_same_answers(*results, study_run(model, &options, test_arena(), test_diagnostics()));
    assert_true(driver->orders > (*results)->replications / 2);
    assert_int_equal(driver->progress.done, driver->progress.planned);
}

TEST(points_that_travel_as_bytes_bring_their_warnings_back)
{
    const Model *model = load(QUEUE_MODEL, .stop = "4000s");
    AxisValue loads[] = {{"0.3"}, {"0.5"}, {"2"}};
    SweepOptions options = {model->options, .axes = {&(Axis){"load", "", {loads, 3}}, 1}};
    Sweep *here = NULL, *there = NULL;
    Driver *alone = new_driver(model, 0), *shared = new_driver(model, 3);
    sweep_schedule(&alone->scheduler, &options, test_arena(), NULL, &here);
    sweep_schedule(&shared->scheduler, &options, test_arena(), test_diagnostics(), &there);
    take_smallest_steps(alone);
    without_threads(take_smallest_steps, shared);
    assert_int_equal(shared->orders, 2);
    for (size_t i = 0; i < 3; i++)
        assert_int_equal(there->points[i].fingerprint, here->points[i].fingerprint);
    size_t growing = 0;
    for (size_t i = 0; i < test_diagnostics()->list.count; i++)
        growing += test_diagnostics()->list.items[i].code == CODE_NEVER_SETTLES;
    assert_int_equal(growing, 1);
    assert_contains(take_messages(), "with load=2: desk never settles");
}

static Text first_order(Driver *driver)
{
    Text order = {test_arena()};
    while (!scheduler_take_order(&driver->scheduler, &order))
        assert_int_equal(scheduler_advance(&driver->scheduler, 0), SCHEDULER_BUSY);
    return order;
}

static void damage_and_then_deliver(void *context)
{
    Driver *driver = context;
    Text order = first_order(driver), outcome = carry_out(driver, order);
    assert_false(remote_worker_begin(&driver->worker, outcome.items, outcome.count));
    assert_false(scheduler_return_outcome(&driver->scheduler, order.items, order.count));
    for (size_t i = 0; i < outcome.count; i += 7) {
        assert_false(scheduler_return_outcome(&driver->scheduler, outcome.items, i));
        outcome.items[i] ^= 1;
        assert_false(scheduler_return_outcome(&driver->scheduler, outcome.items, outcome.count));
        outcome.items[i] ^= 1;
    }
    assert_int_equal(scheduler_advance(&driver->scheduler, INFINITY), SCHEDULER_WAITING);
    assert_true(scheduler_return_outcome(&driver->scheduler, outcome.items, outcome.count));
    assert_int_equal(scheduler_advance(&driver->scheduler, INFINITY), SCHEDULER_DONE);
}

TEST(damaged_bytes_are_refused_and_their_order_is_still_awaited)
{
    const Model *model = load(QUEUE_MODEL);
    Driver *driver = new_driver(model, 1);
    Results **results = begin_study(driver, model, (StudyOptions){.replications = 3});
    without_threads(damage_and_then_deliver, driver);
    assert_int_equal((*results)->replications, 3);
}

static void cancel_with_an_order_out(void *context)
{
    Driver *driver = context;
    first_order(driver);
    assert_int_equal(scheduler_advance(&driver->scheduler, INFINITY), SCHEDULER_WAITING);
    driver->progress.is_cancelled = true;
    assert_int_equal(scheduler_advance(&driver->scheduler, INFINITY), SCHEDULER_DONE);
}

TEST(a_cancelled_study_does_not_wait_for_remote_workers)
{
    const Model *model = load(QUEUE_MODEL);
    Driver *driver = new_driver(model, 1);
    Results **results = begin_study(driver, model, (StudyOptions){.replications = 5});
    without_threads(cancel_with_an_order_out, driver);
    assert_true((*results)->partial && (*results)->replications == 1);
}

static void edit_before_the_order_arrives(void *context)
{
    Driver *driver = context;
    Text order = first_order(driver);
    put_file("m.xml", "<!-- edited -->" QUEUE_UNIVERSE);
    Text outcome = carry_out(driver, order);
    assert_true(scheduler_return_outcome(&driver->scheduler, outcome.items, outcome.count));
    take_smallest_steps(driver);
}

TEST(a_worker_that_sees_another_model_says_so)
{
    const Model *model = load(put_file("m.xml", QUEUE_UNIVERSE));
    Driver *driver = new_driver(model, 1);
    Results **results = begin_study(driver, model, (StudyOptions){.replications = 2});
    without_threads(edit_before_the_order_arrives, driver);
    assert_null(*results);
    assert_contains(take_messages(), "every machine must see the same files");
}

static void cancel_at_the_fifth_second(void *progress, const TraceRecord *record)
{
    if (record->time >= 5000000000000)
        ((Progress *)progress)->is_cancelled = true;
}

TEST(cancelling_gives_the_results_so_far)
{
    const Model *model = load(CHAIN("in Source interval='1s'", "done Sink"), .stop = "1e6s");
    for (uint64_t replications = 1; replications <= 3; replications += 2) {
        Driver *driver = new_driver(model, 0);
        RunOptions run = {.trace = cancel_at_the_fifth_second, .trace_context = &driver->progress};
        Results **results = begin_study(driver, model, (StudyOptions){run, 1, replications});
        assert_true(scheduler_finish(&driver->scheduler, test_diagnostics()));
        assert_true((*results)->partial && (*results)->replications == 1);
        assert_between((*results)->reached, 5, 1e5);
        assert_exactly(metric(*results, "done.count"), floor((*results)->reached));
    }
}

/* The leak checker sees whatever this leaves behind. */
TEST(a_study_can_be_dropped_after_any_step)
{
    const Model *model = load(QUEUE_MODEL, .stop = "1e5s", .warmup = "auto");
    for (int steps = 0; steps < 400; steps += 13) {
        SCRATCH_ARENA(arena);
        Scheduler scheduler = {&arena, &(Progress){0}};
        Results *results = NULL;
        study_schedule(&scheduler, model, &(StudyOptions){.jobs = 2, .replications = 100000}, &arena,
                       test_diagnostics(), &results);
        for (int i = 0; i < steps; i++)
            assert_int_equal(scheduler_advance(&scheduler, 0), SCHEDULER_BUSY);
        scheduler_stop(&scheduler);
        assert_null(results);
    }
}
