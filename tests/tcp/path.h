/* Two TCP ends and a scripted path between them, with no engine. A tick is 1 ms, and each way takes 50 ms.
 * The client connects and asks; the server answers a whole request; the client closes when it has everything. */
#ifndef TESTS_TCP_PATH_H
#define TESTS_TCP_PATH_H

#include "support/support.h"
#include "tcp/tcp.h"
#include "tcp/variants.h"

#define ONE_WAY 50
#define MSS 1000

enum { CLIENT, SERVER };

/* One segment on its way, with its sender's state just after sending it. */
typedef struct {
    OrrPacketHeader header;
    int from;
    OrrTime sent, arrives;
    bool retransmission, ecn_capable;
    double window, threshold;
    bool lost, marked; /* for `fate` to set, as are `arrives` and `copy_arrives` */
    OrrTime copy_arrives;
} Crossing;

typedef struct Path {
    const OrrModuleClass *variant;        /* NewReno unless given */
    const OrrModuleClass *client_variant; /* the same unless given */
    uint64_t request, answer;             /* bytes; the request is 100 unless given */
    uint32_t window, initial_window;
    bool sack, ecn, delayed_ack, limited_transmit, byte_counting, hystart, prr, rack, pacing;
    unsigned lose[8]; /* the server's data segments, counted from 1, whose first copies are lost */
    void (*fate)(struct Path *path, Crossing *crossing);
    void *context;

    Tcp ends[2];
    VECTOR(Crossing) log;
    OrrTime now, completed; /* when the client had the whole answer; 0 if it never did */
    unsigned timeouts[2], retransmissions[2];
    unsigned predicted; /* segments that header prediction could have taken */
} Path;

/* Runs until nothing is left to happen, checking all the way that neither end claims a byte that did not reach it, and
 * that header prediction would have done the same. */
Path *run_path(Path given);

/* Which data segment of the server this is, from 1; 0 for anything else. */
unsigned segment_number(const Crossing *crossing);
/* The given copy, from 1, of a data segment of the server. */
const Crossing *copy_of(const Path *path, unsigned segment, unsigned copy);
/* How many data segments the server sent at that time. */
unsigned segments_sent_at(const Path *path, OrrTime time);

#endif
