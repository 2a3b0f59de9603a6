#include "kernel/agenda.h"

/* A heap ends in HEAP_FAN events that are never due, so that every parent has all its children. */
enum { FIRST_CAPACITY = 2, HEAP_FAN = 4, WARM_EVENTS = 64 };

static void widen(Tournament *tournament)
{
    uint32_t width = tournament->width ? 2 * tournament->width : 1;
    OrrTime *times = ARENA_NEW(tournament->arena, OrrTime, 2 * (size_t)width);
    Agenda **winners = ARENA_NEW(tournament->arena, Agenda *, 2 * (size_t)width);
    for (uint32_t i = 0; i < width; i++) {
        Agenda *agenda = i < tournament->used ? tournament->winners[tournament->width + i] : NULL;
        times[width + i] = agenda ? agenda->head->time : ORR_NEVER;
        winners[width + i] = agenda;
        if (agenda)
            agenda->leaf = width + i;
    }
    for (size_t i = width - 1; i > 0; i--) {
        size_t winner = 2 * i + (times[2 * i + 1] < times[2 * i]);
        times[i] = times[winner];
        winners[i] = winners[winner];
    }
    *tournament =
        (Tournament){times, winners, 0, (uint32_t)__builtin_ctz(width), width, tournament->used, tournament->arena};
}

void tournament_init(Tournament *tournament, Arena *arena)
{
    *tournament = (Tournament){.arena = arena};
    widen(tournament);
}

static void enrol(Tournament *tournament, Agenda *agenda)
{
    if (tournament->used == tournament->width)
        widen(tournament);
    agenda->leaf = tournament->width + tournament->used++;
    tournament->winners[agenda->leaf] = agenda;
}

static size_t agenda_capacity(const Agenda *agenda)
{
    return agenda->first ? (size_t)(agenda->last - agenda->first) + 1 : 0;
}

static size_t agenda_count(const Agenda *agenda)
{
    return (size_t)(agenda->tail - agenda->head) + (agenda->tail < agenda->head ? agenda_capacity(agenda) : 0);
}

static void mark_the_end(Agenda *agenda)
{
    for (size_t i = 0; i < (agenda->is_heap ? HEAP_FAN : 1); i++)
        agenda->tail[i].time = ORR_NEVER;
}

/* Also moves the head to the front. A lane is then in order, and so is a heap as well. */
static void reallocate(Agenda *agenda, size_t capacity, Allocator *allocator)
{
    bool in_place = agenda->is_heap;
    size_t count = agenda->first ? agenda_count(agenda) : 0;
    size_t bytes = (capacity + AGENDA_PADDING) * sizeof(Event);
    Event *events =
        in_place ? allocator->resize(allocator, agenda->first, bytes) : allocator->allocate(allocator, bytes, 0);
    if (!events)
        escape(ESCAPE_OUT_OF_MEMORY);
    if (!in_place) {
        for (size_t i = 0; i < count; i++, agenda_drop_first(agenda))
            events[i] = *agenda->head;
        agenda_free(agenda, allocator);
    }
    agenda->first = agenda->head = events;
    agenda->last = events + capacity - 1;
    agenda->tail = events + count;
    mark_the_end(agenda);
}

/* Gives the place for an event with that time. */
static inline Event *sift_up(Event *events, size_t at, OrrTime time)
{
    for (; at > 0 && time < events[(at - 1) / HEAP_FAN].time; at = (at - 1) / HEAP_FAN)
        events[at] = events[(at - 1) / HEAP_FAN];
    return &events[at];
}

__attribute__((noinline)) static void make_room(Tournament *tournament, Agenda *agenda, OrrTime time)
{
    if (lane_step(agenda, agenda->tail) == agenda->head)
        reallocate(agenda, agenda->first ? 2 * agenda_capacity(agenda) : FIRST_CAPACITY, tournament->arena->allocator);
    if (!agenda->leaf)
        enrol(tournament, agenda);
    if (!agenda->is_heap && agenda->head != agenda->tail && time < agenda->latest) {
        reallocate(agenda, agenda_capacity(agenda), tournament->arena->allocator);
        agenda->is_heap = true;
        agenda->latest = ORR_NEVER; /* so that agenda_push() leaves it to agenda_push_slowly() */
        mark_the_end(agenda);
    }
}

