/* Messages: the particles that one worker's regions send to another's. What is sent in one window is received at its
 * end. */
#ifndef KERNEL_PARALLEL_OUTBOX_H
#define KERNEL_PARALLEL_OUTBOX_H

#include "kernel/region.h"

typedef struct {
    Wire *wire; /* the receiver's half */
    Event event;
} Message;

typedef VECTOR(Message) Messages;
enum { MESSAGES_AHEAD = 8 }; /* that are prefetched */

/* From one worker to another. */
typedef struct Outbox {
    _Alignas(CACHE_LINE) Messages filling;
    OrrTime earliest;                      /* among those */
    Arena *arena;                          /* the sending worker's */
    _Alignas(CACHE_LINE) Messages sent[2]; /* by the window's parity */
} Outbox;

void outbox_grow(Outbox *outbox);
/* Makes what was added `sent[parity]`, and gives the earliest time in it. */
OrrTime outbox_send(Outbox *outbox, size_t parity);
/* For when no worker is running: has what was added received at once. */
void outbox_flush(Outbox *outbox);
/* Puts them on their wires. For the worker that has the receivers. */
void receive_messages(const Messages *messages);

/* Gives the place for a message that is due at that time. The other thread has read these lines, and a store that had
 * to wait for one would hold up all the stores behind it. */
static inline Message *outbox_add(Outbox *outbox, OrrTime time)
{
    if (UNLIKELY(outbox->filling.count + MESSAGES_AHEAD >= outbox->filling.capacity))
        outbox_grow(outbox);
    outbox->earliest = earlier(time, outbox->earliest);
    prefetch_for_writing(&outbox->filling.items[outbox->filling.count + MESSAGES_AHEAD]);
    return &outbox->filling.items[outbox->filling.count++];
}

#endif
