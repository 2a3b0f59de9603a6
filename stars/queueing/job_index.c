/* A hash table with chaining, which doubles when it has as many jobs as rings. */
#include "job_index.h"

#include <orrery/formula.h>
#include <orrery/job.h>

#include <string.h>

enum { FIRST_RING_COUNT = 16 };

static IndexedJob **ring_of(const JobIndex *index, uint64_t key)
{
    size_t hash = (size_t)((key ^ key >> 32) * UINT64_C(0x9e3779b97f4a7c15) >> 32);
    return &index->rings[hash & (index->ring_count - 1)];
}

static void append(JobIndex *index, IndexedJob *job)
{
    IndexedJob **ring = ring_of(index, job->key);
    if (!*ring)
        *ring = job->previous = job;
    job->next = *ring;
    job->previous = (*ring)->previous;
    job->previous->next = job->next->previous = job;
}

/* Each ring's jobs stay in it, or move to its partner in the new half. */
static void grow(void *star, JobIndex *index)
{
    size_t old_count = index->ring_count;
    index->ring_count = old_count ? 2 * old_count : FIRST_RING_COUNT;
    index->rings = (IndexedJob **)orr_resize(star, (void *)index->rings, index->ring_count, sizeof(IndexedJob *));
    for (size_t i = 0; i < old_count; i++) {
        IndexedJob *job = index->rings[i];
        index->rings[i] = NULL;
        if (job)
            job->previous->next = NULL;
        for (IndexedJob *next = NULL; job; job = next) {
            next = job->next;
            append(index, job);
        }
    }
}

__attribute__((noinline)) IndexedJob *job_index_add(void *star, JobIndex *index, uint64_t key, OrrTag record)
{
    if (index->count++ == index->ring_count)
        grow(star, index);
    IndexedJob *job = index->spare ? index->spare : orr_alloc(star, 1, sizeof *job);
    index->spare = job->next;
    *job = (IndexedJob){key, record};
    append(index, job);
    return job;
}

__attribute__((noinline)) IndexedJob *job_index_find(const JobIndex *index, uint64_t key)
{
    IndexedJob *first = index->count ? *ring_of(index, key) : NULL, *job = first;
    while (job && job->key != key)
        job = job->next == first ? NULL : job->next;
    return job;
}

__attribute__((noinline)) void job_index_remove(JobIndex *index, IndexedJob *job)
{
    IndexedJob **ring = ring_of(index, job->key);
    if (*ring == job)
        *ring = job->next == job ? NULL : job->next;
    job->previous->next = job->next;
    job->next->previous = job->previous;
    job->next = index->spare;
    index->spare = job;
    index->count--;
}

uint64_t cancel_key(OrrFormula *cancel_by, const OrrParticle *job)
{
    if (!cancel_by->program)
        return orr_job_origin(job);
    double value = orr_evaluate(cancel_by, job) + 0.0; /* makes -0 equal 0 */
    uint64_t key = 0;
    memcpy(&key, &value, sizeof key);
    return key;
}
