#include "study/work.h"
#include "support/hosts.h"
#include "support/support.h"

typedef struct {
    size_t bytes;   /* of each outcome */
    size_t failing; /* that job and the next fail, unless it is 0 */
    size_t collected, sum;
    bool is_in_order;
    atomic_size_t begun;
} Squares;

/* Early jobs are the slowest, so that later ones overtake them. */
static void square(void *context, Job *job)
{
    Squares *self = context;
    self->begun++;
    if (job->index < 2 || job->index == self->failing)
        host()->machine->pause(0.02);
    if (self->failing && job->index - self->failing < 2)
        report_error(&job->diagnostics, CODE_BLOCK_FAILED, (Place){0}, "job %zu failed", job->index);
    size_t *outcome = arena_alloc(&job->arena, 1, self->bytes);
    *outcome = job->index * job->index;
    job->outcome = (Text){&job->arena, (char *)outcome, self->bytes, self->bytes};
}

static bool add_up(void *context, Job *job)
{
    Squares *self = context;
    self->is_in_order &= job->index == self->collected++;
    self->sum += *(const size_t *)(const void *)job->outcome.items;
    return true;
}

static bool share(Work work)
{
    Scheduler scheduler = {test_arena(), &(Progress){0}};
    work.collect = add_up;
    work.diagnostics = test_diagnostics();
    work_schedule(&scheduler, &work);
    return scheduler_finish(&scheduler, test_diagnostics()) && !work.has_failed;
}

TEST(jobs_are_collected_in_order_whatever_their_size)
{
    for (size_t bytes = 8; bytes <= 8 << 20; bytes <<= 20) {
        Squares squares = {bytes, .is_in_order = true};
        assert_true(share((Work){30, &squares, square, .jobs = 4}));
        assert_true(squares.is_in_order);
        assert_int_equal(squares.sum, 29 * 30 * 59 / 6);
    }
}

TEST(in_any_order_each_job_is_collected_once)
{
    Squares squares = {8};
    assert_true(share((Work){30, &squares, square, .jobs = 4, .any_order = true}));
    assert_int_equal(squares.sum, 29 * 30 * 59 / 6);
}

TEST(the_first_failure_by_index_is_reported_and_ends_the_work)
{
    Squares squares = {8, 5};
    assert_false(share((Work){100000, &squares, square, .jobs = 4}));
    assert_string_equal(take_messages(), "error: job 5 failed\n");
    assert_int_equal(squares.collected, 5);
    assert_true(squares.begun < 100000);
}

static void exhaust(void *context, Job *job)
{
    (void)context;
    arena_alloc(&job->arena, SIZE_MAX, 2);
}

TEST(running_out_of_memory_is_an_error)
{
    assert_false(share((Work){3, NULL, exhaust, .jobs = 2}));
    assert_contains(take_messages(), "out of memory");
}

static void share_squares(void *squares)
{
    assert_true(share((Work){30, squares, square, .jobs = 4}));
}

TEST(where_no_thread_can_start_the_steps_do_the_work)
{
    Squares squares = {8};
    without_threads(share_squares, &squares);
    assert_int_equal(squares.sum, 29 * 30 * 59 / 6);
}

typedef struct {
    Scheduler *scheduler;
    Text *log;
    const char *name;
} Call;

/* A step named "a" schedules "a1" and "a2". */
static void log_and_branch(void *context)
{
    const Call *call = context;
    text_format(call->log, "%s ", call->name);
    for (int i = 1; i <= 2 && strlen(call->name) == 1; i++) {
        Call inner = {call->scheduler, call->log, format("%s%d", call->name, i)};
        schedule(call->scheduler, log_and_branch, arena_copy(test_arena(), &inner, 1, sizeof inner));
    }
}

TEST(what_a_step_schedules_comes_next_and_each_advance_takes_at_least_one)
{
    Scheduler scheduler = {test_arena()};
    Text log = {test_arena()};
    schedule(&scheduler, log_and_branch, &(Call){&scheduler, &log, "a"});
    schedule(&scheduler, log_and_branch, &(Call){&scheduler, &log, "b"});
    int advances = 1;
    while (scheduler_advance(&scheduler, 0) == SCHEDULER_BUSY)
        advances++;
    assert_string_equal(text_string(&log), "a a1 a2 b b1 b2 ");
    assert_int_equal(advances, 6);
}
