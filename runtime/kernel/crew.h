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
    pthread_t thread;
    jmp_buf escape;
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
/* Lets a failure in any region jump to where one in the run's own region would. */
void crew_hand_back(Crew *crew);
uint64_t crew_events(const Crew *crew);

/* windows.c. False if some threads could not be started, in which case nothing was run. */
bool run_windows(Crew *crew);
void read_post(const Letters *letters);
void outbox_grow(Outbox *outbox, Region *sender);

static inline void outbox_post(Outbox *outbox, Region *sender, Wire *wire, Entry entry)
{
    if (UNLIKELY(outbox->filling.count == outbox->filling.capacity))
        outbox_grow(outbox, sender);
    outbox->filling.items[outbox->filling.count++] = (Letter){wire, entry};
    outbox->earliest = entry.time < outbox->earliest ? entry.time : outbox->earliest;
}

#endif
