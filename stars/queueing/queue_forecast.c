/* Tran-Gia's virtual test customer at a Queue. Its wait is found by playing the line forward: services under way end
 * when the Server said, and those of the waiting jobs are drawn from a stream that the model does not use. */
#include "queue.h"

#include <math.h>

static void forget_past_ends(Queue *self)
{
    while (self->ends.count > 0 && self->ends.items[0].end <= orr_now(self))
        stay_heap_pop(&self->ends);
}

void queue_expect_end(Queue *self, OrrTime end)
{
    forget_past_ends(self);
    stay_heap_push(self, &self->ends, (Stay){.end = end});
}

static double must_wait(void *star)
{
    const Queue *self = star;
    return self->demands <= 0 && !is_sharing(self->discipline);
}

static OrrTime first_free_time(Queue *self)
{
    forget_past_ends(self);
    StayHeap *ends = &self->trial_ends;
    ends->count = 0;
    for (size_t i = 0; i < self->ends.count; i++)
        stay_heap_push(self, ends, self->ends.items[i]);
    if (ends->count == 0)
        return ORR_NEVER;

    line_sort(&self->waiting);
    for (size_t i = 0; i < self->waiting.count; i++) {
        const LineEntry *entry = self->waiting.items[i];
        OrrTime start = ends->items[0].end;
        if (entry->deadline > start) {
            OrrTime work = orr_draw_time_for(&self->service.of[entry->job->job_class], entry->job);
            stay_heap_replace_first(ends, (Stay){.end = orr_time_add(start, work)});
        }
    }
    return ends->items[0].end;
}

/* Under other disciplines the wait depends on jobs that have yet to arrive. */
static double wait(void *star)
{
    Queue *self = star;
    if (is_sharing(self->discipline))
        return 0;
    if (self->discipline != FIFO || !self->predictable || !self->service.of)
        return NAN;
    return self->demands > 0 ? 0 : orr_seconds(self, orr_time_until(orr_now(self), first_free_time(self)));
}

const TestCustomer queue_test_customer = {wait, must_wait};
