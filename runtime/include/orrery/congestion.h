/* TCP congestion control: the modules of the family "tcp", whose `operations` point to an OrrCongestionControl.
 * TCP finds and repairs losses itself. A module decides how the window grows and how far it falls, and may set the
 * pace of the segments. */
#ifndef ORRERY_CONGESTION_H
#define ORRERY_CONGESTION_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ORR_CONGESTION_FAMILY "tcp"

/* One sender, as its module sees it. Sizes are in bytes of data and times in seconds. */
typedef struct {
    double window;    /* cwnd; TCP keeps it between one segment and the receiver's window */
    double threshold; /* ssthresh */
    double mss;
    double smoothed_rtt; /* 0 until a round trip has been measured */
    double latest_rtt;
    void *state; /* `state_size` bytes for this connection alone, zero at first */

    /* A module that has `start`, `acknowledged` or `wake` may set these, in any of its operations. */
    double pacing_rate; /* bytes a second; at 0, the parameter `pacing` decides */
    double wake_at;     /* when to call `wake`; 0 for never, which it is again at that call */
} OrrCongestion;

/* What follows three duplicate ACKs. With SACK, the first two both give way to RFC 6675. */
typedef enum {
    ORR_RECOVER_ALL,   /* fast recovery lasts until the whole window is acknowledged: NewReno, RFC 6582 */
    ORR_RECOVER_FIRST, /* it ends at the first new ACK: Reno, RFC 5681 */
    ORR_RECOVER_NONE,  /* slow start from one segment: Tahoe */
} OrrRecovery;

typedef enum { ORR_SIGNAL_LOSS, ORR_SIGNAL_MARK, ORR_SIGNAL_TIMEOUT } OrrCongestionSignal;

typedef enum { ORR_REPAIR_NONE, ORR_REPAIR_FAST, ORR_REPAIR_TIMEOUT } OrrRepair;

/* What one ACK tells. Its "segment" is the last to be sent of those that it newly reports. */
typedef struct {
    double now;
    double acked;                 /* how far the cumulative acknowledgement has moved */
    double marked;                /* the part of that for which the ACK echoes an ECN mark */
    double delivered;             /* newly known to have arrived, in order or not */
    double lost;                  /* newly taken for lost */
    double flight_before, flight; /* in the network: sent, and neither delivered nor lost */
    double rtt;                   /* of its segment; 0 if there is none, or it was sent twice */
    double delivery_rate;         /* bytes a second, over its segment's round trip; 0 if that says nothing */
    double total_delivered;       /* by this connection so far */
    double total_when_sent;       /* the same when its segment was sent; 0 if there is none */
    OrrRepair repair;             /* what TCP is in, after this ACK */
    bool ends_round;              /* its segment was sent after the last ACK that ended one */
    bool application_limited;     /* the sender had run out of data, so the path may give more than `delivery_rate` */
} OrrAckSample;

/* `module` is the struct that holds the module's parameters and metrics, shared by all connections of one star. */
typedef struct {
    size_t size; /* sizeof(OrrCongestionControl), so that later releases can add members */
    size_t state_size;
    OrrRecovery recovery;
    /* New data was acknowledged outside fast recovery, and the window is below the receiver's. Raises `window`.
     * A module with `acknowledged` may leave this out, and then owns the window: TCP sets it only at the start, and to
     * one segment at a timeout. Such a sender always has SACK and RACK. */
    void (*grow)(void *module, OrrCongestion *sender, double acked, double now);
    /* Gives the new threshold, from which TCP sets the window. `flight` is the data that was on its way. */
    double (*reduce)(void *module, OrrCongestion *sender, OrrCongestionSignal signal, double flight);

    /* The rest is optional. With any of the three functions, TCP keeps a record of each segment in flight. */

    /* The handshake is complete, or there is data again after all was acknowledged. */
    void (*start)(void *module, OrrCongestion *sender, double now);
    /* For each ACK that delivers data: after `grow` and any `reduce` for a loss, and before `reduce` for a mark. */
    void (*acknowledged)(void *module, OrrCongestion *sender, const OrrAckSample *sample);
    void (*wake)(void *module, OrrCongestion *sender, double now);
    /* ECN as DCTCP has it (RFC 8257): every segment is ECN-capable, the receiver echoes exactly those that were marked,
     * and marks leave a window of at least two segments. */
    bool counts_marks;
} OrrCongestionControl;

/* RFC 5681, equation 2. Under `byte_counting`, TCP calls `grow` for each segment that an ACK covers. */
static inline void orr_slow_start(OrrCongestion *sender, double acked)
{
    sender->window += acked < sender->mss ? acked : sender->mss;
}

#endif
