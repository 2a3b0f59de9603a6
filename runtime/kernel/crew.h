/* A run that has been cut into regions. They advance in windows no longer than the least delay between them, so
 * within a window none can affect another, and any thread may take any of them. */
#ifndef KERNEL_CREW_H
#define KERNEL_CREW_H

#include "kernel/engine.h"

typedef struct {
    Wire *wire; /* the sender's half */
    size_t from, to;
} Crossing;

typedef struct {
    Wire *wire; /* the receiver's half */
    Entry entry;
} Letter;

typedef VECTOR(Letter) Letters;
enum { LETTERS_AHEAD = 8 }; /* that are prefetched; an outbox has so many beyond its capacity */

/* From one thread to another. What is posted in one window is read at the start of the next. */
typedef struct Outbox {
    _Alignas(CACHE_LINE) Letters filling;
    OrrTime earliest;
    _Alignas(CACHE_LINE) Letters posted[2]; /* by the window's parity */
} Outbox;

/* What a thread tells the others at the end of a window. */
typedef struct {
    OrrTime next;     /* its earliest event or letter */
    uint64_t busiest; /* the most events that one of its regions had */
    uint64_t events;
    bool wants_pause;
} Bulletin;

/* Of the first windows after the cut. The critical events are those of each window's busiest region. */
typedef struct {
    uint64_t windows, events, critical_events;
} Survey;

typedef struct {
    _Alignas(CACHE_LINE) atomic_uint_fast64_t windows_done;
    Bulletin bulletins[2]; /* by the window's parity */
    _Alignas(CACHE_LINE) struct Crew *crew;
    Region **regions;
    size_t region_count;
    Outbox *outboxes;               /* to each thread */
    OrrTime reached, window_length; /* at the end of a shift */
    double shift_seconds;           /* of the last shift, less the waiting */
    double busy_seconds, events;    /* of recent shifts */
    Survey survey;
    Thread thread;
} Hand;

typedef struct Crew {
    Run *run;
    Region **regions;
    size_t region_count;
    VECTOR(Crossing) crossings;
    OrrTime lookahead;
    OrrTime window_length; /* the lookahead, or less if that would hold too many events */
    Hand *hands;
    unsigned most_threads;

    /* One shift: windows on so many threads, until the limit or for so long. */
    unsigned threads;
    OrrTime limit, reached;
    double deadline;
    atomic_bool has_failed, is_out_of_memory;

    /* What decides the next shift. */
    double *loads;         /* each region's recent events */
    uint64_t *events_seen; /* each region's events when that was last updated */
    unsigned *thread_of;
    double seconds[2], events[2]; /* of recent shifts, alone and together */
    double rest, rest_left;       /* seconds to work alone before threads are tried again */
    Survey survey;
} Crew;

/* crew.c. Makes run->crew, with empty regions. */
void crew_create(Run *run, size_t region_count, OrrTime lookahead, unsigned threads);
void crew_destroy(Crew *crew);
/* Gives the time reached, which is less than `limit` only after an interrupt. */
OrrTime crew_advance(Crew *crew, OrrTime limit);
uint64_t crew_events(const Crew *crew);

/* windows.c. False if some threads could not be started, in which case nothing was run. */
bool run_windows(Crew *crew);
void read_post(const Letters *letters);
void outbox_grow(Outbox *outbox);

/* Without it, a line that another core has comes twice: once to be read, and once more to be written. */
static inline void prefetch_for_writing(const void *memory)
{
#ifdef WITH_X86_ASSEMBLY
    __asm__("prefetchw %a0" ::"p"(memory));
#else
    __builtin_prefetch(memory, 1);
#endif
}

/* Gives the place for a letter that is due at that time. The other thread has read these lines, and a store that had to
 * wait for one would hold up all the stores behind it. */
static inline Letter *outbox_add(Outbox *outbox, OrrTime time)
{
    if (UNLIKELY(outbox->filling.count == outbox->filling.capacity))
        outbox_grow(outbox);
    outbox->earliest = earlier(time, outbox->earliest);
    prefetch_for_writing(&outbox->filling.items[outbox->filling.count + LETTERS_AHEAD]);
    return &outbox->filling.items[outbox->filling.count++];
}

#endif
