/* Sending, waking and the event loop. doc/architecture.md gives the order within an instant. */
#include "kernel/crew.h"

#include <orrery/internal/relay.h>

#include <string.h>

/* ---- The deliveries of one microstep ---- */

static bool comes_first(const Delivery *a, const Delivery *b)
{
    return a->wire->order != b->wire->order ? a->wire->order < b->wire->order : a->sequence < b->sequence;
}

__attribute__((noinline)) static void add_among_pending(Region *region, Wire *wire, OrrParticle *particle,
                                                        uint64_t sequence)
{
    Delivery delivery = {wire, particle, sequence};
    if (comes_first(&delivery, &region->next)) {
        delivery = region->next;
        region->next = (Delivery){wire, particle, sequence};
    }
    size_t at = region->pending.count;
    PUSH(&region->arena, region->pending, delivery);
    Delivery *heap = region->pending.items;
    for (; at > 0 && comes_first(&delivery, &heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = delivery;
}

/* Mostly one delivery at a time is pending, which needs no heap. */
static inline void add_pending(Region *region, Wire *wire, OrrParticle *particle, uint64_t sequence)
{
    if (LIKELY(!region->next.wire)) {
        region->next.wire = wire;
        region->next.particle = particle;
        region->next.sequence = sequence;
    } else {
        add_among_pending(region, wire, particle, sequence);
    }
}

__attribute__((noinline)) static void take_from_heap(Region *region)
{
    Delivery *heap = region->pending.items;
    size_t count = --region->pending.count, hole = 0;
    region->next = heap[0];
    for (size_t child = 1; child < count; child = 2 * hole + 1) {
        child += child + 1 < count && comes_first(&heap[child + 1], &heap[child]);
        if (!comes_first(&heap[child], &heap[count]))
            break;
        heap[hole] = heap[child];
        hole = child;
    }
    heap[hole] = heap[count];
}

/* The fingerprint is a sum, so it does not depend on how the stars are spread over threads. */
static inline void deliver_with_key(Region *region, const Wire *wire, OrrParticle *particle, uint64_t hash_key)
{
    uint64_t size = 0;
    memcpy(&size, &particle->size, sizeof size);
    uint64_t hash = ((uint64_t)region->now * UINT64_C(0x9e3779b97f4a7c15) + (uint64_t)particle->created) ^ size;
    region->fingerprint += (hash ^ hash >> 32) * hash_key;
    region->answering = wire;
    particle->holder = wire->receiver_index;
    wire->receive(wire->receiver, particle);
}

static inline void deliver(Region *region, const Wire *wire, OrrParticle *particle)
{
    region->events++;
    deliver_with_key(region, wire, particle, wire->hash_key);
}

/* The wire by which the receiver would pass the particle on, or NULL if it has to be asked. */
static inline const Wire *way_on(const Wire *wire, const OrrParticle *particle)
{
    return wire->ways ? wire->ways[orr_way_of(particle)].wire : NULL;
}

/* For when nothing else is pending, so that whatever the receiver sent would be delivered next. */
static inline void deliver_alone(Region *region, const Wire *wire, OrrParticle *particle)
{
    const Wire *onward = way_on(wire, particle);
    if (onward) {
        region->events += 2;
        deliver_with_key(region, onward, particle, wire->hash_key + onward->hash_key);
    } else {
        deliver(region, wire, particle);
    }
}

static inline void deliver_pending(Region *region)
{
    for (const Wire *wire = NULL; (wire = region->next.wire);) {
        OrrParticle *particle = region->next.particle;
        region->next.wire = NULL;
        if (UNLIKELY(region->pending.count))
            take_from_heap(region);
        deliver(region, wire, particle);
    }
}

static int by_sequence(const void *a, const void *b)
{
    uint64_t first = ((const Entry *)a)->sequence, second = ((const Entry *)b)->sequence;
    return (first > second) - (first < second);
}

__attribute__((noinline)) static void deliver_from_heap(Region *region, Wire *wire)
{
    for (region->ties.count = 0; wire->lane.head->time == region->now; agenda_drop_first(&wire->lane))
        PUSH(&region->arena, region->ties, *wire->lane.head);
    sort(region->ties.items, region->ties.count, sizeof(Entry), by_sequence);
    for (size_t i = 0; i < region->ties.count; i++)
        deliver(region, wire, region->ties.items[i].tag.pointer);
}

void sidings_deliver(Region *region)
{
    if (!region->sidings.used)
        return;
    OrrTime now = region->now;
    const Wire *answering = region->answering;
    while (tournament_time(&region->sidings) <= now) {
        Wire *wire = (Wire *)tournament_winner(&region->sidings);
        while ((region->now = wire->lane.head->time) <= now) {
            if (wire->lane.is_heap) {
                deliver_from_heap(region, wire);
                continue;
            }
            OrrParticle *particle = wire->lane.head->tag.pointer;
            agenda_drop_first(&wire->lane);
            deliver(region, wire, particle);
        }
        tournament_replay(&region->sidings, &wire->lane, region->now);
    }
    region->now = now;
    region->answering = answering;
}

/* ---- Sending ---- */

/* Rare cases leave by a tail call, so that the stars which inline a send have no registers to save. */

__attribute__((noinline)) static void defer_with_more_room(Wire *wire, OrrParticle *particle, uint64_t sequence)
{
    PUSH(&wire->region->arena, wire->region->deferred, (Delivery){wire, particle, sequence});
}

static inline void send_now(Wire *wire, OrrParticle *particle)
{
    Region *region = wire->region;
    uint64_t sequence = region->sequence++;
    if (!wire->is_delayed || !region->answering) {
        add_pending(region, wire, particle, sequence);
    } else if (UNLIKELY(region->deferred.count == region->deferred.capacity)) {
        defer_with_more_room(wire, particle, sequence);
    } else {
        Delivery *delivery = &region->deferred.items[region->deferred.count++];
        delivery->wire = wire;
        delivery->particle = particle;
        delivery->sequence = sequence;
    }
}

__attribute__((noinline)) static void send_to_other_thread(Wire *wire, OrrParticle *particle, OrrTime time,
                                                           uint64_t sequence)
{
    outbox_post(wire->outbox, wire->region, wire->far, (Entry){time, sequence, {.pointer = particle}});
}

static inline void send_later(Wire *wire, OrrParticle *particle, OrrTime delay)
{
    Region *region = wire->region;
    OrrTime time = orr_time_add(region->now, delay);
    uint64_t sequence = region->sequence++;
    if (LIKELY(wire->tournament))
        agenda_push(wire->tournament, &wire->far->lane, time, sequence, (OrrTag){.pointer = particle});
    else
        send_to_other_thread(wire, particle, time, sequence);
}

static void check_delay(const Wire *wire, OrrTime delay)
{
    const void *star = wire->sender->state;
    if (delay < 0)
        orr_fail(star, NULL, "it sent a particle with a negative time, %g s", orr_seconds(star, delay));
    if (delay > 0 && !wire->is_delayed)
        orr_fail(star, NULL, "it sent a particle with a delay, by an output that is not declared .delayed");
    if (delay < wire->least_delay)
        orr_fail(star, NULL, "it sent a particle sooner than orr_promise_delay() said");
}

__attribute__((noinline)) static void send_carefully(Wire *wire, OrrParticle *particle, OrrTime delay)
{
    void *star = wire->sender->state;
    check_delay(wire, delay);
    if (!wire->receive) {
        orr_release(star, particle);
        return;
    }
    if (delay == 0 && wire->tournament == &wire->region->sidings)
        siding_close(wire);
    for (; wire; wire = wire->next) {
        OrrParticle *sent = particle;
        if (wire->next)
            particle = orr_copy(star, sent);
        if (wire->connection)
            trace(wire->sender, (TraceRecord){TRACE_SEND, .arrival = orr_time_add(wire->region->now, delay),
                                              .wire = wire->connection, .particle = sent});
        if (delay)
            send_later(wire, sent, delay);
        else
            send_now(wire, sent);
    }
}

inline void orr_send(OrrOutput *output, OrrParticle *particle)
{
    Wire *wire = output->wire;
    if (LIKELY(wire->takes_zero))
        send_now(wire, particle);
    else
        send_carefully(wire, particle, 0);
}

inline void orr_send_after(OrrOutput *output, OrrParticle *particle, OrrTime delay)
{
    Wire *wire = output->wire;
    if (LIKELY(delay > wire->plain_beyond))
        send_later(wire, particle, delay);
    else if (delay == 0 && wire->takes_zero)
        send_now(wire, particle);
    else
        send_carefully(wire, particle, delay);
}

void orr_promise_delay(OrrOutput *output, OrrTime least)
{
    Wire *first = output->wire;
    if (first->region->run->has_started)
        orr_fail(first->sender->state, NULL, "orr_promise_delay() belongs in setup");
    for (Wire *wire = first; wire; wire = wire->next)
        wire->least_delay = least > 0 ? least : 0;
    first->takes_zero = first->is_plain && least <= 0;
    first->plain_beyond = !first->is_plain || !first->is_delayed ? ORR_NEVER : least > 0 ? least - 1 : 0;
}

void orr_call_after_inputs(void *star)
{
    Star *self = header_of(star)->star;
    if (!self->after_inputs)
        orr_fail(star, NULL, "it called orr_call_after_inputs(), but has no .after_inputs");
    if (self->awaits_after_inputs)
        return;
    self->awaits_after_inputs = true;
    add_pending(header_of(star)->region, self->after_inputs, &header_of(star)->region->token, 0);
}

void orr_wake_after(OrrTimer *timer, OrrTime delay, OrrTag tag)
{
    Alarm *alarm = timer->alarm;
    Region *region = alarm->region;
    if (UNLIKELY(delay < 0))
        orr_fail(alarm->state, NULL, "it set a timer for a negative time, %g s", orr_seconds(alarm->state, delay));
    OrrTime time = orr_time_add(region->now, delay);
    if (LIKELY(time != ORR_NEVER))
        agenda_push(&region->timers, &alarm->agenda, time, region->sequence++, tag);
}

void orr_cancel(OrrTimer *timer)
{
    Alarm *alarm = timer->alarm;
    alarm->cancelled_before = alarm->region->sequence;
    agenda_clear(&alarm->region->timers, &alarm->agenda);
}

/* ---- The loop ---- */

static inline void expire(Region *region, const Alarm *alarm, OrrTag tag)
{
    region->events++;
    region->answering = NULL;
    alarm->expire(alarm->state, tag);
}

/* Takes the next particle off the wires. On a long wire, the one behind it has left the cache, and is sent for. */
static inline Delivery take_arrival(Region *region)
{
    Agenda *lane = tournament_winner(&region->wires);
    Delivery arrival = {(Wire *)lane, lane->head->tag.pointer, lane->head->sequence};
    const Entry *behind = agenda_drop_first(lane);
    __builtin_prefetch(behind->tag.pointer, 1);
    __builtin_prefetch(behind + 3);
    tournament_replay(&region->wires, lane, behind->time);
    return arrival;
}

static inline Expiry take_expiry(Region *region)
{
    Agenda *agenda = tournament_winner(&region->timers);
    Expiry expiry = {{region->now, agenda->head->sequence, agenda->head->tag}, (Alarm *)agenda};
    agenda_pop(&region->timers, agenda);
    return expiry;
}

/* All that is due is collected before any timer expires, so one that is then set for now waits a microstep. */
__attribute__((noinline)) static void run_crowded_microstep(Region *region)
{
    while (tournament_time(&region->wires) == region->now) {
        Delivery arrival = take_arrival(region);
        add_pending(region, arrival.wire, arrival.particle, arrival.sequence);
    }
    while (tournament_time(&region->timers) == region->now)
        PUSH(&region->arena, region->expiries, take_expiry(region));
    sort(region->expiries.items, region->expiries.count, sizeof(Expiry), by_sequence);
    for (size_t i = 0; i < region->expiries.count; i++) {
        const Expiry *expiry = &region->expiries.items[i];
        if (expiry->entry.sequence >= expiry->alarm->cancelled_before)
            expire(region, expiry->alarm, expiry->entry.tag);
    }
    region->expiries.count = 0;
}

/* Whether all that is deferred takes one way, as a host's burst does. It is then in order already. */
static inline bool is_convoy(const Delivery *first, size_t count)
{
    for (const Delivery *other = first + 1; other < first + count; other++)
        if (other->wire != first->wire || way_on(first->wire, other->particle) != way_on(first->wire, first->particle))
            return false;
    return true;
}

/* What the receiver defers in turn goes behind the convoy, and may move the vector. */
__attribute__((noinline)) static void deliver_convoy(Region *region, size_t count)
{
    for (size_t i = 0; i < count; i++)
        deliver_alone(region, region->deferred.items[i].wire, region->deferred.items[i].particle);
    region->deferred.count -= count;
    for (size_t i = 0; i < region->deferred.count; i++)
        region->deferred.items[i] = region->deferred.items[count + i];
}

static inline void open_deferred_microstep(Region *region)
{
    const Delivery *deferred = region->deferred.items;
    size_t count = region->deferred.count;
    bool has_timers = tournament_time(&region->timers) == region->now;
    if (LIKELY(!has_timers && count == 1)) {
        region->deferred.count = 0;
        deliver_alone(region, deferred->wire, deferred->particle);
    } else if (!has_timers && is_convoy(deferred, count)) {
        deliver_convoy(region, count);
    } else {
        for (size_t i = 0; i < count; i++)
            add_pending(region, deferred[i].wire, deferred[i].particle, deferred[i].sequence);
        region->deferred.count = 0;
        if (has_timers)
            run_crowded_microstep(region);
    }
}

static inline void open_with_arrival(Region *region, OrrTime now)
{
    region->now = now;
    Delivery arrival = take_arrival(region);
    if (LIKELY(tournament_time(&region->wires) != now)) {
        deliver_alone(region, arrival.wire, arrival.particle);
        return;
    }
    add_pending(region, arrival.wire, arrival.particle, arrival.sequence);
    run_crowded_microstep(region);
}

static inline void open_with_expiry(Region *region, OrrTime now)
{
    region->now = now;
    Expiry expiry = take_expiry(region);
    if (LIKELY(region_next_time(region) != now)) {
        expire(region, expiry.alarm, expiry.entry.tag);
        return;
    }
    PUSH(&region->arena, region->expiries, expiry);
    run_crowded_microstep(region);
}

__attribute__((flatten)) OrrTime region_advance(Region *region, OrrTime limit)
{
    for (;; deliver_pending(region)) {
        if (UNLIKELY(region->events >= region->next_checkup) && region_checkup(region))
            limit = region->now;
        if (region->deferred.count) {
            open_deferred_microstep(region);
            continue;
        }
        OrrTime arrival = tournament_time(&region->wires), alarm = tournament_time(&region->timers);
        if (LIKELY(arrival < alarm && arrival <= limit))
            open_with_arrival(region, arrival);
        else if (alarm <= limit)
            open_with_expiry(region, alarm);
        else
            return region->now = limit;
    }
}

/* Starting is the first microstep of time 0, and each `start` acts as a timer does. */
void region_start(Region *region)
{
    const Run *run = region->run;
    for (Star *star = run->stars; star < run->stars + run->graph->stars.count; star++)
        if (star->block->star->start)
            star->block->star->start(star->state);
    deliver_pending(region);
}
