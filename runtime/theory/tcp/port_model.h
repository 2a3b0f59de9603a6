/* One port under TCP traffic. Its state is one number, the pressure: the wait that its load would meet if the buffer
 * had no end. What the buffer can hold of that is the wait, and the rest shows as loss. */
#ifndef THEORY_TCP_PORT_MODEL_H
#define THEORY_TCP_PORT_MODEL_H

#include "engset.h"

#include <stddef.h>

/* What is offered to a port. Every part adds up over flows, and bits and packets are per second. */
typedef enum {
    LOAD_BITS,
    LOAD_PACKETS,
    LOAD_BARE_PACKETS,  /* those that are only a header */
    LOAD_REPAIRED_BITS, /* those that are sent again if they are lost */
    LOAD_BULK_BITS,
    LOAD_PAGE_BITS,  /* on their way to the clients */
    LOAD_BY_DELAY,   /* the bits by which the load falls for each second of added round trip */
    LOAD_BY_LOSS,    /* and for each unit of added loss */
    LOAD_DOWNLOADS,  /* under way at once, if no queue slowed them */
    LOAD_IN_FLIGHT,  /* the bits that those have on their way */
    LOAD_BURSTS,     /* windows that are being sent at once */
    LOAD_FOR_ROUNDS, /* the rest is for the Engset model, and each is weighted by clients */
    LOAD_CLIENTS = LOAD_FOR_ROUNDS,
    LOAD_PAYLOAD,
    LOAD_READING_RATE,
    LOAD_CLIENT_PACE, /* seconds per bit */
    LOAD_ROUND_TRIP,
    LOAD_COUNT,
} LoadPart;

typedef struct {
    double of[LOAD_COUNT];
} PortLoad;

/* A port's load in the terms of its own line. */
typedef struct {
    double use;         /* as offered */
    double packet_time; /* the mean */
    double residual;    /* of the packet that a random instant finds on the line */
    double variability; /* 1 for random packets */
    double buffer_time;
    double bursts, downloads; /* that fill the line, each at its own pace */
    double window_time;       /* the line's time for what one has in flight, weighted by the pages' share of the load */
} LineUse;

typedef struct {
    double rate;  /* of each line; it may be INFINITY */
    double lines; /* that share the load evenly, as a pool's servers do */
    double delay, buffer, error_rate;
    double (*framed_bytes)(const void *owner, double bytes); /* NULL if the link layer adds nothing */
    const void *owner;

    PortLoad load;
    LineUse line; /* it follows the load with a lag */
    double pressure, wait, overflow;
    double last_step, step_limit, turns; /* of the pressure's logarithm */
} TcpPort;

typedef struct {
    double throughput, packet_rate, utilization, loss, wait;
    EngsetAnswer engset;
} PortAnswer;

static inline double port_survival(const TcpPort *port)
{
    return (1 - port->overflow) * (1 - port->error_rate);
}

/* Moves the pressure toward the one that its load bears out, given how the load says it would respond.
 * Gives how far apart the two were, as a fraction. */
double port_adjust(TcpPort *port);
PortAnswer port_answer(const TcpPort *port);

#endif
