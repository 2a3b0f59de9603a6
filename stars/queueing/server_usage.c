/* The servers' utilization by class. */
#include "server.h"

const OrrMetrics usage_metrics =
    ORR_METRICS({"utilization", ORR_FIELD(ClassUsage, busy), ORR_RATIO, ORR_FIELD(ClassUsage, present), .unit = "%",
                 .doc = "Share of the servers' time spent serving"});

ClassUsage *usage_open(void *star)
{
    size_t count = orr_symbol_count(star, "job_class");
    ClassUsage *usage = count > 1 ? orr_alloc(star, count, sizeof *usage) : NULL;
    for (size_t i = 1; i < count; i++)
        orr_add_metrics(star, &usage_metrics, &usage[i], orr_symbol_name(star, "job_class", i));
    return usage;
}

void usage_change_class(Server *self, Slot *slot, uint16_t job_class)
{
    if (slot->busy_class)
        orr_level_add(&self->usage[slot->busy_class].busy, orr_now(self), -1);
    if (job_class)
        orr_level_add(&self->usage[job_class].busy, orr_now(self), 1);
    slot->busy_class = job_class;
}

/* Every arrival changes every class's share, so the level's area is taken from the cohort's attention instead. */
static void catch_up(ClassUsage *usage, double attention)
{
    usage->busy.area += usage->sharers * (attention - usage->attention);
    usage->attention = attention;
}

void usage_add_sharer(Server *self, uint16_t job_class, double change)
{
    catch_up(&self->usage[job_class], cohort_of(self, job_class)->attention);
    self->usage[job_class].sharers += change;
}

__attribute__((noinline)) void usage_settle(void *star)
{
    Server *self = star;
    OrrTime now = orr_now(self);
    for (size_t i = 1, count = self->usage ? orr_symbol_count(self, "job_class") : 0; i < count; i++) {
        ClassUsage *usage = &self->usage[i];
        usage->present = self->present;
        if (self->shared) {
            const Cohort *cohort = cohort_of(self, i);
            catch_up(usage, cohort->attention + (double)(now - self->progress_time) * cohort->share);
            usage->busy.value = usage->sharers * cohort->share;
            usage->busy.since = now;
        }
    }
}
