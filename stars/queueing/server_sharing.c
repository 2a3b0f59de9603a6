/* Processor sharing: n jobs on c servers each advance at min(1, c/n). With weights, a job's share goes by the weight of
 * its class (dps), or each class's does and its jobs split that (gps). No job has more than one server. */
#include "server.h"

#include <math.h>

static double weight_of(Server *self, size_t job_class)
{
    OrrRandom *weight = &self->weights.of[job_class];
    if (orr_variance(weight) > 0)
        orr_fail_as(self, "wrong-type", "weights", RANDOM_WEIGHTS);
    return orr_mean(weight);
}

void sharing_open(Server *self)
{
    for (size_t i = 0; self->is_weighted && i < orr_symbol_count(self, "job_class"); i++)
        self->cohorts[i].weight = self->weights.of ? weight_of(self, i) : 1;
    audit_classes(self, "weights", &self->weights);
}

static double claim_of(const Server *self, const Cohort *cohort)
{
    return self->weighs_classes ? cohort->weight : cohort->weight * (double)cohort->jobs.count;
}

/* What the jobs that have a whole server cannot use goes to the others, in the next round. */
__attribute__((noinline)) static void allot_by_weight(Server *self)
{
    Cohort *const *first = self->active.items, *const *end = first + self->active.count;
    for (Cohort *const *cohort = first; cohort < end; cohort++)
        (*cohort)->share = 0;
    for (double left = self->capacity, before = INFINITY; left < before;) {
        double claims = 0;
        for (Cohort *const *cohort = first; cohort < end; cohort++)
            claims += (*cohort)->share < 1 ? claim_of(self, *cohort) : 0;
        before = left;
        for (Cohort *const *cohort = first; cohort < end; cohort++) {
            if ((*cohort)->share == 1)
                continue;
            double jobs = (double)(*cohort)->jobs.count;
            (*cohort)->share = fmin(before * claim_of(self, *cohort) / claims / jobs, 1);
            left -= (*cohort)->share == 1 ? jobs : 0;
        }
    }
}

void sharing_allot(Server *self)
{
    bool is_crowded = self->sharers > self->capacity;
    orr_level_set(&self->busy, orr_now(self), is_crowded ? self->capacity : self->sharers);
    if (!self->is_weighted)
        self->cohorts->share = is_crowded ? self->capacity / self->sharers : 1;
    else if (is_crowded)
        allot_by_weight(self);
    else
        for (size_t i = 0; i < self->active.count; i++)
            self->active.items[i]->share = 1;
    if (self->usage_is_read)
        usage_settle(self);
}

static void count_capacity(Server *self)
{
    if (self->servers != ENDLESS_SERVERS)
        self->capacity = self->present.value - self->down.value - self->blocked.value;
}

void sharing_recount(Server *self)
{
    cohorts_advance(self);
    count_capacity(self);
    cohorts_reschedule(self);
}

void sharing_receive(Server *self, OrrParticle *job)
{
    Cohort *cohort = cohort_of(self, job->job_class);
    if (isnan(cohort->weight))
        orr_draw(&self->weights.of[job->job_class]); /* fails, as the class is not listed */
    cohorts_advance(self);
    LineEntry *entry = cohort_join(self, cohort, job, server_work_of(self, job), 1);
    if (self->takes_orders)
        job_index_add(self, &self->serving, orr_job_mark(job), (OrrTag){.pointer = entry});
    if (job->job_class)
        usage_add_sharer(self, job->job_class, 1);
    cohorts_reschedule(self);
}

static OrrParticle *stop_sharing(Server *self, LineEntry *entry)
{
    OrrParticle *job = entry->job;
    if (job->job_class)
        usage_add_sharer(self, job->job_class, -1);
    cohort_leave(self, cohort_of(self, job->job_class), entry);
    return job;
}

void sharing_finish(Server *self, LineEntry *entry)
{
    OrrParticle *job = stop_sharing(self, entry);
    if (self->takes_orders)
        server_forget(self, orr_job_mark(job));
    if (self->blocking) {
        slots_block(self, job);
        count_capacity(self);
        return;
    }
    server_count_departure(self, departure_of(job), 8 * job->size);
    orr_send(&self->idle, orr_particle(self));
    orr_send(&self->out, job);
}

OrrParticle *sharing_withdraw(Server *self, LineEntry *entry)
{
    cohorts_advance(self);
    OrrParticle *job = stop_sharing(self, entry);
    cohorts_reschedule(self);
    orr_send(&self->idle, orr_particle(self));
    return job;
}
