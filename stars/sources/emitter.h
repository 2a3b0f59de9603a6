/* What every source shares: making the jobs of one arrival, and counting them. */
#ifndef SOURCES_EMITTER_H
#define SOURCES_EMITTER_H

#include <orrery/star.h>

/* What a new job looks like. */
typedef struct {
    OrrRandom size;
    int64_t priority;
    OrrSymbol job_class, source, destination;
    double fixed_size; /* negative if the size is random */
} JobTemplate;

/* A source's first member, so that a pointer to it is the star. */
typedef struct {
    OrrOutput out;
    OrrCount count;
    JobTemplate job;
    OrrRandom batch;
    int64_t limit; /* counts down */
    bool batched;
} Emitter;

/* clang-format off */
#define JOB_PARAMS(Star, job) \
    {"size", ORR_FIELD(Star, job.size), .unit = "B", .value = "0B", .range = "[0, inf)", .doc = "Size of each job"}, \
    {"priority", ORR_FIELD(Star, job.priority), .value = "0", .range = "[-2147483648, 2147483647]", \
     .doc = "Priority of each job; higher goes first"}, \
    {"job_class", ORR_FIELD(Star, job.job_class), .family = "job_class", .optional = true, .doc = "Class of each job"}, \
    {"source", ORR_FIELD(Star, job.source), .family = "address", .optional = true, \
     .doc = "Address that each job comes from"}, \
    {"destination", ORR_FIELD(Star, job.destination), .family = "address", .optional = true, \
     .doc = "Address that routers take each job to"}

#define EMITTER_PARAMS \
    {"batch", ORR_FIELD(Emitter, batch), .value = "1", .range = "[0, 5e6]", .doc = "Jobs in each arrival"}, \
    JOB_PARAMS(Emitter, job), \
    {"limit", ORR_FIELD(Emitter, limit), .value = "inf", .range = "[0, inf]", .doc = "Jobs to send before stopping"}

#define EMITTER_OUTPUT {"out", ORR_FIELD(Emitter, out), .doc = "New jobs"}

#define EMITTER_METRICS \
    {"count", ORR_FIELD(Emitter, count), .doc = "Jobs sent"}, \
    {"rate", ORR_FIELD(Emitter, count), ORR_RATE, .unit = "1/s", .doc = "Jobs sent per second"}
/* clang-format on */

void job_template_setup(JobTemplate *job);
void emitter_setup(Emitter *emitter);
/* In its place, for a source whose jobs are of several classes, and which declares their origins itself. */
void emitter_note_constants(Emitter *emitter);
/* Refuses an `interval` that would send jobs without end in one instant. */
void emitter_check_interval(Emitter *emitter, const OrrRandom *interval);

static inline OrrParticle *job_create(void *star, JobTemplate *job)
{
    OrrParticle *particle = orr_particle(star);
    particle->size = job->fixed_size >= 0 ? job->fixed_size : orr_draw(&job->size);
    particle->priority = (int32_t)job->priority;
    particle->job_class = (uint16_t)job->job_class.number;
    particle->source = job->source.number;
    particle->destination = job->destination.number;
    return particle;
}

/* For a source that makes its jobs itself: how many the next arrival has. They are counted. */
static inline int64_t emitter_take_batch(Emitter *emitter)
{
    int64_t jobs = emitter->batched ? orr_draw_count(&emitter->batch) : 1;
    jobs = jobs < emitter->limit ? jobs : emitter->limit;
    emitter->limit -= jobs;
    orr_count(&emitter->count, (double)jobs);
    return jobs;
}

/* Sends one arrival's jobs. False once the limit is reached. */
static inline bool emitter_send(Emitter *emitter)
{
    int64_t jobs = emitter->batched ? orr_draw_count(&emitter->batch) : 1;
    for (; jobs > 0 && emitter->limit > 0; jobs--, emitter->limit--) {
        orr_count(&emitter->count, 1);
        orr_send(&emitter->out, job_create(emitter, &emitter->job));
    }
    return emitter->limit > 0;
}

#endif
