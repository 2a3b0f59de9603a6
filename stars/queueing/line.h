/* A line of jobs in order of rank, from which any job can be taken. */
#ifndef QUEUEING_LINE_H
#define QUEUEING_LINE_H

#include <orrery/star.h>

/* A job's record. It keeps its address, so a timer may refer to it. */
typedef struct Entry {
    double rank;    /* the lowest goes first */
    uint64_t order; /* of arrival; breaks ties */
    OrrParticle *job;
    size_t position;  /* in its line */
    OrrTime deadline; /* when it reneges; ORR_NEVER unless it is waiting and may do so */
    OrrTime work;     /* the service it still needs, or ORR_UNKNOWN_WORK */

    /* For pre-emption. */
    uint64_t mark;
    OrrTime since, waited;
    bool displaced;

    struct Entry *next_spare;
} Entry;

/* A binary heap. */
typedef struct {
    Entry **entries;
    size_t count, capacity;
} Line;

typedef struct {
    Entry *spare;
    uint64_t made;
} EntryPool;

Entry *entry_create(void *star, EntryPool *pool, OrrParticle *job);
void entry_free(EntryPool *pool, Entry *entry);

static inline bool goes_before(const Entry *a, const Entry *b)
{
    return a->rank < b->rank || (a->rank == b->rank && a->order < b->order);
}

/* NULL if the line is empty. */
static inline Entry *line_first(const Line *line)
{
    return line->count ? line->entries[0] : NULL;
}

void line_add(void *star, Line *line, Entry *entry);
/* Gives the entry back. */
Entry *line_remove(Line *line, Entry *entry);
/* Puts `entries` in the order of service. */
void line_sort(Line *line);

#endif
