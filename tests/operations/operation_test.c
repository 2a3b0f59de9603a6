/* Operations in steps: progress, cancelling, orders, and memory that runs out. */
#include "operations/operation.h"
#include "support/hosts.h"
#include "support/requests.h"

#include <errno.h>
#include <stdlib.h>

static const char endless_run[] = "{`command`: `run`, `arguments`: [`m.xml`], `options`: {`stop`: `1e9s`, %s}}";

static void release_operation(void *operation)
{
    orr_operation_free(operation);
}

static OrrOperation *begin(const char *sketch, unsigned remote_workers)
{
    OrrOperation *operation = orr_operation_begin(request_text(sketch), remote_workers);
    at_test_end(release_operation, operation);
    return operation;
}

TEST(short_steps_give_the_answer_of_one_call)
{
    static const char sketch[] = "{`command`: `sweep`, `arguments`: [`m`], `files`: {`m`: MODEL}, `options`: {`vary`: "
                                 "`load=0.3,0.6`, `jobs`: 1}}";
    OrrOperation *operation = begin(sketch, 0);
    size_t steps = 0;
    for (; orr_operation_advance(operation, 0) == ORR_OPERATION_BUSY; steps++)
        assert_null(orr_operation_answer(operation));
    assert_true(steps > 2);
    assert_exactly(orr_operation_progress(operation), 1);
    assert_int_equal(orr_operation_advance(operation, 0), ORR_OPERATION_DONE);
    assert_true(json_equal(take_answer(orr_operation_answer(operation)), answer_to(0, sketch)));
}

static bool go_on_until_started(void *last_share, double share)
{
    *(double *)last_share = share;
    return share == 0;
}

TEST(a_progress_handler_cancels_and_gets_partial_results_but_no_file)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    double share = 0;
    const json_t *answer =
        take_answer(orr_request(request_text(format(endless_run, "`output`: `r.json`")), go_on_until_started, &share));
    assert_between(share, 1e-9, 0.5);
    assert_exactly(number(answer, "status"), 130);
    assert_true(json_is_true(member(answer, "result/run/partial")));
    assert_near(number(answer, "result/metrics/desk.utilization/value"), 0.5, 0.05);
    assert_string_equal(string(answer, "diagnostics/0/code"), "interrupted");
    assert_string_equal(succeed("ls"), "m.xml\n");
}

TEST(an_operation_that_is_cancelled_before_it_starts_does_nothing)
{
    OrrOperation *operation = begin("{`command`: `new`, `arguments`: [`universe`]}", 0);
    orr_operation_cancel(operation);
    assert_int_equal(orr_operation_advance(operation, 1), ORR_OPERATION_DONE);
    assert_exactly(number(take_answer(orr_operation_answer(operation)), "status"), 130);
    assert_string_equal(succeed("ls"), "");
}

/* Gives the status of one that is cancelled after so many steps, or -1 if it has no more than those. */
static int status_if_cancelled_after(const char *sketch, size_t steps)
{
    OrrOperation *operation = begin(sketch, 0);
    for (size_t i = 0; i < steps; i++)
        if (orr_operation_advance(operation, 0) == ORR_OPERATION_DONE)
            return -1;
    orr_operation_cancel(operation);
    assert_int_equal(orr_operation_advance(operation, INFINITY), ORR_OPERATION_DONE);
    return (int)number(take_answer(orr_operation_answer(operation)), "status");
}

TEST(cancelling_after_any_step_ends_in_an_interruption_or_the_whole_answer)
{
    static const char *const commands[] = {
        "`compare`, `options`: {", "`report`, `options`: {`output`: `r.html`, ",
        "`sweep`, `options`: {`vary`: `load=0.2,0.4`, ",
        "`size`, `options`: {`vary`: `buffer=0:3`, `goal`: `desk.loss <= 20%`, `method`: `analytic`, "};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const char *sketch =
            format("{`arguments`: [`m`], `files`: {`m`: MODEL}, `command`: %s`stop`: 200, `jobs`: 1}}", commands[i]);
        size_t steps = 0;
        for (int status = 0; (status = status_if_cancelled_after(sketch, steps)) >= 0; steps += 1 + steps / 40)
            if (status != STATUS_INTERRUPTED && (status != STATUS_DONE || steps < 2))
                fail_msg("%s gave status %d after %zu steps", commands[i], status, steps);
        assert_true(steps > 3);
    }
}

TEST(an_operation_can_be_freed_after_any_step_and_leaves_no_file)
{
    put_file("m.xml", QUEUE_UNIVERSE);
    const char *request =
        request_text(format(endless_run, "`replications`: 3, `jobs`: 2, `trace`: `t.csv`, `trace-time`: `:9s`"));
    for (int steps = 0; steps < 12; steps++) {
        OrrOperation *operation = orr_operation_begin(request, 0);
        for (int i = 0; i < steps; i++)
            assert_int_equal(orr_operation_advance(operation, 0), ORR_OPERATION_BUSY);
        orr_operation_free(operation);
    }
    assert_string_equal(succeed("ls"), "m.xml\n");
}

/* ---- Orders ---- */

static void release_worker(void *worker)
{
    orr_worker_free(worker);
}

typedef struct {
    const void *bytes;
    size_t size;
} Parcel;

