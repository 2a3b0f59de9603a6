/* What a queue and its server tell each other, beyond jobs and demands. <orrery/roles.h> says how they are wired. */
#ifndef ORRERY_NOTICE_H
#define ORRERY_NOTICE_H

#include <orrery/job.h>

typedef enum {
    ORR_NOTICE_PREDICTABLE, /* service will run undisturbed, and each start will be announced */
    ORR_NOTICE_UNLIMITED,   /* there is a server for everyone */
    ORR_NOTICE_STARTED,     /* a service has begun that will end at `time` */
    ORR_NOTICE_DEPARTED,    /* the job whose `entered` was `time` has left; the one notice that every server owes */
    ORR_NOTICE_WITHDRAWN,   /* an idle server has broken down or gone off duty: its demand is void */
    ORR_NOTICE_LIMITED,     /* ends ORR_NOTICE_UNLIMITED: no demand stands */
    /* Only to a queue that pre-empts or gives orders. */
    ORR_NOTICE_FINISHED, /* the job with this mark blocks its server; the notice of its departure will have none */
    ORR_NOTICE_SPEED,    /* under sjf: the job with this mark now advances at the speed that follows, as a double */
} OrrNoticeKind;

/* The payload of what a server sends by `status`. */
typedef struct {
    OrrNoticeKind kind;
    uint16_t job_class;
    OrrTime time;
    uint64_t mark; /* of the job that has left */
} OrrNotice;

#define ORR_UNKNOWN_WORK ((OrrTime)(-1))

/* The `reserved` words of a job, which are zero unless it is under pre-emption, blocking or sjf by service time. */
typedef struct {
    OrrTime work; /* from a queue to its server: the service that the job still needs, or ORR_UNKNOWN_WORK */
    /* On the way to a server: the job that this one displaces. After a blocking server: the job's own mark, which
     * frees that server. 0 for neither. */
    uint64_t mark;
} OrrStamp;

_Static_assert(sizeof(OrrStamp) == sizeof((OrrJob){0}.reserved), "a stamp must fill the reserved words");

/* Names a job, and is never 0. */
static inline uint64_t orr_job_mark(const OrrParticle *job)
{
    return job->id + 1;
}

#endif
