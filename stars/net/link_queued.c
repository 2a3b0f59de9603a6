/* A Link with options, which keeps a real queue. */
#include "link.h"

static void send_waiting(Link *self, OrrTime now)
{
    while (self->line.free_at <= now) {
        OrrParticle *packet = port_queue_take(self, &self->queue);
        if (!packet)
            return;
        if (port_line_transmit(&self->line, packet, now)) {
            orr_send_after(&self->out, packet, orr_time_add(self->line.free_at - now, self->delay));
        } else {
            orr_count(&self->queue.lost, 1);
            orr_drop(self, &self->queue.dropped, packet);
        }
    }
}

/* The timer runs only while packets wait. */
void queued_link_end_transmission(void *star, OrrTag tag)
{
    Link *self = star;
    OrrTime now = orr_now(star);
    send_waiting(self, now);
    if (self->queue.waiting.first)
        orr_wake_after(&self->timer, self->line.free_at - now, tag);
}

void queued_link_receive(Link *self, OrrParticle *packet, OrrTime now)
{
    bool was_empty = !self->queue.waiting.first, idle = self->line.free_at <= now;
    port_queue_offer(self, &self->queue, packet, idle ? self->line.free_at : ORR_NEVER);
    if (idle)
        send_waiting(self, now);
    else if (was_empty && self->queue.waiting.first)
        orr_wake_after(&self->timer, self->line.free_at - now, ORR_NO_TAG);
}
