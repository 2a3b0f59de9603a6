/* Work whose pace changes while it is under way: under sharing, or at a varying speed. An event costs time for each
 * cohort that has jobs, and the logarithm of the jobs in one. */
#include "server.h"

#include <math.h>

void cohorts_open(Server *self)
{
    size_t count = self->is_weighted ? orr_symbol_count(self, "job_class") : 1;
    self->cohorts = orr_alloc(self, count, sizeof(Cohort));
    self->cohorts->share = 1;
    self->capacity = INFINITY;
    self->next_end = ORR_NEVER;
}

void cohorts_advance(Server *self)
{
    OrrTime now = orr_now(self);
    for (size_t i = 0; i < self->active.count; i++) {
        Cohort *cohort = self->active.items[i];
        double attention = (double)(now - self->progress_time) * cohort->share;
        cohort->attention += attention;
        cohort->progress += attention * self->speed_now;
    }
    self->progress_time = now;
}

/* Notes the cohort whose job ends first. The time is rounded to the nearest tick. */
static OrrTime time_to_next_end(Server *self)
{
    double least = INFINITY;
    for (size_t i = 0; i < self->active.count && self->capacity > 0; i++) {
        Cohort *cohort = self->active.items[i];
        double left = line_first(&cohort->jobs)->rank - cohort->progress;
        double ticks = left > 0 ? left / (cohort->share * self->speed_now) : 0;
        if (ticks < least) {
            least = ticks;
            self->next_to_end = cohort;
        }
    }
    return least < 0x1p62 ? (OrrTime)(least + 0.5) : ORR_NEVER;
}

void cohorts_reschedule(Server *self)
{
    if (self->shared)
        sharing_allot(self);
    orr_cancel(&self->finish_cohort);
    OrrTime delay = time_to_next_end(self);
    self->next_end = orr_time_add(self->progress_time, delay);
    if (delay != ORR_NEVER)
        orr_wake_after(&self->finish_cohort, delay, ORR_NO_TAG);
}

static bool is_endless(const Server *self, const OrrParticle *job, OrrTime work)
{
    return work == ORR_NEVER && self->service.of && isinf(orr_mean(&self->service.of[job->job_class]));
}

LineEntry *cohort_join(Server *self, Cohort *cohort, OrrParticle *job, OrrTime work, double own_speed)
{
    if (self->speed_is_stale)
        speed_refresh(self);
    if (cohort->jobs.count == 0) {
        cohort->progress = cohort->attention = 0;
        cohort->position = self->active.count;
        STAR_PUSH(self, self->active, cohort);
    }
    LineEntry *entry = entry_create(self, &self->pool, job);
    entry->work = work;
    entry->rank = is_endless(self, job, work) ? INFINITY : cohort->progress + (double)work / own_speed;
    line_add(self, &cohort->jobs, entry);
    self->sharers++;
    return entry;
}

void cohort_leave(Server *self, Cohort *cohort, LineEntry *entry)
{
    entry_free(&self->pool, line_remove(&cohort->jobs, entry));
    self->sharers--;
    if (cohort->jobs.count == 0) {
        Cohort *last = self->active.items[--self->active.count];
        self->active.items[cohort->position] = last;
        last->position = cohort->position;
    }
}

static void finish_job(Server *self, LineEntry *entry)
{
    if (entry->work == ORR_NEVER)
        orr_fail_as(
            self, "over-limit", "service",
            "a job's service at speed 1 is longer than the clock can count; scale 'service' and the speed down");
    if (self->shared)
        sharing_finish(self, entry);
    else
        slot_finish(self, (size_t)entry->mark);
}

/* Jobs that end together in different cohorts, or on unequal servers, may differ by rounding. */
__attribute__((flatten, noinline)) void cohorts_finish(void *star, OrrTag unused)
{
    (void)unused;
    Server *self = star;
    cohorts_advance(self);
    do {
        const RankedLine *jobs = &self->next_to_end->jobs;
        double finished = line_first(jobs)->rank;
        while (jobs->count > 0 && line_first(jobs)->rank == finished && self->capacity > 0)
            finish_job(self, line_first(jobs));
    } while ((self->is_weighted || self->varies) && time_to_next_end(self) == 0);
    cohorts_reschedule(self);
}

void cohorts_finish_due(Server *self)
{
    if (self->cohorts && self->next_end == orr_now(self))
        cohorts_finish(self, ORR_NO_TAG);
}
