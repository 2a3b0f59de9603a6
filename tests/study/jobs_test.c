#include "study/jobs.h"
#include "support/support.h"

#include <stdatomic.h>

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
        nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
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

TEST(jobs_are_collected_in_order_whatever_their_size)
{
    for (size_t bytes = 8; bytes <= 8 << 20; bytes <<= 20) {
        Squares squares = {bytes, .is_in_order = true};
        assert_true(work_share(&(Work){30, &squares, square, add_up}, (Workers){4}, test_diagnostics()));
        assert_true(squares.is_in_order);
        assert_int_equal(squares.sum, 29 * 30 * 59 / 6);
    }
}

TEST(in_any_order_each_job_is_collected_once)
{
    Squares squares = {8};
    assert_true(work_share(&(Work){30, &squares, square, add_up, true}, (Workers){4}, test_diagnostics()));
    assert_int_equal(squares.sum, 29 * 30 * 59 / 6);
}

TEST(the_first_failure_by_index_is_reported_and_ends_the_work)
{
    Squares squares = {8, 5};
    assert_false(work_share(&(Work){100000, &squares, square, add_up}, (Workers){4}, test_diagnostics()));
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
    assert_false(work_share(&(Work){3, NULL, exhaust, add_up}, (Workers){2}, test_diagnostics()));
    assert_contains(take_messages(), "out of memory");
}
