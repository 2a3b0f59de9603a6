/* The state of a Queue, shared by its files. Its handlers are flattened, and what is rare is kept out of line. */
#ifndef QUEUEING_QUEUE_H
#define QUEUEING_QUEUE_H

#include "census.h"
#include "deadlock.h"
#include "job_index.h"
#include "protocol.h"
#include "ranked_line.h"
#include "stay.h"
#include "theory/queues/service_order.h"
#include "visits.h"

typedef struct {
    Ledger ledger;

    int64_t capacity;
    ServiceOrder discipline;
    bool preemptive;
    AfterPreemption after_preemption;
    OrrClassRandom service, patience;
    OrrList balk;
    double target;
    OrrFormula cancel_by;
    OrrOutput out, dropped, abandoned, admitted, cancelled, orders;
    OrrTimer renege, resume;

    OrrRandom order_stream, balk_stream;
    bool compares_arrivals; /* chooses only when all the arrivals of a microstep are in */
    bool chooses_later;     /* for that reason, or because of a cancel or a signal */
    bool awaits_servers;    /* their number has been set in this microstep, and it hears the outcome in the next */
    bool stamps;            /* tells its Server each job's work */
    bool follows_service;   /* keeps `in_service`, to pre-empt or cancel */
    bool cancels;           /* `cancel` is wired */
    bool tells_jobs;        /* its Server's speed goes by the jobs present */
    bool hears_speeds;      /* see ORR_NOTICE_SPEED */
    bool predictable;       /* see ORR_NOTICE_PREDICTABLE */
    bool acknowledges;      /* `admitted` is wired */
    const OrrBlock *blocking_server; /* that it feeds, or NULL */

    /* Unmet. Below 0 while a withdrawn demand is on its way, and under sharing while there are more jobs than places.
     */
    int64_t demands;
    int64_t returning; /* displaced jobs that have not been placed again */
    int64_t recalled;  /* cancelled jobs that the Server has yet to give back */
    LineEntryPool pool;
    RankedLine waiting;
    RankedLine newcomers;        /* of this microstep */
    RankedLine in_service;       /* in the order in which they would be displaced */
    RankedLine held;             /* found no room, and still block the servers that sent them */
    JobIndex cancellable, marks; /* all of those by what cancels them; those in service by their marks */
    StayHeap ends;               /* of the services under way, if they are predictable */
    StayHeap trial_ends;
    StationVisits *visits; /* NULL without a Server */
} Queue;

/* ---- queue_forecast.c ---- */

extern const TestCustomer queue_test_customer;
void queue_expect_end(Queue *self, OrrTime end);

/* ---- queue_flow.c ---- */

void queue_draw_work(Queue *self, LineEntry *entry);
void queue_count_arrival(Queue *self, LineEntry *entry);
/* Places a job that has arrived or been displaced, now or after the microstep's inputs. */
void queue_consider(Queue *self, LineEntry *entry);
LineEntry *queue_leave_line(Queue *self, LineEntry *entry);
void queue_lose(Queue *self, LineEntry *entry, LossCause cause);
void queue_meet_demands(Queue *self);

void queue_receive(void *star, OrrParticle *job);
void queue_receive_demand(void *star, OrrParticle *demand);
void queue_receive_signal(void *star, OrrParticle *signal);
void queue_resume(void *star, OrrTag unused);
void queue_choose(void *star);
void queue_renege(void *star, OrrTag tag);

/* ---- queue_service.c ---- */

/* Keeps the entry of a job that goes into service. */
void queue_follow(Queue *self, LineEntry *entry);
/* Notes that a job in service is on its way back. */
void queue_displace(Queue *self, LineEntry *entry);
/* The job in service that `entry` may displace, or NULL. */
LineEntry *queue_find_victim(const Queue *self, const LineEntry *entry);

void queue_receive_status(void *star, OrrParticle *particle);
void queue_receive_preempted(void *star, OrrParticle *job);

/* ---- queue_cancel.c ---- */

void queue_list_for_cancelling(Queue *self, LineEntry *entry);
void queue_take_recalled(Queue *self, LineEntry *entry);
void queue_receive_cancel(void *star, OrrParticle *particle);

static inline void queue_forget(Queue *self, LineEntry *entry)
{
    if (entry->listing)
        job_index_remove(&self->cancellable, entry->listing);
    entry_free(&self->pool, entry);
}

static inline void queue_tell_jobs(Queue *self)
{
    if (self->tells_jobs)
        send_order(self, &self->orders, (ServerOrder){ORDER_JOBS_PRESENT, (uint64_t)self->ledger.all.inside.value});
}

/* In ticks. */
#define BEYOND_ANY_STOP 0x1p62

/* More demands than any run can meet, with room to count on. */
#define ENDLESS_DEMANDS (INT64_MAX / 4)

#endif
