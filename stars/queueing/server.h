/* The state of a Server, shared by its files. Its handlers are flattened, and what is rare is kept out of line. */
#ifndef QUEUEING_SERVER_H
#define QUEUEING_SERVER_H

#include "deadlock.h"
#include "job_index.h"
#include "protocol.h"
#include "ranked_line.h"
#include "shifts.h"
#include "theory/queues/service_order.h"

typedef enum { EMPTY, WORKING, BLOCKED } Activity;

/* One of the star's servers. After changing one, call slot_changed(). Under sharing none is ever WORKING. */
typedef struct {
    Activity activity;
    bool broken, off_duty;
    OrrParticle *job;    /* while it is WORKING */
    OrrTime work;        /* that this job needed when it came */
    OrrTime end;         /* of its service; ORR_NEVER while it is broken, and while a cohort follows the work */
    OrrTime remaining;   /* of its work, while it is broken */
    LineEntry *entry;    /* in that cohort */
    OrrNotice departure; /* what to report when the job has gone */
    double bits;

    /* What the levels and the queue were last told. */
    bool was_busy, was_blocked, was_down, was_absent, is_offered, is_numbered;
    uint16_t busy_class;
    size_t offer; /* its place among the offers */
} Slot;

/* Jobs that advance alike, so that one number tracks them all. A job's rank is the progress at which it is done. */
typedef struct {
    RankedLine jobs;
    double weight;
    double share;     /* of a server, that each job has */
    double progress;  /* ticks of work done for each job, counted from when there was none */
    double attention; /* the same in ticks of a server's time, whatever its speed */
    size_t position;  /* among the active ones */
} Cohort;

/* The servers' time that one class has had. */
typedef struct {
    OrrLevel busy, present;
    double sharers, attention; /* under sharing: its jobs, and their cohort's attention when `busy` was last added to */
} ClassUsage;

typedef struct {
    OrrClassRandom service, weights;
    double rate;
    int64_t servers;
    bool shared, blocking;
    OrrNested speed;
    OrrList server_speeds;
    OrrRandom uptime, repair;
    Shifts shifts;
    OrrOutput out, idle, status, preempted;
    OrrTimer finish, finish_cohort, change_speed, break_down, change_shift;

    OrrPace pace;
    bool reports, reads_stamps, predictable;
    bool has_absences; /* a server may be down, blocked or off duty */
    bool tells_finish; /* see ORR_NOTICE_FINISHED */
    bool tells_speeds; /* see ORR_NOTICE_SPEED */
    bool takes_orders;
    bool gives_back;     /* for an order or a pre-emption, and so keeps `serving` */
    bool is_signalled;   /* `set_servers` is wired */
    bool varies;         /* the slots' speeds do, so one cohort follows their work */
    bool weighs_classes; /* and not each job: gps */
    AfterPreemption after_preemption;

    VECTOR(Slot) slots;      /* made when first needed, unless they break down or go off duty */
    VECTOR(size_t) offers;   /* the slots that could take a job */
    VECTOR(size_t) numbered; /* with `server_speeds`, a heap of those and of some that no longer could */
    size_t on_duty;
    double signal;    /* the latest at `set_servers` */
    JobIndex serving; /* by mark: a slot's number, or a sharer's entry */

    /* While the servers are `inf`, no slot is on duty: each job takes a vacant one, as if for overtime. */
    bool is_endless_now;
    VECTOR(size_t) vacant;

    /* With blocking. */
    const RoundTrip *trip;
    DeadlockSearch *search;

    /* Under sharing, or if the speeds vary. */
    LineEntryPool pool;
    Cohort *cohorts; /* one, or if `is_weighted` one for each class */
    VECTOR(Cohort *) active;
    bool is_weighted, speed_is_stale;
    double sharers, capacity; /* the jobs in cohorts; the servers that can work on them */
    double speed_now;
    OrrTime progress_time, next_end;
    Cohort *next_to_end;

    ClassUsage *usage;  /* NULL in a model without classes */
    bool usage_is_read; /* by a formula, so it is settled after every change */
    OrrLevel busy, present, down, blocked, inside;
    OrrCount arrived, done, bits, displaced;
} Server;

/* ---- server_checks.c ---- */

