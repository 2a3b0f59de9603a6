/* Sending the notices, and reading and writing the stamps, that pass between a Queue and a Server. */
#ifndef QUEUEING_PROTOCOL_H
#define QUEUEING_PROTOCOL_H

#include <orrery/notice.h>
#include <orrery/star.h>

#include <string.h>

static inline void send_notice(void *star, OrrOutput *status, OrrNotice notice)
{
    OrrParticle *particle = orr_particle(star);
    memcpy(particle->payload, &notice, sizeof notice);
    orr_send(status, particle);
}

/* Packets have no stamps. */
static inline OrrStamp read_stamp(const OrrParticle *job)
{
    OrrStamp stamp = {0};
    if (job->kind == ORR_JOB)
        memcpy(&stamp, orr_job_read(job)->reserved, sizeof stamp);
    return stamp;
}

static inline void write_stamp(const void *star, OrrParticle *job, OrrStamp stamp)
{
    if (job->kind != ORR_JOB)
        orr_fail_as(star, "unexpected-job", NULL,
                    "pre-emption, blocking and sjf by service time take jobs, but a network packet has arrived; "
                    "use fifo, lifo, random or priority without pre-emption");
    memcpy(orr_job(job)->reserved, &stamp, sizeof stamp);
}

#endif
