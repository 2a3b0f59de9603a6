#include "class_queue.h"

static const OrrDiscipline *discipline_of(const ClassQueue *queue)
{
    return queue->discipline.operations;
}

void class_queue_setup(void *star, ClassQueue *queue, OrrModule discipline, const char *param)
{
    queue->seconds_per_tick = orr_seconds(star, 1);
    queue->discipline = discipline;
    const OrrDiscipline *operations = discipline.operations;
    if (!operations)
        orr_fail_as(star, "bad-plugin", param, "the discipline '%s' has no operations", discipline.name);
    const OrrPacketHolder *holder = operations->holder;
    if (holder && !(holder->hold && holder->take && holder->peek && holder->evict))
        orr_fail_as(star, "bad-plugin", param, "the discipline '%s' holds packets, but lacks hold, take, peek or evict",
                    discipline.name);
    if (operations->setup)
        operations->setup(discipline.state, &queue->port);
}

void class_queue_settle(ClassQueue *queue, OrrTime now)
{
    double seconds = (double)(now - queue->counted_until) * queue->seconds_per_tick;
    orr_count(&queue->occupancy, (double)queue->port.packets * seconds);
    queue->counted_until = queue->port.now = now;
}

__attribute__((noinline)) static void discard(void *star, ClassQueue *queue, OrrParticle *packet)
{
    orr_count(&queue->discarded, 1);
    orr_count(&queue->lost, 1);
    orr_drop(star, &queue->dropped, packet);
}

/* Carries out a verdict. False if the packet is gone. */
static bool survives(void *star, ClassQueue *queue, OrrParticle *packet, OrrVerdict verdict)
{
    if (verdict == ORR_PASS)
        return true;
    if (verdict == ORR_SIGNAL && orr_allows_mark(packet)) {
        packet->flags |= ORR_PACKET_MARKED;
        orr_count(&queue->marked, 1);
        return true;
    }
    discard(star, queue, packet);
    return false;
}

static void note_leaving(OrrPortState *port, const OrrParticle *packet)
{
    port->packets--;
    port->bytes = port->packets ? port->bytes - packet->size : 0; /* so rounding cannot pile up */
}

static OrrParticle *given_up(void *star, const ClassQueue *queue, OrrParticle *packet)
{
    if (!packet)
        orr_fail_as(star, "bad-plugin", NULL, "the discipline '%s' holds packets, but gave none",
                    queue->discipline.name);
    return packet;
}

__attribute__((noinline)) static void make_room(void *star, ClassQueue *queue)
{
    OrrPortState *port = &queue->port;
    while (port->packets > port->buffer || port->bytes > port->buffer_bytes) {
        OrrParticle *packet = given_up(star, queue, discipline_of(queue)->holder->evict(queue->discipline.state, port));
        for (OrrParticle *next = NULL; packet; packet = next) {
            next = packet->next;
            note_leaving(port, packet);
            discard(star, queue, packet);
        }
    }
}

static OrrVerdict arrive(ClassQueue *queue, OrrParticle *packet, OrrTime idle_since)
{
    const OrrDiscipline *discipline = discipline_of(queue);
    orr_count(&queue->arrivals, 1);
    queue->port.idle_since = idle_since;
    packet->entered = queue->port.now;
    return discipline->arrive ? discipline->arrive(queue->discipline.state, &queue->port, packet) : ORR_PASS;
}

static OrrVerdict depart(ClassQueue *queue, const OrrParticle *packet)
{
    const OrrDiscipline *discipline = discipline_of(queue);
    return discipline->depart ? discipline->depart(queue->discipline.state, &queue->port, packet) : ORR_PASS;
}

void class_queue_offer(void *star, ClassQueue *queue, OrrParticle *packet, OrrTime idle_since, bool down)
{
    const OrrPacketHolder *holder = discipline_of(queue)->holder;
    OrrPortState *port = &queue->port;
    class_queue_settle(queue, orr_now(star));
    OrrVerdict verdict = arrive(queue, packet, idle_since);
    bool fits =
        idle_since != ORR_NEVER || (port->packets < port->buffer && port->bytes + packet->size <= port->buffer_bytes);
    if (!survives(star, queue, packet, down || (!fits && !holder) ? ORR_DISCARD : verdict))
        return;

    if (holder)
        holder->hold(queue->discipline.state, port, packet);
    else
        particle_list_append(&queue->waiting, packet);
    port->packets++;
    port->bytes += packet->size;
    if (!fits)
        make_room(star, queue);
}

bool class_queue_pass(void *star, ClassQueue *queue, OrrParticle *packet, OrrTime idle_since, bool down)
{
    queue->counted_until = queue->port.now = orr_now(star);
    OrrVerdict verdict = arrive(queue, packet, idle_since);
    if (!survives(star, queue, packet, down ? ORR_DISCARD : verdict) ||
        (!discipline_of(queue)->holder && !survives(star, queue, packet, depart(queue, packet))))
        return false;
    orr_count(&queue->started, 1);
    return true;
}

OrrParticle *class_queue_take(void *star, ClassQueue *queue, bool down)
{
    const OrrPacketHolder *holder = discipline_of(queue)->holder;
    OrrPortState *port = &queue->port;
    class_queue_settle(queue, orr_now(star));
    while (port->packets) {
        OrrParticle *packet = given_up(
            star, queue, holder ? holder->take(queue->discipline.state, port) : particle_list_take(&queue->waiting));
        note_leaving(port, packet);
        OrrVerdict verdict = depart(queue, packet);
        if (survives(star, queue, packet, down ? ORR_DISCARD : verdict)) {
            orr_count(&queue->started, 1);
            orr_count(&queue->waited, (double)(port->now - packet->entered) * queue->seconds_per_tick);
            return packet;
        }
    }
    return NULL;
}

const OrrParticle *class_queue_peek(const ClassQueue *queue)
{
    const OrrPacketHolder *holder = discipline_of(queue)->holder;
    return holder && queue->port.packets ? holder->peek(queue->discipline.state) : queue->waiting.first;
}
