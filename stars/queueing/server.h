/* The state of a Server, shared by its files. */
#ifndef QUEUEING_SERVER_H
#define QUEUEING_SERVER_H

#include "deadlock.h"
#include "protocol.h"
#include "ranked_line.h"

typedef enum { EMPTY, WORKING, BLOCKED } Activity;

/* One of the star's servers. After changing one, call slot_changed(). */
typedef struct {
    Activity activity;
    bool broken, off_duty;
    OrrParticle *job;    /* while it is WORKING */
    OrrTime end;         /* of that job's service; ORR_NEVER while it is broken */
    OrrTime remaining;   /* of that job's work, while it is broken */
    OrrNotice departure; /* what to report when the job has gone */
    double bits;

    /* What the levels and the queue were last told. */
    bool was_busy, was_blocked, was_down, was_absent, is_offered;
    size_t offer; /* its place among the offers */
} Slot;

typedef struct {
    OrrClassRandom service;
    double rate;
    int64_t servers;
    bool shared, blocking;
    OrrRandom uptime, repair;
    OrrList shift_times, shift_servers;
    double shift_period;
    OrrOutput out, idle, status, preempted;
    OrrTimer finish, finish_shared, break_down, change_shift;

    OrrPace pace;
    bool reports, reads_stamps, predictable;

    VECTOR(Slot) slots;    /* made when first needed, unless they break down or work shifts */
    VECTOR(size_t) offers; /* the slots for which a demand stands */
    size_t on_duty;

    /* In a shift of `inf`, no slot is on duty: each job takes a vacant one, as if for overtime. */
    bool has_endless_shift, is_endless_now;
    VECTOR(size_t) vacant;

    /* With blocking. */
    const RoundTrip *trip;
    DeadlockSearch *search;

    /* Processor sharing. */
    LineEntryPool pool;
    RankedLine sharers;
    double progress; /* ticks of service that each sharer has had, counted from when there was none */
    OrrTime progress_time;

    OrrLevel busy, present, down, blocked, inside;
    OrrCount arrived, done, bits, displaced;
} Server;

/* ---- server_slots.c ---- */

void slots_start(Server *self);
/* Makes slots up to this number. */
void slots_open(Server *self, size_t count);
void slot_changed(Server *self, size_t index);
/* Lets a slot work on its job, or keep it until it is repaired. */
void slot_work(Server *self, size_t index, OrrTime work);
/* The service that a slot's job still needs. */
OrrTime slot_remaining(const Server *self, const Slot *slot);
OrrTime server_work_of(Server *self, const OrrParticle *job);
OrrNotice departure_of(const OrrParticle *job);
void server_count_departure(Server *self, OrrNotice departure, double bits);

void server_receive(void *star, OrrParticle *job);
void server_receive_release(void *star, OrrParticle *particle);
void server_finish(void *star, OrrTag tag);

/* ---- server_roster.c ---- */

void roster_check(Server *self);
void roster_start(Server *self);
void roster_break_or_mend(void *star, OrrTag tag);
void roster_change_shift(void *star, OrrTag tag);

/* ---- server_sharing.c ---- */

void sharing_receive(Server *self, OrrParticle *job);
void sharing_finish(void *star, OrrTag unused);

/* Each server costs a demand at the start, and perhaps a slot. */
#define MOST_SERVERS 10000000
#define ENDLESS_SERVERS INT64_MAX

#endif