/* In setup: refuses what does not fit together, and learns what the Queue expects. */
void server_check(Server *self);

/* ---- server_offers.c ---- */

void slots_start(Server *self);
void slot_changed(Server *self, size_t index);
size_t slots_take_free(Server *self);

/* ---- server_slots.c ---- */

/* Lets a slot work on its job, or keep it until it is repaired. */
void slot_work(Server *self, size_t index, OrrTime work);
/* The service that a slot's job still needs. */
OrrTime slot_remaining(const Server *self, size_t index);
void slot_finish(Server *self, size_t index);
/* Under sharing: a finished job leaves, and holds a server until it is admitted. */
void slots_block(Server *self, OrrParticle *job);
OrrTime server_work_of(Server *self, const OrrParticle *job);
OrrNotice departure_of(const OrrParticle *job);
void server_count_departure(Server *self, OrrNotice departure, double bits);
/* Takes a job out of `serving`, and gives its record. */
OrrTag server_forget(Server *self, uint64_t mark);

void server_receive(void *star, OrrParticle *job);
void server_receive_release(void *star, OrrParticle *particle);
void server_receive_order(void *star, OrrParticle *particle);
void server_finish(void *star, OrrTag tag);
OrrTime server_redraw_work(void *star, OrrTag tag, OrrTime left);

/* ---- server_roster.c ---- */

static inline bool has_roster(const Server *self)
{
    return self->uptime.sampler || self->shifts.times.count || self->is_signalled;
}

void roster_check(Server *self);
/* The most that can ever be on duty; INFINITY if nothing bounds that. */
double roster_most(const Server *self);
void roster_start(Server *self);
void roster_break_or_mend(void *star, OrrTag tag);
OrrTime roster_redraw_breakdown(void *star, OrrTag tag, OrrTime left);
void roster_change_shift(void *star, OrrTag tag);
void roster_receive_signal(void *star, OrrParticle *signal);
void roster_follow_signal(void *star);

/* ---- server_cohorts.c ---- */

void cohorts_open(Server *self);
/* Call this before any change to the cohorts or their speeds, and cohorts_reschedule() after it. */
void cohorts_advance(Server *self);
void cohorts_reschedule(Server *self);
/* For a job that takes so many ticks, at a speed and share of 1. */
LineEntry *cohort_join(Server *self, Cohort *cohort, OrrParticle *job, OrrTime work, double own_speed);
void cohort_leave(Server *self, Cohort *cohort, LineEntry *entry);
void cohorts_finish(void *star, OrrTag unused);
/* For another timer that is about to change them: a service that ends at this very instant is complete. */
void cohorts_finish_due(Server *self);

/* ---- server_sharing.c ---- */

void sharing_open(Server *self);
/* Gives each cohort its share. */
void sharing_allot(Server *self);
/* After servers have come or gone. */
void sharing_recount(Server *self);
void sharing_receive(Server *self, OrrParticle *job);
void sharing_finish(Server *self, LineEntry *entry);
/* Gives up the job, unfinished. */
OrrParticle *sharing_withdraw(Server *self, LineEntry *entry);

/* ---- server_speed.c ---- */

void speed_open(Server *self);
/* When work begins after a pause. */
void speed_refresh(Server *self);
void speed_follow_formula(void *star, OrrTag unused);
void speed_follow_jobs(Server *self, size_t jobs);
/* Puts a slot's `remaining` work in the cohort, unless it is broken; and takes it out. */
void speed_start_slot(Server *self, size_t index);
void speed_stop_slot(Server *self, size_t index);
OrrTime speed_work_left(const Server *self, size_t index);

/* ---- server_usage.c ---- */

extern const OrrMetrics usage_metrics;
/* NULL in a model without classes. */
ClassUsage *usage_open(void *star);
void usage_change_class(Server *self, Slot *slot, uint16_t job_class);
void usage_add_sharer(Server *self, uint16_t job_class, double change);
void usage_settle(void *star);

static inline Cohort *cohort_of(const Server *self, size_t job_class)
{
    return &self->cohorts[self->is_weighted ? job_class : 0];
}

/* Each server costs a demand at the start, and perhaps a slot. */
#define MOST_SERVERS 10000000
#define ENDLESS_SERVERS INT64_MAX

#endif
