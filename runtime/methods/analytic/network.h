/* The solver's own view of the queueing network that <orrery/analytic.h> lets stars join, and the steps that solve it.
 */
#ifndef METHODS_ANALYTIC_NETWORK_H
#define METHODS_ANALYTIC_NETWORK_H

#include "base/containers.h"
#include "theory/queues/job_stream.h"
#include "theory/tcp/port_model.h"
#include "traits.h"

#include <orrery/analytic.h>
#include <orrery/wiring.h>

typedef struct QueueingNetwork QueueingNetwork;
typedef struct Vertex Vertex;

/* One kind of job on one wire. Those that have just changed class have a strand for each old one. */
typedef struct {
    OrrNodeVisit *from, *to;
    double share; /* of those that leave by the wire's exit */
    double rate, age;
} Strand;

typedef enum { EXIT_SERVED, EXIT_LOST, EXIT_ABANDONED } Exit;

/* A wire that carries jobs. */
typedef struct {
    Vertex *from, *to;
    const char *output;
    size_t slot;
    Exit exit;
    bool is_copy; /* its output has other wires */
    VECTOR(Strand) strands;
    OrrJobStream stream;
    OrrHistory history;
} Edge;

static inline double exit_share(const OrrFate *fate, Exit exit)
{
    return exit == EXIT_SERVED ? fate->served : exit == EXIT_LOST ? fate->lost : fate->abandoned;
}

/* A closed population, whose jobs are of kinds of their own: one for each class that they can take. */
typedef struct OrrChain {
    const OrrJobKind *kind; /* as they start */
    bool changes_kind;
    const void *source; /* the star */
    OrrNodeVisit *start;
    size_t customers; /* these two are the kind's, unless it is of `requests` */
    double think_time;
    struct RequestChain *requests;
    struct PoolModel *pool; /* if it is of the jobs inside one; it then has no kind or start */
    bool is_grouped, is_tried;
    double first_wait; /* then: at its start */
    double throughput; /* at its source, or at `anchor` if it circulates */
    const Strand *anchor;
    OrrBasis basis; /* has no reason until the chain is solved */
} ClosedChain;

/* Where passages begin and end. */
typedef enum { ROLE_NONE, ROLE_FORK, ROLE_JOIN, ROLE_POOL, ROLE_RELEASE } NodeRole;

/* A node, with what its star does not see. */
struct Vertex {
    OrrNode node;       /* first, for vertex_of() */
    OrrNodeClass steps; /* the node's class, with zeros for what an older plug-in lacks */
    QueueingNetwork *network;
    VECTOR(Edge) edges;
    VECTOR(Edge *) incoming;
    size_t position;     /* in the order of solution */
    bool has_told_stage; /* in this round */
    unsigned traits;     /* of NodeTrait */
    OrrList speeds;      /* of a station in a closed network, by jobs present */
    double past_speeds;  /* and the chance that more are present than those and its servers number */
    bool feeds_mixed;    /* its open jobs meet closed ones, here or later */
    bool is_plain;       /* a station that turns nobody away, favours nobody, and draws each time afresh */
    double *entering;    /* its system, per second: all jobs, then each named class; NULL until that is asked */

    NodeRole role;
    size_t pieces;               /* a Fork's for each output; a Join's quorum, or 0 */
    VECTOR(struct Stop *) forks; /* whose pieces a Join takes */
    struct PoolModel *pool;      /* whose units are taken here */
    const OrrBlock *lender;      /* of the units that are taken or given back here */

    /* For TCP traffic. */
    bool is_terminus;          /* a router or an endpoint */
    uint32_t address;          /* of a terminus */
    bool ignores_other_chains; /* than its own star's, as pools that share a back end do */
    TcpPort *port;
};

static inline Vertex *vertex_of(OrrNode *node)
{
    return (Vertex *)node;
}

bool node_has_open_jobs(const OrrNode *node);
/* The closed populations that visit it; INFINITY if open jobs do. */
double node_most_jobs(const OrrNode *node);

typedef struct {
    struct Stop *to;
    Exit exit;
    double share;
} StopWay;

/* From a stop to the end of a passage. */
typedef struct {
    double mean, square, shared_variance;
} TimeLeft;

/* A visit, with what its star does not see. */
typedef struct Stop {
    OrrNodeVisit visit; /* first, for stop_of() */
    Vertex *vertex;
    bool is_followed;              /* its strands have been made */
    unsigned downstream, upstream; /* the latest searches to reach it, each way */

    /* In a closed network, as they are before it is solved. */
    OrrMixture plain_service;
    double plain_delay; /* the time that it takes no server for */

    VECTOR(struct OrrPassage *) passages; /* that begin here */
    Vertex *join;                         /* where they end */
    VECTOR(StopWay) ways;                 /* on from here, within a passage */
    TimeLeft left;                        /* zero outside passage_time() */
    double ratio;                         /* within a pool: its visits for each job of its entrance */
} Stop;

static inline Stop *stop_of(OrrNodeVisit *visit)
{
    return (Stop *)visit;
}

struct QueueingNetwork {
    void *star;                /* the first to join, through which the solver takes memory */
    VECTOR(Vertex *) vertices; /* once it is ordered, in the order of solution */
    Vertex **by_block;         /* each star's first */
    VECTOR(const OrrJobKind *) kinds;
    VECTOR(ClosedChain *) chains;
    VECTOR(struct PoolModel *) pools;
    VECTOR(struct TrafficEndpoint *) endpoints;
    VECTOR(struct RequestChain *) request_chains;
    double extra_wait_change; /* of their servers, in the latest round */
    VECTOR(struct ChainGroup *) groups;
    Scratch lasting; /* vertices, visits, laws and streams */
    Scratch work;    /* rewound after each node's solution */
    bool is_wired;
    unsigned latest_search;
    size_t passage_count;
};

/* NULL for a star that has not joined. */
static inline Vertex *network_vertex(const QueueingNetwork *network, const OrrBlock *block)
{
    return network->by_block[orr_block_index(block)];
}

/* Once every star has joined. */
void network_solve(QueueingNetwork *network);

/* ---- Its steps, in order ---- */

/* Makes the edges, and a visit and strands wherever a kind can go. */
void network_wire(QueueingNetwork *network);
OrrNodeVisit *network_add_visit(Vertex *vertex, const OrrJobKind *kind);
/* The vertex's visit of that kind, made now if it has none. */
OrrNodeVisit *network_visit(Vertex *vertex, const OrrJobKind *kind);
/* The network's own copy of a kind. */
const OrrJobKind *network_kind(QueueingNetwork *network, const OrrJobKind *kind);
/* Puts the vertices in an order in which only the edges that close a loop lead back, and each loop's vertices are
 * adjacent. Gives, for each place, where its loop ends, or the next place. */
const size_t *network_order(QueueingNetwork *network);
void network_spread_traits(QueueingNetwork *network, const size_t *ends);
/* A strand that leads back, among those that a chain's jobs take for ever. NULL unless all end up in the one loop. */
const Strand *network_recurrent_strand(QueueingNetwork *network, const ClosedChain *chain);
/* Leaves each visit of a closed chain with its visit ratio as its rate, and no wait. */
void network_find_visit_ratios(QueueingNetwork *network, const size_t *ends);
/* Finds the throughputs of the closed networks that have requests, and leaves their visits as they are. */
void network_try_closed(QueueingNetwork *network);
void network_solve_closed(QueueingNetwork *network);
void network_run_rounds(QueueingNetwork *network, const size_t *ends, bool is_last);

#endif
