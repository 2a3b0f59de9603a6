/* Sending the notices and orders, and reading and writing the stamps, that pass between a Queue and a Server. */
#ifndef QUEUEING_PROTOCOL_H
#define QUEUEING_PROTOCOL_H

#include <orrery/notice.h>
#include <orrery/star.h>
#include <orrery/wiring.h>

#include <string.h>

/* In the order of the words of `after_preemption`. */
typedef enum { RESUME, RESTART, RESAMPLE } AfterPreemption;

/* The payload of an ORR_NOTICE_SPEED. */
typedef struct {
    OrrNotice notice;
    double speed;
} SpeedNotice;

/* The payload of what a Queue sends by `orders`. */
typedef struct {
    enum {
        ORDER_GIVE_BACK,    /* the job with this mark, by `preempted`, and free its server */
        ORDER_JOBS_PRESENT, /* so many are now waiting or in service */
    } kind;
    uint64_t number;
} ServerOrder;

static inline void send_message(void *star, OrrOutput *output, const void *message, size_t size)
{
    OrrParticle *particle = orr_particle(star);
    memcpy(particle->payload, message, size);
    orr_send(output, particle);
}

static inline void send_notice(void *star, OrrOutput *status, OrrNotice notice)
{
    send_message(star, status, &notice, sizeof notice);
}

static inline void send_order(void *star, OrrOutput *orders, ServerOrder order)
{
    send_message(star, orders, &order, sizeof order);
}

/* Whether a wire joins the ports of this name. */
static inline bool is_wired_across(const OrrBlock *from, const char *port, const OrrBlock *to)
{
    for (size_t i = 0; i < orr_connection_count(from); i++) {
        OrrConnection wire = orr_connection(from, i);
        if (wire.to == to && strcmp(wire.output, port) == 0 && strcmp(wire.input, port) == 0)
            return true;
    }
    return false;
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