/* Out of line, so that the stars which inline a send have no registers to save. */
__attribute__((noinline)) void agenda_announce(Tournament *tournament, Agenda *agenda, OrrTime time)
{
    tournament_replay(tournament, agenda, time);
}

__attribute__((noinline)) void agenda_push_slowly(Tournament *tournament, Agenda *agenda, OrrTime time,
                                                  uint64_t sequence, OrrTag tag, const Wire *onward)
{
    if (UNLIKELY(!agenda->is_heap || agenda->tail == agenda->last))
        make_room(tournament, agenda, time);
    Event *at = agenda->tail;
    agenda->tail = lane_step(agenda, at);
    if (agenda->is_heap) {
        at[HEAP_FAN].time = ORR_NEVER;
        at = sift_up(agenda->first, (size_t)(at - agenda->first), time);
    } else {
        agenda->latest = time;
        mark_the_end(agenda);
    }
    event_store(at, time, sequence, tag, onward);
    if (at == agenda->head)
        tournament_replay(tournament, agenda, time);
}

/* The hole sinks to the bottom, where the last event most likely belongs. Which child is earliest cannot be predicted,
 * so it is worked out without a branch. */
__attribute__((noinline)) void agenda_drop_heap_top(Agenda *agenda)
{
    Event *events = agenda->first;
    size_t count = (size_t)(--agenda->tail - events), hole = 0;
    OrrTime last = events[count].time;
    events[count].time = ORR_NEVER;
    for (size_t first = 1; first < count; first = HEAP_FAN * hole + 1) {
        /* The depths of a large heap are out of the cache, so all the grandchildren are asked for a level early. */
        if (first >= WARM_EVENTS / HEAP_FAN && HEAP_FAN * (first + HEAP_FAN) < count)
            for (size_t i = 1; i <= (size_t)HEAP_FAN * HEAP_FAN; i += 2)
                __builtin_prefetch(&events[HEAP_FAN * first + i]);
        OrrTime a = events[first].time, b = events[first + 1].time, c = events[first + 2].time,
                d = events[first + 3].time;
        size_t left = b < a, right = 2 + (size_t)(d < c);
        size_t best = first + (left ^ ((left ^ right) & -(size_t)((d < c ? d : c) < (b < a ? b : a))));
        events[hole] = events[best];
        hole = best;
    }
    if (count)
        event_store(sift_up(events, hole, last), last, events[count].sequence, events[count].tag, events[count].onward);
}

void agenda_clear(Tournament *tournament, Agenda *agenda)
{
    if (agenda->head == agenda->tail)
        return;
    tournament_replay(tournament, agenda, ORR_NEVER);
    agenda->tail = agenda->head;
    agenda->latest = agenda->is_heap ? ORR_NEVER : 0;
    mark_the_end(agenda);
}

void agenda_withdraw(Tournament *tournament, Agenda *agenda)
{
    if (!agenda->leaf)
        return;
    tournament_replay(tournament, agenda, ORR_NEVER);
    tournament->winners[agenda->leaf] = NULL;
}

void agenda_move(Tournament *tournament, Agenda *agenda)
{
    if (!agenda->leaf)
        return;
    enrol(tournament, agenda);
    tournament_replay(tournament, agenda, agenda->head->time);
}

void agenda_free(Agenda *agenda, Allocator *allocator)
{
    allocator->release(allocator, agenda->first);
}

bool tournament_is_sound(const Tournament *tournament)
{
    OrrTime earliest = ORR_NEVER;
    for (size_t leaf = tournament->width; leaf < tournament->width + tournament->used; leaf++) {
        const Agenda *agenda = tournament->winners[leaf];
        if (tournament->times[leaf] != (agenda ? agenda->head->time : ORR_NEVER))
            return false;
        earliest = earlier(earliest, tournament->times[leaf]);
    }
    return tournament_time(tournament) == earliest &&
           (earliest == ORR_NEVER || tournament_winner(tournament)->head->time == earliest);
}

int by_sequence(const void *a, const void *b)
{
    uint64_t first = ((const Event *)a)->sequence, second = ((const Event *)b)->sequence;
    return (first > second) - (first < second);
}
