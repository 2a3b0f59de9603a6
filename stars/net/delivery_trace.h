/* A trace in Mahimahi's format: the milliseconds at which a line has a slot, over and over. A slot carries a fixed
 * number of bytes, of one packet or several, and what it cannot use at once is lost. */
#ifndef NET_DELIVERY_TRACE_H
#define NET_DELIVERY_TRACE_H

#include <orrery/star.h>

#define TRACE_SLOT_BYTES 1500.0

/* All the ports that name one file share it. */
typedef struct {
    const OrrTime *times; /* in order; the last is the period */
    int64_t count;
    double rate; /* bit/s, over a period */
} DeliveryTrace;

/* How far a line has come. Slots are counted from 0, through all periods. */
typedef struct {
    int64_t slot;
    double used; /* bytes of it */
} TracePosition;

/* In setup: the trace that the star's parameter `delivery_trace` names; NULL if it names none. */
const DeliveryTrace *delivery_trace_open(void *star, const char *file);
/* Uses slots from `now` on, and gives the time of the one that carries the last byte. */
OrrTime delivery_trace_send(const DeliveryTrace *trace, TracePosition *position, double bytes, OrrTime now);
/* How many slots there are before this time. */
int64_t delivery_trace_slots_before(const DeliveryTrace *trace, OrrTime time);

#endif
