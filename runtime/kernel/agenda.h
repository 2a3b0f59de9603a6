/* What is due, and when. Each wire and timer has an agenda of its own; a tournament over their heads finds the next. */
#ifndef KERNEL_AGENDA_H
#define KERNEL_AGENDA_H

#include "base/arena.h"
#include "base/invariant.h"
#include "kernel/processor.h"

#include <orrery/descriptor.h>

typedef struct OrrWire Wire;

typedef struct {
    OrrTime time;
    uint64_t sequence; /* rises with each send and wake-up of a star */
    OrrTag tag;
    const Wire *onward; /* of a particle: see way_on() */
} Event;

/* Events beyond an agenda's last, which may be looked at. They also keep two threads' lanes off one cache line. */
enum { AGENDA_PADDING = 8 };

/* A lane (a ring buffer) for as long as its times never decrease, and a heap from then on, whose head stays in front. A
 * heap gives simultaneous events in any order: the engine sorts them by their sequence. The event at the tail is never
 * due, so an empty agenda needs no test. */
typedef struct {
    Event *head, *tail;
    Event *first, *last; /* of its memory */
    OrrTime latest;
    uint32_t leaf; /* 0 until its first event, so that unused agendas cost the tournament nothing */
    bool is_heap;
} Agenda;

/* Match 1 is the final; the leaves start at match `width`. Ties go either way, as the engine sorts them. */
typedef struct {
    OrrTime *times;
    Agenda **winners;
    OrrTime undisturbed_until; /* the event loop's: until then it need look at nothing else. Widening resets it. */
    uint32_t rounds, width, used;
    Arena *arena;
} Tournament;

void tournament_init(Tournament *tournament, Arena *arena);
void agenda_push_slowly(Tournament *tournament, Agenda *agenda, OrrTime time, uint64_t sequence, OrrTag tag,
                        const Wire *onward);
void agenda_announce(Tournament *tournament, Agenda *agenda, OrrTime time);
void agenda_drop_heap_top(Agenda *agenda);
void agenda_clear(Tournament *tournament, Agenda *agenda);
void agenda_withdraw(Tournament *tournament, Agenda *agenda);
/* Enters an agenda that may hold events in another tournament, which it has left or which is no longer of use. */
void agenda_move(Tournament *tournament, Agenda *agenda);
/* Agendas may move to another thread, so their memory comes straight from the allocator of a tournament's arena. */
void agenda_free(Agenda *agenda, Allocator *allocator);
/* For assertions: each leaf shows its agenda's head, and none is earlier than the winner. */
bool tournament_is_sound(const Tournament *tournament);
/* For sorting events, and whatever begins with one. */
int by_sequence(const void *a, const void *b);

static inline OrrTime earlier(OrrTime a, OrrTime b)
{
    return a < b ? a : b;
}

static inline OrrTime tournament_time(const Tournament *tournament)
{
    return tournament->times[1];
}

static inline Agenda *tournament_winner(const Tournament *tournament)
{
    return tournament->winners[1];
}

/* Who wins a match cannot be predicted, so it must not be a branch, which is what GCC makes of two choices at once. */
static inline void play_match(OrrTime *time, Agenda **winner, OrrTime rival_time, Agenda *rival)
{
#ifdef WITH_X86_ASSEMBLY
    __asm__("cmp %0, %2; cmovl %2, %0; cmovl %3, %1" : "+&r"(*time), "+&r"(*winner) : "rm"(rival_time), "rm"(rival));
#else
    Agenda *players[2] = {*winner, rival};
    *winner = players[rival_time < *time];
    *time = rival_time < *time ? rival_time : *time;
#endif
}

/* For a caller that knows the number of rounds as a constant, which leaves no loop. */
static inline void tournament_replay_rounds(Tournament *tournament, Agenda *agenda, OrrTime time, unsigned rounds)
{
    OrrTime *times = tournament->times;
    Agenda **winners = tournament->winners;
    size_t at = rounds == 0 ? 1 : agenda->leaf;
    times[at] = time;
#pragma GCC unroll 4
    for (unsigned left = rounds; left > 0; left--) {
        at ^= 1;
        play_match(&time, &agenda, times[at], winners[at]);
        at = left == 1 ? 1 : at / 2;
        times[at] = time;
        winners[at] = agenda;
    }
}

static inline void tournament_replay(Tournament *tournament, Agenda *agenda, OrrTime time)
{
    OrrTime *times = tournament->times;
    Agenda **winners = tournament->winners;
    size_t at = agenda->leaf;
    times[at] = time;
    while (at > 1) {
        at ^= 1;
        play_match(&time, &agenda, times[at], winners[at]);
        at /= 2;
        times[at] = time;
        winners[at] = agenda;
    }
}

/* Events travel member by member: a whole one goes through the stack, and stalls on its way back. */
static inline void event_store(Event *to, OrrTime time, uint64_t sequence, OrrTag tag, const Wire *onward)
{
    to->time = time;
    to->sequence = sequence;
    to->tag = tag;
    to->onward = onward;
}

static inline Event *lane_step(const Agenda *agenda, Event *event)
{
#ifdef WITH_X86_ASSEMBLY /* on a short ring, this would be a poor branch too */
    Event *next = NULL;
    __asm__("lea %c4(%1), %0; cmp %2, %1; cmove %3, %0"
            : "=&r"(next)
            : "r"(event), "m"(agenda->last), "m"(agenda->first), "i"(sizeof(Event)));
    return next;
#else
    return event == agenda->last ? agenda->first : event + 1;
#endif
}

static inline void agenda_push(Tournament *tournament, Agenda *agenda, OrrTime time, uint64_t sequence, OrrTag tag,
                               const Wire *onward)
{
    ASSERT(!agenda->leaf || tournament->winners[agenda->leaf] == agenda);
    Event *head = agenda->head, *tail = agenda->tail, *next = lane_step(agenda, tail);
    if (UNLIKELY(next == head || time <= agenda->latest)) {
        agenda_push_slowly(tournament, agenda, time, sequence, tag, onward);
        return;
    }
    event_store(tail, time, sequence, tag, onward);
    next->time = ORR_NEVER;
    agenda->tail = next;
    agenda->latest = time;
    if (head == tail)
        agenda_announce(tournament, agenda, time);
}

/* Gives the new head, and leaves it to the caller to replay the tournament. */
static inline const Event *agenda_drop_first(Agenda *agenda)
{
    ASSERT(agenda->head != agenda->tail);
    ASSERT(agenda->is_heap || agenda->head->time <= lane_step(agenda, agenda->head)->time);
    if (UNLIKELY(agenda->is_heap)) {
        agenda_drop_heap_top(agenda);
        return agenda->head;
    }
    return agenda->head = lane_step(agenda, agenda->head);
}

static inline void agenda_pop(Tournament *tournament, Agenda *agenda)
{
    ASSERT(agenda == tournament_winner(tournament) && agenda->head->time == tournament_time(tournament));
    tournament_replay(tournament, agenda, agenda_drop_first(agenda)->time);
}

#endif
