/* Sending particles. Rare cases leave by a tail call, so that the stars which inline a send have no registers to
 * save. */
#include "kernel/dead_ends.h"
#include "kernel/delivery.h"
#include "kernel/fused.h"
#include "kernel/parallel/outbox.h"
#include "kernel/particles.h"
#include "kernel/reporting.h"
#include "kernel/tracing.h"

__attribute__((noinline)) static void defer_with_more_room(Wire *wire, OrrParticle *particle, uint64_t sequence)
{
    PUSH(&wire->region->arena, wire->region->deferred, (Delivery){wire, particle, sequence});
}

static inline bool must_wait(const Wire *wire)
{
    return wire->is_delayed && wire->region->answering;
}

/* Within this instant: in this microstep, or in the next if it `waits`. */
static inline void send_now(Wire *wire, OrrParticle *particle, bool waits)
{
    ASSERT(wire->least_delay == 0 && wire->far == wire);
    let_go(wire->sender, particle, HOLDER_SENT);
    Region *region = wire->region;
    uint64_t sequence = region->sequence++;
    if (!waits) {
        add_pending(region, wire, particle, sequence);
        return;
    }
    region->wires.undisturbed_until = 0;
    if (UNLIKELY(region->deferred.count == region->deferred.capacity)) {
        defer_with_more_room(wire, particle, sequence);
        return;
    }
    Delivery *delivery = &region->deferred.items[region->deferred.count++];
    delivery->wire = wire;
    delivery->particle = particle;
    delivery->sequence = sequence;
}

/* With nothing else due in this instant, and only the one wire from its sender, no particle can get ahead of this one.
 * If it then ends the instant's work, as at a link, it need not wait for its sender to return. */
__attribute__((flatten)) static inline void send_plainly_now(Wire *wire, OrrParticle *particle)
{
    Region *region = wire->region;
    if (wire->is_only_way_out && region->now < region->wires.undisturbed_until && !region->next.wire) {
        ASSERT(is_undisturbed_until(region, region->wires.undisturbed_until) && region_next_time(region) > region->now);
        const Wire *onward = way_on(wire, particle);
        if (LIKELY(onward && onward->ends_the_instant)) {
            let_go(wire->sender, particle, HOLDER_SENT);
            deliver_through(region, wire, onward, particle);
            return;
        }
    }
    send_now(wire, particle, must_wait(wire));
}

__attribute__((noinline)) static void send_to_other_thread(Wire *wire, OrrParticle *particle, OrrTime time,
                                                           uint64_t sequence)
{
    Message *message = outbox_add(wire->outbox, time);
    message->wire = wire->far;
    event_store(&message->event, time, sequence, (OrrTag){.pointer = particle}, way_on(wire, particle));
}

static inline void send_later(Wire *wire, OrrParticle *particle, OrrTime delay)
{
    ASSERT(delay > 0 && delay >= wire->least_delay);
    let_go(wire->sender, particle, HOLDER_SENT);
    Region *region = wire->region;
    OrrTime time = orr_time_add(region->now, delay);
    ASSERT(!wire->tournament || time > wire->far->region->now);
    uint64_t sequence = region->sequence++;
    if (LIKELY(wire->tournament))
        agenda_push(wire->tournament, &wire->far->lane, time, sequence, (OrrTag){.pointer = particle},
                    way_on(wire, particle));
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

static inline void send_traced(Wire *wire, OrrParticle *particle, OrrTime delay)
{
    if (wire->connection)
        trace(wire->sender, (TraceRecord){TRACE_SEND, .arrival = orr_time_add(wire->region->now, delay),
                                          .wire = wire->connection, .particle = particle});
    if (delay)
        send_later(wire, particle, delay);
    else
        send_now(wire, particle, wire->sender->block->is_fused ? fused_send_must_wait(wire) : must_wait(wire));
}

__attribute__((noinline)) static void send_carefully(Wire *wire, OrrParticle *particle, OrrTime delay)
{
    void *star = wire->sender->state;
    check_delay(wire, delay);
    if (!wire->receive) {
        orr_release(star, particle);
        return;
    }
    if (delay == 0 && wire->tournament == &wire->region->dead_ends)
        dead_end_close(wire);
    for (; wire; wire = wire->next) {
        OrrParticle *sent = particle;
        if (wire->next)
            particle = orr_split(star, sent);
        send_traced(wire, sent, delay);
    }
}

/* Most of what a fused galaxy sends goes by one plain wire, and needs none of the other checks. */
__attribute__((noinline)) static void send_unusually_now(Wire *wire, OrrParticle *particle)
{
    if (wire->takes_zero_fused)
        send_now(wire, particle, fused_send_must_wait(wire));
    else
        send_carefully(wire, particle, 0);
}

inline void orr_send(OrrOutput *output, OrrParticle *particle)
{
    Wire *wire = output->wire;
    if (LIKELY(wire->takes_zero))
        send_plainly_now(wire, particle);
    else
        send_unusually_now(wire, particle);
}

inline void orr_send_after(OrrOutput *output, OrrParticle *particle, OrrTime delay)
{
    Wire *wire = output->wire;
    if (LIKELY(delay > wire->plain_beyond))
        send_later(wire, particle, delay);
    else if (delay == 0 && wire->takes_zero)
        send_plainly_now(wire, particle);
    else
        send_carefully(wire, particle, delay);
}

/* An output's wires lie side by side. */
void orr_send_along(OrrOutput *output, size_t index, OrrParticle *particle)
{
    Wire *first = output->wire;
    const Star *star = first->sender;
    bool is_own = index < (size_t)(star->wires + star->wire_count - first) && first->connection &&
                  first[index].connection && first[index].connection->from.port == first->connection->from.port &&
                  first[index].connection->from.slot == first->connection->from.slot;
    if (!is_own)
        orr_fail(star->state, NULL, "it sent a particle along wire %zu of an output that has fewer", index);
    if (!first->next) {
        orr_send(output, particle);
        return;
    }
    check_delay(first, 0);
    send_traced(first + index, particle, 0);
}

__attribute__((noinline)) static void drop_carefully(const StateHeader *header, OrrOutput *dropped,
                                                     OrrParticle *particle)
{
    if (header->region->is_traced)
        trace(header->star, (TraceRecord){TRACE_DROP, .particle = particle});
    if (dropped && orr_is_wired(dropped))
        orr_send(dropped, particle);
    else
        give_back_carefully(header, particle);
}

void orr_drop(void *star, OrrOutput *dropped, OrrParticle *particle)
{
    const StateHeader *header = header_of(star);
    if (UNLIKELY(header->region->ends_carefully))
        drop_carefully(header, dropped, particle);
    else if (dropped && orr_is_wired(dropped))
        orr_send(dropped, particle);
    else
        give_back(header, particle);
}

void orr_promise_delay(OrrOutput *output, OrrTime least)
{
    Wire *first = output->wire;
    require_setup(first->sender->state, "orr_promise_delay");
    for (Wire *wire = first; wire; wire = wire->next)
        wire->least_delay = least > 0 ? least : 0;
    wire_allow_zero(first, first->is_plain && least <= 0);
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
