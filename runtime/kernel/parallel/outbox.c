#include "kernel/parallel/outbox.h"

/* Enough that two outboxes hardly share a cache line. */
enum { LEAST_CAPACITY = 64 };

void outbox_grow(Outbox *outbox)
{
    Messages *messages = &outbox->filling;
    do
        messages->items = arena_grow(outbox->arena, messages->items, &messages->capacity, sizeof(Message));
    while (messages->capacity < LEAST_CAPACITY);
}

OrrTime outbox_send(Outbox *outbox, size_t parity)
{
    Messages spare = outbox->sent[parity];
    OrrTime earliest = outbox->earliest;
    outbox->sent[parity] = outbox->filling;
    outbox->filling = (Messages){spare.items, 0, spare.capacity};
    outbox->earliest = ORR_NEVER;
    for (size_t i = 0; i < MESSAGES_AHEAD && spare.items; i++)
        prefetch_for_writing(&spare.items[i]);
    return earliest;
}

void outbox_flush(Outbox *outbox)
{
    receive_messages(&outbox->filling);
    outbox->filling.count = 0;
    outbox->earliest = ORR_NEVER;
}

/* Asking for all the messages at once, and then for both cache lines of each particle, overlaps their long ways from
 * another core. */
void receive_messages(const Messages *messages)
{
    for (size_t i = 0; i < messages->count; i++)
        __builtin_prefetch(&messages->items[i]);
    for (size_t i = 0; i < messages->count; i++) {
        const Message *message = &messages->items[i];
        ASSERT(message->event.time > message->wire->region->now);
        prefetch_for_writing(message->event.tag.pointer);
        prefetch_for_writing((const char *)message->event.tag.pointer + CACHE_LINE);
        agenda_push(&message->wire->region->wires, &message->wire->lane, message->event.time, message->event.sequence,
                    message->event.tag, message->event.onward);
    }
}
