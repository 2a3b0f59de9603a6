/* The state of a Queue, shared by its files. */
#ifndef QUEUEING_QUEUE_H
#define QUEUEING_QUEUE_H

#include "census.h"
#include "deadlock.h"
#include "ranked_line.h"
#include "stay.h"
#include "theory/queues/service_order.h"

typedef struct {
    Ledger ledger;

    int64_t capacity;
    ServiceOrder discipline;
    bool preemptive;
    OrrClassRandom service, patience;
    OrrList balk;
    double target;
    OrrOutput out, dropped, abandoned, admitted;
    OrrTimer renege;

    OrrRandom order_stream, balk_stream;
    bool compares_arrivals;          /* chooses only when all the arrivals of a microstep are in */
    bool stamps;                     /* tells its Server each job's work */
    bool predictable;                /* see ORR_NOTICE_PREDICTABLE */
    bool acknowledges;               /* `admitted` is wired */
    const OrrBlock *blocking_server; /* that it feeds, or NULL */

    int64_t demands; /* unmet; below 0 only while a withdrawn demand is still on its way */
    LineEntryPool pool;
    RankedLine waiting;
    RankedLine newcomers;  /* of this microstep */
    RankedLine in_service; /* kept only for pre-emption */
    ParticleList held;     /* found no room, and still block the servers that sent them */
    StayHeap ends;         /* of the services under way, if they are predictable */
    StayHeap trial_ends;
} Queue;

/* ---- queue_forecast.c ---- */

extern const TestCustomer queue_test_customer;
void queue_expect_end(Queue *self, OrrTime end);

/* ---- queue_flow.c: the star's handlers ---- */

void queue_receive(void *star, OrrParticle *job);
void queue_receive_demand(void *star, OrrParticle *demand);
void queue_receive_status(void *star, OrrParticle *particle);
void queue_receive_preempted(void *star, OrrParticle *job);
void queue_choose(void *star);
void queue_renege(void *star, OrrTag tag);

/* In ticks. */
#define BEYOND_ANY_STOP 0x1p62

/* More demands than any run can meet, with room to count on. */
#define ENDLESS_DEMANDS (INT64_MAX / 4)

#endif
