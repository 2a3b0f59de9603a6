/* The jobs of one piece of work: which is next, which are under way, and those that wait to be collected. Threads and
 * remote workers take from it alike. */
#ifndef STUDY_JOB_QUEUE_H
#define STUDY_JOB_QUEUE_H

#include "study/job.h"

typedef struct {
    size_t count;
    void *context;
    /* Schedules the job's steps on its own scheduler. Called on any thread. */
    void (*begin)(void *context, Job *job);
    /* Writes what remote_worker.c needs to do the same elsewhere. Job 0 is never asked for: it runs here. */
    void (*write_order)(void *context, size_t index, Text *order);
    /* Called from the scheduler's steps, for a job with no errors. False ends the work. */
    bool (*collect)(void *context, Job *job);
    Diagnostics *diagnostics; /* gets the messages of the jobs that are collected */
    unsigned jobs;            /* at once on this machine; 0 for the usual */
    uint64_t runs_in_a_job;   /* for the progress of those that run elsewhere */
    bool any_order;           /* collect jobs as they finish, not by index */
    bool has_failed;          /* set if a job had an error */
    bool has_threads;         /* set if jobs go on between the scheduler's steps */
} Work;

typedef enum { TAKER_LOCAL, TAKER_REMOTE } Taker;

typedef struct JobQueue {
    Work *work;
    Progress *progress;
    pthread_mutex_t lock;
    bool is_first_taken;
    size_t next;         /* of the other jobs */
    size_t under_way[2]; /* by Taker */
    bool *is_remote;     /* by index: it is under way elsewhere */
    Job **finished;      /* in the order of collection, with gaps */
    size_t arrived, collected;
    size_t held;          /* bytes in `finished` */
    bool is_closed;       /* no job is begun */
    atomic_bool is_ended; /* no job is collected, and those under way may be dropped */
    bool lacks_memory;    /* for a job */
} JobQueue;

typedef enum { TAKEN, TAKE_LATER, TAKE_NO_MORE } Take;

/* The arena owns it, and the jobs that it holds. */
JobQueue *queue_create(Work *work, Progress *progress, Arena *arena);
/* Gives the next index, unless too many bytes await collection. Any thread may call it, and the next. */
Take queue_take(JobQueue *queue, Taker taker, size_t *index);
/* Takes over a finished job. NULL stands for one that there was no memory for. */
void queue_finish(JobQueue *queue, Taker taker, Job *job);
/* Collects the jobs whose turn has come. Gives whether the work is over. */
bool queue_collect(JobQueue *queue);

#endif
