/* The departures and statistics of one first-come-first-served server without classes: the commonest station, and
 * worth a path of its own. Whether the next event is an arrival or a departure cannot be predicted, so this never
 * branches on it. An arrival only notes its times, and the statistics are worked out for many jobs at once. */
#ifndef QUEUEING_SINGLE_SERVER_H
#define QUEUEING_SINGLE_SERVER_H

#include "census.h"

enum { LOOKAHEAD = 4 };

typedef struct {
    OrrTime entered, end;
} SingleStay;

typedef struct {
    /* In order: one that has been counted, those that have left since, from `first` those inside, and from `count`
     * LOOKAHEAD that never end. */
    SingleStay *visits;
    size_t first, count, capacity;
    uint64_t *found;      /* `capacity` counts: of the arrivals that found so many jobs inside */
    bool wait_is_counted; /* of visits[1] */

    OrrTime time;        /* of the last advance */
    size_t fewest, most; /* jobs inside, since the last count */
} SingleServer;

void single_server_open(SingleServer *self, void *star);
/* Brings the statistics up to now. */
void single_server_settle(SingleServer *self, Ledger *ledger, OrrLevel *busy);
void single_server_make_room(SingleServer *self, Ledger *ledger, OrrLevel *busy);

/* Lets go of the jobs that are done by now, and gives how many are left. */
static inline size_t single_server_advance(SingleServer *self, OrrTime now)
{
    const SingleStay *first = self->visits + self->first;
    size_t before = self->count - self->first - (first->end == self->time); /* less a job that took no time */
    while (first[LOOKAHEAD - 1].end <= now)
        first += LOOKAHEAD;
    first += (first[0].end <= now) + (first[1].end <= now) + (first[2].end <= now);
    self->first = (size_t)(first - self->visits);

    size_t inside = self->count - self->first;
    if (now > self->time) {
        size_t until_now = inside;
        for (const SingleStay *left = first - 1; __builtin_expect(left->end == now, 0); left--)
            until_now++;
        self->fewest = until_now < self->fewest ? until_now : self->fewest;
        self->most = before > self->most ? before : self->most;
        self->time = now;
    }
    return inside;
}

static inline bool single_server_has_room(const SingleServer *self)
{
    return self->count + LOOKAHEAD < self->capacity;
}

/* When a job that arrived now would start. */
static inline OrrTime single_server_free_time(const SingleServer *self)
{
    OrrTime last_end = self->visits[self->count - 1].end;
    return last_end > self->time ? last_end : self->time;
}

/* Gives the job's departure, by Lindley's recursion. */
static inline OrrTime single_server_admit(SingleServer *self, OrrTime work)
{
    OrrTime end = orr_time_add(single_server_free_time(self), work);
    self->visits[self->count + LOOKAHEAD].end = ORR_NEVER;
    self->visits[self->count++] = (SingleStay){self->time, end};
    return end;
}

#endif
