/* Runs that can be saved and restored. Such a run takes all its memory from one heap, so no star has a part in that. It
 * is never cut into regions, writes no files and keeps no percentiles. */
#ifndef KERNEL_SNAPSHOT_H
#define KERNEL_SNAPSHOT_H

#include "base/rewinding_heap.h"
#include "kernel/run.h"

/* Start with (Snapshot){arena}. */
typedef HeapImage Snapshot;

/* The arena owns the run, and `diagnostics` must outlive it. `interrupt` is as in RunOptions. NULL after an error. */
Run *run_create_restorable(const Graph *graph, uint64_t seed, uint64_t replication, const atomic_bool *interrupt,
                           Arena *arena, Diagnostics *diagnostics);

/* Starts it, and takes its first instants twice over. True if they differ, as they may if a star has state elsewhere.
 */
bool run_goes_astray(Run *run, OrrTime stop);

/* One reading of such a run, for reading it alone and often. */
typedef struct {
    const OrrMetric *metric; /* NULL if the run has no such reading */
    void *record;
    const Block *block;
    struct Star *star;
} Tap;

Tap run_tap(const Run *run, size_t reading);
/* By star: whether a formula of `reader` reads its levels. */
bool *run_stars_read_by(const Run *run, const Block *reader, Arena *arena);

/* Calls `action`, which alone may use the functions below: they escape when a star fails. False after an error. */
bool run_explore(Run *run, void (*action)(void *context), void *context);

/* Of a run that has started: runs its next instant, or up to `limit` if that is earlier. Gives the time reached. */
OrrTime run_step(Run *run, OrrTime limit);
void run_save(const Run *run, Snapshot *snapshot);
/* The run then goes on exactly as it did after it was saved. */
void run_restore(Run *run, const Snapshot *snapshot);
/* Gives it another future, as likely as the one it had. Each key gives a different one. */
void run_diverge(Run *run, uint64_t key);

/* The value now of a level that formulas could read. */
double tap_level(const Tap *tap);
/* What a mean, a ratio, a rate or a count has added up so far. */
MetricSums tap_sums(const Tap *tap);

#endif
