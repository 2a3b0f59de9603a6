/* Results so far: what they hold, and that asking for them changes nothing. */
#include "operations/operation.h"
#include "support/failing.h"
#include "support/requests.h"

#include <math.h>

typedef VECTOR(const json_t *) Interims;

static void release_operation(void *operation)
{
    orr_operation_free(operation);
}

/* Asks after every step. The answer must be that of a request that nobody watches. */
static Interims watch(const char *sketch, const json_t **result)
{
    OrrOperation *operation = orr_operation_begin(request_text(sketch), 0);
    at_test_end(release_operation, operation);
    Interims interims = {0};
    do {
        char *text = orr_operation_interim(operation);
        if (text)
            PUSH(test_arena(), interims, take_answer(text));
    } while (orr_operation_advance(operation, 0) != ORR_OPERATION_DONE);
    assert_null(orr_operation_interim(operation));
    const json_t *answer = take_answer(orr_operation_answer(operation));
    assert_true(json_equal(answer, answer_to(0, sketch)));
    *result = member(answer, "result");
    return interims;
}

static const char *of_the_queue(const char *command, const char *options)
{
    return format("{`command`: `%s`, `arguments`: [`m`], `files`: {`m`: MODEL}, `options`: {%s}}", command, options);
}

TEST(a_run_shows_its_values_from_the_first_batch_and_intervals_from_half_way)
{
    const json_t *result = NULL;
    Interims interims = watch(
        of_the_queue("run", "`stop`: 65000, `warmup`: 1000, `every`: 8000, `histogram`: `done.latency`"), &result);
    assert_true(interims.count >= 64);
    assert_exactly(number(interims.items[0], "run/stop"), 2000);
    for (size_t i = 0; i < interims.count; i++) {
        const json_t *interim = interims.items[i];
        double measured = number(interim, "run/stop") - 1000, jobs = 0;
        assert_true(json_is_true(member(interim, "run/partial")));
        /* The busy share of M/M/1 at a load of 1/2 has a variance of 1 / time. */
        assert_within(number(interim, "metrics/desk.utilization/value"), 0.5, 4 / sqrt(measured));
        assert_true(isnan(number(interim, "metrics/desk.utilization/ci95")) == (measured < 32000));
        const json_t *counts = member(interim, "histograms/done.latency/count");
        for (size_t k = 0; k < json_array_size(counts); k++)
            jobs += json_number_value(json_array_get(counts, k));
        assert_exactly(jobs, number(interim, "metrics/done.count/value"));
    }
}

TEST(a_run_so_far_has_the_values_of_one_that_stops_there)
{
    const json_t *result = NULL;
    const json_t *interim = watch(of_the_queue("run", "`stop`: 6500, `warmup`: 100"), &result).items[20];
    const json_t *shorter =
        answer_to(0, of_the_queue("run", format("`stop`: %g, `warmup`: 100", number(interim, "run/stop"))));
    assert_string_equal(string(interim, "run/fingerprint"), string(shorter, "result/run/fingerprint"));
    static const char *const metrics[] = {"desk.wait", "desk.utilization", "done.count"};
    for (size_t i = 0; i < COUNT_OF(metrics); i++)
        assert_near(number(interim, format("metrics/%s/value", metrics[i])),
                    number(shorter, format("result/metrics/%s/value", metrics[i])), 1e-9);
}

TEST(replications_so_far_are_a_study_of_so_many)
{
    const json_t *result = NULL;
    Interims interims = watch(of_the_queue("run", "`stop`: 2000, `replications`: 5, `jobs`: 1"), &result);
    assert_true(number(interims.items[0], "run/stop") < 2000); /* the first, on its way */
    const json_t *of_three = answer_to(0, of_the_queue("run", "`stop`: 2000, `replications`: 3"));
    size_t compared = 0;
    for (size_t i = 0; i < interims.count; i++)
        if (number(interims.items[i], "run/replications") == 3 && ++compared)
            assert_true(json_equal(member(interims.items[i], "metrics"), member(of_three, "result/metrics")));
    assert_true(compared > 0);
}

TEST(threads_may_go_on_while_results_are_asked_for)
{
    const json_t *result = NULL;
    watch(of_the_queue("run", "`stop`: 20000, `precision`: `2%`, `watch`: `desk.wait`, `jobs`: 2"), &result);
    watch(of_the_queue("sweep", "`stop`: 20000, `vary`: `load=0.1:0.7:0.1`, `jobs`: 2"), &result);
}

TEST(a_sweep_shows_the_points_that_are_done)
{
    const json_t *result = NULL;
    Interims interims = watch(of_the_queue("sweep", "`stop`: 2000, `vary`: `load=0.2,0.4,0.6`, `jobs`: 1"), &result);
    const json_t *last = interims.items[interims.count - 1];
    assert_int_equal(json_array_size(member(interims.items[0], "points")), 1);
    assert_int_equal(json_array_size(member(last, "points")), 2);
    assert_true(json_is_true(member(last, "partial")));
    assert_true(json_equal(member(last, "points/1"), member(result, "points/1")));
}

/* Its stars change as they settle, so one reading more would show. */
TEST(watching_a_network_changes_nothing)
{
    const json_t *result = NULL;
    const char *sketch =
        format("{`command`: `run`, `arguments`: [`%s`], `options`: {`threads`: 1, `stop`: 20, `warmup`: 2}}",
               source_path("universes/small_network.xml"));
    assert_true(watch(sketch, &result).count > 0);
}

TEST(other_commands_and_failures_show_nothing)
{
    const json_t *result = NULL;
    assert_int_equal(watch(of_the_queue("check", ""), &result).count, 0);
    assert_int_equal(watch(of_the_queue("run", "`method`: `analytic`"), &result).count, 0);
    assert_null(orr_operation_interim(NULL));
}

TEST(memory_that_runs_out_for_results_so_far_spares_the_operation)
{
    const char *sketch = of_the_queue("run", "`stop`: 2000"), *request = request_text(sketch);
    FailingAllocator allocator = allocator_failing(0);
    Host host = {&allocator.allocator, &native_files, &native_machine};
    OrrOperation *operation = operation_of_request(&host, request, strlen(request), 0);
    size_t refusals = 0;
    assert_null(orr_operation_interim(operation));
    for (size_t step = 0; orr_operation_advance(operation, 0) != ORR_OPERATION_DONE; step++) {
        char *text = NULL;
        for (size_t allocation = 1; step == 50 && !text; allocation++) {
            allocator.failing = allocator.requests + allocation;
            refusals += !(text = orr_operation_interim(operation));
        }
        allocator.failing = 0;
        orr_answer_free(text);
    }
    assert_true(refusals > 2);
    assert_true(json_equal(take_answer(orr_operation_answer(operation)), answer_to(0, sketch)));
    orr_operation_free(operation);
    assert_int_equal(allocator.held, 0);
}