/* Holds all outcomes back until the operation waits, and then returns the last first. */
static void share_out(void *sketch)
{
    OrrOperation *operation = begin(sketch, 3);
    OrrWorker *worker = orr_worker_new(request_text(sketch));
    at_test_end(release_worker, worker);
    VECTOR(Parcel) held = {0};
    size_t waits = 0;
    for (OrrOperationState state; (state = orr_operation_advance(operation, 0)) != ORR_OPERATION_DONE;) {
        Parcel order, outcome;
        while (held.count < 3 && (order.bytes = orr_operation_take_order(operation, &order.size))) {
            assert_false(orr_operation_return_outcome(operation, order.bytes, order.size));
            assert_null(orr_worker_run(worker, order.bytes, order.size - 1, &outcome.size));
            outcome.bytes = orr_worker_run(worker, order.bytes, order.size, &outcome.size);
            PUSH(test_arena(), held, (Parcel){arena_copy(test_arena(), outcome.bytes, outcome.size, 1), outcome.size});
        }
        waits += state == ORR_OPERATION_WAITING;
        while (state == ORR_OPERATION_WAITING && held.count) {
            outcome = held.items[--held.count];
            assert_true(orr_operation_return_outcome(operation, outcome.bytes, outcome.size));
        }
    }
    assert_true(waits > 0);
    assert_true(json_equal(take_answer(orr_operation_answer(operation)), answer_to(0, sketch)));
}

TEST(a_worker_with_the_requests_files_gives_the_same_answer)
{
    without_threads(share_out, "{`command`: `run`, `arguments`: [`m`], `files`: {`m`: MODEL, `c`: ``}, `options`: "
                               "{`replications`: 7, `config`: `c`}}");
    without_threads(
        share_out,
        "{`command`: `sweep`, `arguments`: [`m`], `files`: {`m`: MODEL}, `options`: {`vary`: `load=0.1:0.7:0.1`}}");
    without_threads(share_out, "{`command`: `run`, `arguments`: [`m`], `files`: {`m`: MODEL}, `options`: "
                               "{`set`: [`load=0.1`, `buffer=3`], `rare`: `desk.loss`, `precision`: `50%`}}");
}

TEST(a_bad_request_gives_no_worker)
{
    assert_null(orr_worker_new("{"));
    assert_null(
        orr_worker_new(request_text("{`command`: `run`, `arguments`: [`m`], `options`: {`plugin`: `absent.so`}}")));
}

/* ---- Memory ---- */

/* Of Jansson's allocations. */
static long countdown, outstanding;

static void *allocate_unless_due(size_t size)
{
    void *memory = countdown-- == 0 ? NULL : malloc(size);
    outstanding += memory != NULL;
    errno = memory ? errno : ENOMEM;
    return memory;
}

static void release_counted(void *memory)
{
    outstanding -= memory != NULL;
    free(memory);
}

/* Gives whether the allocation that was to fail came at all. */
static bool is_right_or_out_of_memory(char *text, const char *right)
{
    bool has_failed = countdown < 0;
    assert_int_equal(outstanding, 0);
    if (!same(text, right)) {
        assert_true(has_failed && starts_with(text, "{\"status\": 1,"));
        assert_contains(text, "\"code\": \"out-of-memory\"");
    }
    orr_answer_free(text);
    return has_failed;
}

static bool lacks_program(const char *name)
{
    (void)name;
    return false;
}

static void release_answer(void *answer)
{
    orr_answer_free(answer);
}

TEST(an_allocation_that_fails_in_jansson_ends_as_out_of_memory_and_leaks_nothing)
{
    const char *request = request_text("{`command`: `report`, `arguments`: [`m`], `files`: {`m`: MODEL}, `options`: "
                                       "{`output`: `r.html`, `stop`: 3, `warmup`: 0}}");
    Machine machine = native_machine;
    machine.has_program = lacks_program;
    Host without_gnuplot = {&native_allocator, &native_files, &machine};
    char *right = answer_request(&without_gnuplot, request, NULL, NULL);
    at_test_end(release_answer, right);
    assert_true(starts_with(right, "{\"status\": 0,"));
    long failing = 0;
    for (bool has_failed = true; has_failed; failing += failing < 100 ? 1 : 37) {
        countdown = failing;
        json_set_alloc_funcs(allocate_unless_due, release_counted);
        char *answer = answer_request(&without_gnuplot, request, NULL, NULL);
        json_set_alloc_funcs(malloc, free);
        has_failed = is_right_or_out_of_memory(answer, right);
    }
    assert_true(failing > 1000);
}

static void *no_memory(Allocator *self, size_t size, size_t alignment)
{
    (void)self, (void)size, (void)alignment;
    return NULL;
}

TEST(without_any_memory_there_is_still_an_answer_with_every_member)
{
    Allocator empty = native_allocator;
    empty.allocate = no_memory;
    const json_t *answer =
        take_answer(answer_request(&(Host){&empty, &native_files, &native_machine}, "{}", NULL, NULL));
    const json_t *usual = answer_to(2, "{}");
    assert_string_equal(string(answer, "diagnostics/0/code"), "out-of-memory");
    assert_int_equal(json_object_size(answer), json_object_size(usual));
    assert_int_equal(json_object_size(member(answer, "diagnostics/0")),
                     json_object_size(member(usual, "diagnostics/0")));
}
