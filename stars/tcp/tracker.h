/* What a sender keeps if it uses RACK, PRR, HyStart++, pacing, or a module that takes samples. All of them rest on a
 * record of each segment in flight. Other connections have none of this. */
#ifndef TCP_TRACKER_H
#define TCP_TRACKER_H

#include "sent.h"

/* RFC 8985. */
typedef struct {
    uint64_t oldest, newest; /* the ends of the list of segments in flight, in order of sending */
    SequenceRanges to_resend;
    uint64_t lost;         /* the bytes there that have not turned up since */
    uint64_t forward_most; /* RACK.fack */
    OrrTime rtt;
    uint32_t order; /* of RACK.segment */
    bool has_seen_reordering;
    bool probe_is_repeat, may_probe; /* the second: a round trip has been measured since the last probe */
    uint64_t probe_end;              /* 0 unless a probe is out */
    OrrTime reorder_deadline, probe_deadline;
} Rack;

/* RFC 6937, for one recovery. */
typedef struct {
    double flight, delivered, sent;
} RateReduction;

/* RFC 9406. Times are in seconds, and 0 where there is none yet. */
typedef struct {
    double last_least, least; /* round trips, in the last round and in this one */
    double baseline;          /* above 0 in conservative slow start */
    unsigned samples, conservative_rounds;
} HyStart;

typedef struct {
    SentSegments sent;
    uint64_t undelivered;                       /* the bytes of those records that have not been reported */
    uint64_t overtaken;                         /* without SACK: the part of them that duplicate ACKs stand for */
    SequenceRange last_blocks[ORR_SACK_BLOCKS]; /* of the last ACK that had so many; the next mostly repeats them */
    uint32_t sacked;                            /* the records that have been reported */
    uint32_t order;                             /* of the latest copy sent */
    uint64_t delivered;                         /* in all; this and the next two as in SentSegment */
    OrrTime delivered_at, interval_start;
    uint64_t limited_until; /* the application limits the rate until `delivered` passes this; 0 if it does not */
    uint64_t round_end;     /* a round ends with the first segment that was sent with this much delivered */
    OrrTime least_rtt;      /* ORR_NEVER until there is one */
    double recent_rtt;      /* seconds, smoothed over ACKs, where the timeout's is smoothed over round trips */
    OrrTime release_at;     /* pacing lets the next segment go then */
    OrrTime held_until;     /* the same if one is waiting for that; otherwise ORR_NEVER */
    OrrTime module_deadline;
    Rack rack;
    RateReduction reduction;
    HyStart hystart;
} TcpTracker;

#endif
