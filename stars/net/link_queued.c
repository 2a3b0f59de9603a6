/* A Link with options, which keeps a real queue. */
#include "link.h"

#include <orrery/changes.h>

/* A packet takes the delay that holds when its last bit is sent. */
static OrrTime delay_at(Link *self, OrrTime time)
{
    if (time >= self->delay_until) {
        self->delay_until = ORR_NEVER;
        self->delay = orr_ticks(self, orr_block_number_at(self, orr_block(self), "delay", time, &self->delay_until));
    }
    return self->delay;
}

static void send_waiting(Link *self, OrrTime now)
{
    while (self->line.free_at <= now) {
        OrrParticle *packet = port_queue_take(self, &self->queue);
        if (!packet)
            return;
        if (port_line_transmit(&self->line, packet, now)) {
            orr_send_after(&self->out, packet,
                           orr_time_add(self->line.free_at - now, delay_at(self, self->line.free_at)));
        } else {
            port_queue_count_loss(&self->queue, packet->job_class);
            orr_drop(self, &self->queue.all.dropped, packet);
        }
    }
}

/* The timer runs only while packets wait. */
static void await_line(Link *self, OrrTime now)
{
    if (self->timer_is_set || !self->queue.all.port.packets)
        return;
    self->timer_is_set = true;
    orr_wake_after(&self->timer, self->line.free_at - now, ORR_NO_TAG);
}

void queued_link_end_transmission(void *star, OrrTag tag)
{
    (void)tag;
    Link *self = star;
    OrrTime now = orr_now(star);
    self->timer_is_set = false;
    send_waiting(self, now);
    await_line(self, now);
}

void queued_link_receive(Link *self, OrrParticle *packet, OrrTime now)
{
    bool idle = self->line.free_at <= now;
    port_queue_offer(self, &self->queue, packet, idle ? self->line.free_at : ORR_NEVER);
    if (idle)
        send_waiting(self, now);
    await_line(self, now);
}
