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

static void transmit(Link *self, OrrParticle *packet, OrrTime now)
{
    if (port_line_transmit(&self->line, packet, now)) {
        orr_send_after(&self->out, packet, orr_time_add(self->line.free_at - now, delay_at(self, self->line.free_at)));
    } else {
        port_queue_count_loss(&self->queue, packet->job_class);
        orr_drop(self, &self->queue.all.dropped, packet);
    }
}

/* The timer runs only while packets wait. */
static void await_line(Link *self, OrrTime now)
{
    self->timer_is_set = self->queue.all.port.packets > 0;
    if (self->timer_is_set)
        orr_wake_after(&self->timer, self->line.free_at - now, ORR_NO_TAG);
}

__attribute__((flatten)) void queued_link_end_transmission(void *star, OrrTag tag)
{
    (void)tag;
    Link *self = star;
    OrrTime now = orr_now(star);
    for (OrrParticle *packet; self->line.free_at <= now && (packet = port_queue_take(self, &self->queue));)
        transmit(self, packet, now);
    await_line(self, now);
}

__attribute__((flatten, noinline)) void queued_link_receive(Link *self, OrrParticle *packet, OrrTime now)
{
    if (self->line.free_at > now) {
        port_queue_offer(self, &self->queue, packet);
        if (!self->timer_is_set)
            await_line(self, now);
    } else if (port_queue_pass(self, &self->queue, packet, self->line.free_at)) {
        transmit(self, packet, now);
    }
}
