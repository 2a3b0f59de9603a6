/* A line of jobs in order of rank, from which any job can be taken. */
#ifndef ORRERY_QUEUEING_RANKED_LINE_H
#define ORRERY_QUEUEING_RANKED_LINE_H

#include "base/containers.h"

/* A job's record. It keeps its address, so a timer may refer to it. */
typedef struct LineEntry {
    double rank;    /* the lowest goes first */
    uint64_t order; /* of arrival; breaks ties */
    OrrParticle *job;
    size_t position;  /* in its line */
    OrrTime deadline; /* when it reneges; ORR_NEVER unless it is waiting and may do so */
    OrrTime work;     /* the service it still needs, or ORR_UNKNOWN_WORK */

    /* For pre-emption and cancelling. */
    uint64_t mark;
    OrrTime since, waited;
    double speed;
    struct IndexedJob *listing;
    uint16_t job_class;
    bool displaced, is_recalled;
    bool is_timed; /* in service under pre-emptive sjf, until `since` + `work` */

    struct LineEntry *next_spare;
} LineEntry;

/* A binary heap. */
typedef VECTOR(LineEntry *) RankedLine;

typedef struct {
    LineEntry *spare;
    uint64_t made;
} LineEntryPool;

LineEntry *entry_create(void *star, LineEntryPool *pool, OrrParticle *job);
void entry_free(LineEntryPool *pool, LineEntry *entry);

static inline bool goes_before(const LineEntry *a, const LineEntry *b)
{
    return a->rank < b->rank || (a->rank == b->rank && a->order < b->order);
}

/* NULL if the line is empty. */
static inline LineEntry *line_first(const RankedLine *line)
{
    return line->count ? line->items[0] : NULL;
}

static inline void line_put(LineEntry **items, size_t position, LineEntry *entry)
{
    items[position] = entry;
    entry->position = position;
}

void line_add(void *star, RankedLine *line, LineEntry *entry);
/* Gives the entry back. */
LineEntry *line_remove(RankedLine *line, LineEntry *entry);
/* Puts `items` in the order of service. */
void line_sort(RankedLine *line);

#endif
