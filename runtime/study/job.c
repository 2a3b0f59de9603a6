#include "study/job.h"

Job *job_create(size_t index, Progress *progress)
{
    Job *job = host_allocate(sizeof *job);
    if (job)
        *job = (Job){index, .outcome = {&job->arena}, .scheduler = {&job->arena, progress}};
    return job;
}

bool job_advance(Job *job, double deadline)
{
    SchedulerState state = scheduler_advance(&job->scheduler, deadline);
    if (state == SCHEDULER_ESCAPED)
        report_error(&job->diagnostics, CODE_OUT_OF_MEMORY, (Place){0},
                     "out of memory; fewer " OPTION("jobs") " need less");
    return state == SCHEDULER_DONE || state == SCHEDULER_ESCAPED;
}

void job_free(Job *job)
{
    if (!job)
        return;
    scheduler_stop(&job->scheduler);
    arena_free(&job->arena);
    diagnostics_free(&job->diagnostics);
    host_release(job);
}

void job_release(void *job)
{
    job_free(job);
}
