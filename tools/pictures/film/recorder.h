/* Follows every job of a run from star to star, by the kernel's trace. Films listen to it. */
#ifndef FILM_RECORDER_H
#define FILM_RECORDER_H

#include "kernel/run.h"
#include "model/model.h"

/* A particle, from its first send until its end. One star at a time has it: the sender, until it arrives. */
typedef struct TrackedJob {
    uint64_t number; /* from 1, in order of appearance */
    const Block *star;
    uint16_t job_class;
    bool is_packet;
    size_t note; /* the listener's own; 0 at first */

    uint64_t id, since;
    struct TrackedJob *next;
} TrackedJob;

typedef enum { NEWS_CREATED, NEWS_SENT, NEWS_ARRIVED, NEWS_DROPPED, NEWS_ENDED, NEWS_TRANSITION } NewsKind;

/* News comes in order of time. A job that is dropped is then sent on, or ends. */
typedef struct {
    NewsKind kind;
    OrrTime time;
    TrackedJob *job;        /* NULL for a transition, and a signal: what starts on a wire that joins no `out` or `in` */
    const Connection *wire; /* of a send or an arrival */
    const TraceRecord *record; /* of a send, a drop or a transition */
} News;

typedef void Listener(void *context, const News *news);
typedef struct Recorder Recorder;
typedef VECTOR(TrackedJob *) TrackedJobs;

/* A run of the model on one thread, with its seed, that the arena owns. NULL after an error. */
Run *run_create_in(Arena *arena, const Model *model, RunOptions options, Diagnostics *diagnostics);

/* The same with a listener. */
Recorder *recorder_create(Arena *arena, const Model *model, Listener *listen, void *context, Diagnostics *diagnostics);
/* As run_toward(). */
bool recorder_advance(Recorder *recorder, OrrTime time, double deadline);
/* All news up to this instant has been told. */
OrrTime recorder_time(const Recorder *recorder);
/* Ends the recording after the current instant. The listener may call it. */
void recorder_stop(Recorder *recorder);
const Run *recorder_run(const Recorder *recorder);
/* Those that exist now, in the order in which they came to their stars. */
TrackedJobs recorder_jobs(const Recorder *recorder, Arena *arena);

#endif
