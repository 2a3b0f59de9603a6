/* Finds jobs by a key, which several may share, in a time that does not grow with their number. */
#ifndef QUEUEING_JOB_INDEX_H
#define QUEUEING_JOB_INDEX_H

#include <orrery/star.h>

/* It keeps its address until it is removed. */
typedef struct IndexedJob {
    uint64_t key;
    OrrTag record; /* the owner's */
    struct IndexedJob *next, *previous;
} IndexedJob;

/* A hash table of rings, each in order of adding. A zeroed one is empty. */
typedef struct {
    IndexedJob **rings;
    size_t count, ring_count;
    IndexedJob *spare;
} JobIndex;

IndexedJob *job_index_add(void *star, JobIndex *index, uint64_t key, OrrTag record);
/* The first that was added with this key, or NULL. */
IndexedJob *job_index_find(const JobIndex *index, uint64_t key);
void job_index_remove(JobIndex *index, IndexedJob *job);

/* What a cancel and the jobs that it takes have in common: the formula's value if there is one, or else their origin.
 */
uint64_t cancel_key(OrrFormula *cancel_by, const OrrParticle *job);

#endif
