/* Cancelling the jobs of a Queue, and those that its Server has. */
#include "queue.h"

__attribute__((noinline)) void queue_list_for_cancelling(Queue *self, LineEntry *entry)
{
    entry->listing =
        job_index_add(self, &self->cancellable, cancel_key(&self->cancel_by, entry->job), (OrrTag){.pointer = entry});
}

static bool is_in(const RankedLine *line, const LineEntry *entry)
{
    return entry->position < line->count && line->items[entry->position] == entry;
}

/* Arrivals wait for the job to come back, so that they find its server free. */
static void recall(Queue *self, LineEntry *entry)
{
    job_index_remove(&self->cancellable, entry->listing);
    entry->listing = NULL;
    if (entry->displaced)
        self->returning--;
    else
        send_order(self, &self->orders, (ServerOrder){ORDER_GIVE_BACK, entry->mark});
    queue_displace(self, entry);
    entry->is_recalled = true;
    self->recalled++;
    self->chooses_later = true;
}

static void cancel_waiting(Queue *self, LineEntry *entry)
{
    if (is_in(&self->waiting, entry)) {
        queue_leave_line(self, entry);
    } else if (is_in(&self->held, entry)) {
        queue_count_arrival(self, line_remove(&self->held, entry));
    } else if (entry->displaced) {
        line_remove(&self->newcomers, entry);
        self->returning--;
    } else {
        queue_count_arrival(self, line_remove(&self->newcomers, entry));
    }
    queue_lose(self, entry, CANCELLED);
}

void queue_receive_cancel(void *star, OrrParticle *particle)
{
    Queue *self = star;
    uint64_t key = cancel_key(&self->cancel_by, particle);
    orr_release(self, particle);
    const IndexedJob *found = job_index_find(&self->cancellable, key);
    if (!found)
        return;
    for (; found; found = job_index_find(&self->cancellable, key)) {
        LineEntry *entry = found->record.pointer;
        (is_in(&self->in_service, entry) ? recall : cancel_waiting)(self, entry);
    }
    /* Held jobs come in only after every cancel, as another may name them. */
    if (self->held.count > 0) {
        self->chooses_later = true;
        orr_call_after_inputs(self);
    }
}

void queue_take_recalled(Queue *self, LineEntry *entry)
{
    if (self->preemptive)
        ledger_count_wait(&self->ledger, entry->job->job_class, entry->waited);
    queue_lose(self, entry, CANCELLED);
    self->recalled--;
    orr_call_after_inputs(self);
}
