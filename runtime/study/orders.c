#include "study/orders.h"

#include "study/job_queue.h"
#include "study/record.h"

enum { KIND_ORDER = 0x4f7200 + sizeof(size_t), KIND_OUTCOME = 0x4f7500 + sizeof(size_t) };

static void add_label(Text *bytes, JobLabel label)
{
    text_append(bytes, (const char *)&label, offsetof(JobLabel, checksum));
    label.checksum = checksum(bytes->items, bytes->count);
    text_append(bytes, (const char *)&label.checksum, sizeof label.checksum);
}

static bool read_label(const char *bytes, size_t size, uint64_t kind, JobLabel *label)
{
    if (size < sizeof *label)
        return false;
    memcpy(label, bytes + size - sizeof *label, sizeof *label);
    return label->kind == kind && label->checksum == checksum(bytes, size - sizeof label->checksum);
}

bool order_label(const void *bytes, size_t size, JobLabel *label)
{
    return read_label(bytes, size, KIND_ORDER, label);
}

/* If memory runs out after a job was taken, nobody would ever bring it back. */
typedef struct {
    JobQueue *queue;
    bool is_safe;
} Custody;

static void give_up_unless_safe(void *context)
{
    const Custody *custody = context;
    if (!custody->is_safe)
        queue_finish(custody->queue, TAKER_REMOTE, NULL);
}

bool scheduler_take_order(Scheduler *scheduler, Text *order)
{
    JobQueue *queue = scheduler->queue;
    size_t index = 0;
    if (!queue || !queue->work->write_order || queue_take(queue, TAKER_REMOTE, &index) != TAKEN)
        return false;
    Custody custody = {queue};
    DEFER(give_up_unless_safe, &custody);
    queue->work->write_order(queue->work->context, index, order);
    add_label(order, (JobLabel){KIND_ORDER, scheduler->queues_opened, index});
    return custody.is_safe = true;
}

void seal_outcome(Job *job, JobLabel order)
{
    JobLabel label = {KIND_OUTCOME, order.queue, order.index, job->outcome.count};
    put_whole(&job->outcome, job->diagnostics.list.count);
    for (size_t i = 0; i < job->diagnostics.list.count; i++) {
        put_whole(&job->outcome, job->diagnostics.list.items[i].is_error);
        put_diagnostic(&job->outcome, &job->diagnostics.list.items[i]);
    }
    add_label(&job->outcome, label);
}

typedef struct {
    Job *job;
    const char *bytes;
    size_t body_size;
} Unsealing;

static void unseal(void *context)
{
    const Unsealing *self = context;
    text_append(&self->job->outcome, self->bytes, self->body_size);
    const char *next = self->bytes + self->body_size;
    for (uint64_t count = take_whole(&next); count; count--) {
        bool is_error = take_whole(&next);
        Diagnostic message = take_diagnostic(&next);
        message.is_error = is_error;
        diagnostics_add(&self->job->diagnostics, message);
    }
}

bool scheduler_return_outcome(Scheduler *scheduler, const void *bytes, size_t size)
{
    JobLabel label;
    if (!read_label(bytes, size, KIND_OUTCOME, &label))
        return false;
    JobQueue *queue = scheduler->queue;
    if (!queue || label.queue != scheduler->queues_opened || label.index >= queue->work->count ||
        !queue->is_remote[label.index])
        return true;
    Job *job = job_create((size_t)label.index, scheduler->progress);
    if (job)
        guard_reporting(&job->diagnostics, unseal, &(Unsealing){job, bytes, (size_t)label.body_size});
    queue_finish(queue, TAKER_REMOTE, job);
    scheduler->progress->done += queue->work->runs_in_a_job * PROGRESS_OF_A_RUN;
    return true;
}
