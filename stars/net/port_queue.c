/* The waiting room of a router's port. */
#include "port_queue.h"

#include <orrery/changes.h>
#include <orrery/packet.h>

#include <math.h>

void port_queue_setup(void *star, PortQueue *queue, const char *stream)
{
    queue->seconds_per_tick = orr_seconds(star, 1);
    queue->random = orr_stream(star, stream);
    queue->port.random = &queue->random;
    queue->steady_until = orr_first_change(star, orr_block(star), NULL);
    if (orr_first_change(star, orr_block(star), "down") != ORR_NEVER)
        outage_report(star, &queue->outage);
    const OrrDiscipline *discipline = queue->discipline.operations;
    if (!discipline)
        orr_fail_as(star, "bad-plugin", "queue", "the discipline '%s' has no operations", queue->discipline.name);
    if (discipline->setup)
        discipline->setup(queue->discipline.state, &queue->port);
}

bool port_queue_is_plain(const PortQueue *queue)
{
    const OrrDiscipline *discipline = queue->discipline.operations;
    return !discipline->arrive && !discipline->depart && !queue->down && isinf(queue->port.buffer_bytes);
}

void port_queue_settle(PortQueue *queue, OrrTime now)
{
    double seconds = (double)(now - queue->counted_until) * queue->seconds_per_tick;
    orr_count(&queue->occupancy, (double)queue->port.packets * seconds);
    queue->counted_until = queue->port.now = now;
}

__attribute__((noinline)) static void follow_changes(void *star, PortQueue *queue, OrrTime now)
{
    queue->steady_until = ORR_NEVER;
    queue->port.rate = orr_block_number_at(star, orr_block(star), "rate", now, &queue->steady_until);
    queue->down = orr_block_number_at(star, orr_block(star), "down", now, &queue->steady_until) > 0;
}

static void catch_up(void *star, PortQueue *queue)
{
    OrrTime now = orr_now(star);
    port_queue_settle(queue, now);
    if (now >= queue->steady_until)
        follow_changes(star, queue, now);
}

/* Carries out a verdict. False if the packet is gone. */
static bool survives(void *star, PortQueue *queue, OrrParticle *packet, OrrVerdict verdict)
{
    if (verdict == ORR_PASS)
        return true;
    if (verdict == ORR_SIGNAL && packet->kind == ORR_PACKET && (packet->flags & ORR_PACKET_ECN_CAPABLE)) {
        packet->flags |= ORR_PACKET_MARKED;
        orr_count(&queue->marked, 1);
        return true;
    }
    orr_count(&queue->discarded, 1);
    orr_count(&queue->lost, 1);
    orr_count(&queue->outage.lost, queue->down);
    orr_drop(star, &queue->dropped, packet);
    return false;
}

void port_queue_offer(void *star, PortQueue *queue, OrrParticle *packet, OrrTime idle_since)
{
    const OrrDiscipline *discipline = queue->discipline.operations;
    OrrPortState *port = &queue->port;
    catch_up(star, queue);
    orr_count(&queue->arrivals, 1);
    port->idle_since = idle_since;
    packet->entered = port->now;

    OrrVerdict verdict = discipline->arrive ? discipline->arrive(queue->discipline.state, port, packet) : ORR_PASS;
    bool fits = port->packets < port->buffer && port->bytes + packet->size <= port->buffer_bytes;
    if (queue->down || (!fits && idle_since == ORR_NEVER))
        verdict = ORR_DISCARD;
    if (!survives(star, queue, packet, verdict))
        return;

    particle_list_append(&queue->waiting, packet);
    port->packets++;
    port->bytes += packet->size;
}

OrrParticle *port_queue_take(void *star, PortQueue *queue)
{
    const OrrDiscipline *discipline = queue->discipline.operations;
    OrrPortState *port = &queue->port;
    catch_up(star, queue);
    for (OrrParticle *packet; (packet = particle_list_take(&queue->waiting));) {
        port->packets--;
        port->bytes = queue->waiting.first ? port->bytes - packet->size : 0; /* so rounding cannot pile up */
        OrrVerdict verdict = discipline->depart ? discipline->depart(queue->discipline.state, port, packet) : ORR_PASS;
        if (survives(star, queue, packet, queue->down ? ORR_DISCARD : verdict)) {
            orr_count(&queue->started, 1);
            orr_count(&queue->waited, (double)(port->now - packet->entered) * queue->seconds_per_tick);
            return packet;
        }
    }
    return NULL;
}
