/* One run of a graph: its stars, its events and its measurements. Any number of runs may share a graph. */
#ifndef KERNEL_RUN_H
#define KERNEL_RUN_H

#include "graph/graph.h"
#include "stats/metric_table.h"
#include "stats/remark.h"

#include <stdatomic.h>
#include <stdio.h>

typedef struct Run Run;

/* A particle's id is the index of the star that made it, above a serial number of so many bits. */
enum { ID_SERIAL_BITS = 40 };

typedef enum { TRACE_SEND, TRACE_DROP, TRACE_RELEASE, TRACE_TRANSITION } TraceKind;

/* Records come in order of `time`. */
typedef struct {
    TraceKind kind;
    OrrTime time;
    OrrTime arrival; /* of a send: when it is delivered */
    const Block *star;
    const Connection *wire;                     /* of a send */
    const OrrParticle *particle;                /* of a transition: the one that came, or NULL */
    const struct MachineTransition *transition; /* that a machine takes, before anything that it sends */
} TraceRecord;

typedef struct {
    uint64_t seed, replication;
    size_t particle_limit;        /* 0 for the usual */
    unsigned threads;             /* at most so many; 0 for as many as help */
    const char *output_folder;    /* for files that stars create; NULL if this run writes none */
    const atomic_bool *interrupt; /* once it is set, run_until() returns after the current instant */

    /* Neither changes the results. */
    void (*trace)(void *context, const TraceRecord *record);
    void *trace_context;
    FILE *log;
    int (*verbosity)(void *context, const Block *star); /* 0 to 3; asked once for each star */
    void *verbosity_context;

    Allocator *allocator;         /* gives all the run's memory, on any of its threads; NULL for the host's */
    const char *transfer_records; /* the path for orr_transfer_records(), or NULL; only with an `output_folder` */
} RunOptions;

/* Makes the stars and calls each one's setup; NULL if any fails. `diagnostics` serves the whole run. */
Run *run_create(const Graph *graph, const RunOptions *options, Diagnostics *diagnostics);
/* Runs every instant up to and including `time`. False after an error, which ends the run. */
bool run_until(Run *run, OrrTime time);
/* The same, but it also returns soon after wall_seconds() has passed `deadline`. Pausing changes no result. */
bool run_toward(Run *run, OrrTime time, double deadline);
/* Every instant up to this one is complete. It falls short of the time asked for only after an interrupt or a deadline.
 */
OrrTime run_time(const Run *run);
/* Of a traced run that has started: its next instant, or ORR_NEVER. */
OrrTime run_next_time(const Run *run);
uint64_t run_events(const Run *run);
uint64_t run_fingerprint(const Run *run);

/* How the run was spread. None of this changes a result. */
typedef struct {
    size_t regions;
    unsigned threads;   /* that it was shared among, while they gained */
    double lookahead;   /* seconds; NaN with one region */
    double parallelism; /* the first windows' events over those of each one's busiest region */
} RunSpread;

RunSpread run_spread(const Run *run);
/* By star: whether it has drawn a random number, or wires lead to it from one that has. */
bool *run_random_stars(const Run *run, Arena *arena);
/* By star: whether an event is still to come for it, or for one from which wires lead to it. */
bool *run_live_stars(const Run *run, Arena *arena);
/* Puts the files that stars created in place. Without this call they are discarded. */
bool run_commit_files(Run *run);
void run_destroy(Run *run);

/* ---- Measurements. Every run of one graph has the same readings, numbered alike. ---- */

/* The stars' own, without the merged percentiles. */
const MetricGroup *run_metric_groups(const Run *run, size_t *count);
size_t run_reading_count(const Run *run);
/* Before it starts: gives it a further reading for each, which must outlive it. */
void run_add_merged(Run *run, const MergedPercentile *percentiles, size_t count);

/* Calls below that give a bool let the stars settle first, and give false if one fails. NaN means undefined. */

/* Ends the warm-up: measuring starts afresh after run_time(). */
bool run_reset_statistics(Run *run);
/* Each reading since the reset. */
bool run_read(Run *run, double *values);
/* Each reading over the time since the last such call or the reset. A mean's weight is its denominator, a quantile's
 * or a cv's its number of observations, and a total's 1. Extremes, gauges and the like have weight 0. A quantile
 * costs a copy of its histogram, unless `skipped`, which may be NULL, marks it in every call: then it is NaN. */
bool run_read_batch(Run *run, double *values, double *weights, const bool *skipped);
/* The same since the last call of this function, so that windows and batches do not cut each other. */
bool run_read_window(Run *run, double *values, double *weights, const bool *skipped);
/* Each reading at this instant: a level's value, or what the metric's `instant` gives; NaN for the rest. */
bool run_read_instant(Run *run, double *values);
/* As run_read(), straight after one of the calls above. Settling again could change a result, so this calls no star. */
void run_peek(const Run *run, double *values);
/* What the gauge or answer behind a reading says besides its value. False if there is neither. */
bool run_remark(const Run *run, size_t reading, Remark *remark);
/* The histogram behind a reading, or NULL. See stats/histogram.h. */
const OrrHistogram *run_histogram(const Run *run, size_t reading);

#endif
