/* The load-time half of what sources share. Constants are noted here so that no arrival has to draw them. */
#include "emitter.h"

#include "audit/systems.h"

void job_template_setup(JobTemplate *job)
{
    job->fixed_size = orr_variance(&job->size) == 0 ? orr_mean(&job->size) : -1;
}

void emitter_note_constants(Emitter *emitter)
{
    job_template_setup(&emitter->job);
    emitter->batched = orr_variance(&emitter->batch) != 0 || orr_mean(&emitter->batch) != 1;
}

void emitter_setup(Emitter *emitter)
{
    emitter_note_constants(emitter);
    system_add_origin(emitter, &emitter->count, emitter->job.job_class.number);
}

void emitter_check_interval(Emitter *emitter, const OrrRandom *interval)
{
    if (orr_mean(interval) == 0 && emitter->limit == INT64_MAX)
        orr_fail_as(emitter, "time-stands-still", "interval",
                    "an 'interval' of 0 would never let time advance; raise it, or set a 'limit'");
}
