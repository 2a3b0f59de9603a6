/* Processor sharing: n jobs on c servers each advance at min(1, c/n). As all advance alike, one number tracks their
 * progress, and a job's rank is the progress at which it will be done. */
#include "server.h"

#include <math.h>

static double speed(const Server *self)
{
    return fmin(1, (double)self->servers / (double)self->sharers.count);
}

static void advance(Server *self)
{
    OrrTime now = orr_now(self);
    self->progress = self->sharers.count ? self->progress + (double)(now - self->progress_time) * speed(self) : 0;
    self->progress_time = now;
}

/* Rounded to the nearest tick. */
static OrrTime time_to_next_departure(const Server *self)
{
    const LineEntry *first = line_first(&self->sharers);
    double ticks = first ? fmax(0, first->rank - self->progress) / speed(self) : INFINITY;
    return ticks < 0x1p62 ? (OrrTime)(ticks + 0.5) : ORR_NEVER;
}

static void reschedule(Server *self)
{
    orr_level_set(&self->busy, orr_now(self), fmin((double)self->sharers.count, (double)self->servers));
    orr_cancel(&self->finish_shared);
    OrrTime delay = time_to_next_departure(self);
    if (delay != ORR_NEVER)
        orr_wake_after(&self->finish_shared, delay, ORR_NO_TAG);
}

void sharing_receive(Server *self, OrrParticle *job)
{
    advance(self);
    LineEntry *entry = entry_create(self, &self->pool, job);
    entry->rank = self->progress + (double)server_work_of(self, job);
    line_add(self, &self->sharers, entry);
    reschedule(self);
}

void sharing_finish(void *star, OrrTag unused)
{
    (void)unused;
    Server *self = star;
    advance(self);
    double finished = line_first(&self->sharers)->rank;
    while (self->sharers.count && line_first(&self->sharers)->rank == finished) {
        LineEntry *entry = line_remove(&self->sharers, line_first(&self->sharers));
        server_count_departure(self, departure_of(entry->job), 8 * entry->job->size);
        orr_send(&self->idle, orr_particle(self));
        orr_send(&self->out, entry->job);
        entry_free(&self->pool, entry);
    }
    reschedule(self);
}
