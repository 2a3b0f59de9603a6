/* How a star answers by formula. In setup it joins the run's queueing network as a node. The solver then passes flows
 * of jobs from node to node, round each loop until they settle, and asks each node what it does to them. No particle is
 * sent and no time passes. Rates are per second, times in seconds and sizes in bytes.
 *
 * OrrJobStream, OrrFate and OrrHistory are values that never change size. The other structs grow at their ends. */
#ifndef ORRERY_ANALYTIC_H
#define ORRERY_ANALYTIC_H

#include <orrery/mixture.h>
#include <orrery/star.h>

/* Jobs that no block can tell apart. */
typedef struct {
    uint32_t job_class, destination;
    int64_t priority;
    OrrMixture size;            /* 0 B if it is left out */
    size_t population;          /* of a closed chain, whose rate the solver finds; 0 for an open stream */
    double think_time;          /* of that chain, at its source in each cycle */
    bool circulates;            /* that chain never comes back to its source */
    struct OrrChain *chain;     /* the solver's */
    bool thinks_in_step;        /* the think time is a constant */
    struct OrrPassage *passage; /* the solver's */
} OrrJobKind;

typedef enum {
    ORR_GENERAL,   /* only `rate` and `scv` describe it */
    ORR_POISSON,   /* or, in a loop of quasi-reversible stations, acts on them as if it were */
    ORR_MODULATED, /* `mmpp` describes it */
    ORR_RENEWAL,   /* `gap` describes it */
} OrrStreamShape;

/* What is known about the instants at which jobs pass a point. Members after `scv` may be left zero. */
typedef struct {
    double rate;
    double scv; /* the squared coefficient of variation of the gaps, as a very busy queue feels it */
    double least_gap;
    OrrStreamShape shape;
    const struct OrrMmpp *mmpp;
    OrrMixture gap;
    bool has_sibling; /* some other stream depends on it, such as a copy */
    double ahead;     /* the mean number of jobs before one in its own batch */
    double merges;    /* it is like so many equal streams merged, less one */
} OrrJobStream;

/* What becomes of the jobs of one kind. The lost leave by the output `dropped`, those that give up by `abandoned`, and
 * the served by any other. Under overload the shares add up to less than 1. */
typedef struct {
    double served, lost, abandoned;
    double wait;       /* of those that are served: all their time that is not service */
    double queue_time; /* the same over all that arrive, so that the rate times this is the queue's length */
} OrrFate;

/* One kind of job at one node. */
typedef struct {
    const OrrJobKind *kind;
    double injected; /* the rate of those that start here */
    double rate;     /* of those and the jobs that arrive */
    double age;      /* the rate times their mean age on arrival; known in `report` */
    double routed;   /* the share of the served that some wire takes on; more than 1 if they are copied */

    /* The node sets these. At first all are served, in no time. */
    OrrMixture service;
    OrrFate fate;
    double time; /* from arrival to departure, of those that are served */

    double wait_probability; /* the solver's, in a closed network: that it finds every server busy */
} OrrNodeVisit;

enum { ORR_PERCENTILES = 3 }; /* the 50th, 95th and 99th */

/* How far the figures at some point can be trusted. */
typedef struct {
    bool rates_exact, ages_exact;
    /* A job's age is `fixed_age` plus the sojourns at so many stations; 2 stands for any other case. */
    unsigned random_stages;
    double fixed_age;
    const OrrAnswer *percentiles; /* of the sojourn at the one such station, or NULL */
} OrrHistory;

/* A node as the traffic of HttpClients and HttpServers meets it. */
typedef struct {
    /* `carry` sets these. At first it is a line of infinite rate and buffer, with no delay and no errors. */
    double rate; /* bit/s; 0 if that traffic has no formula here after all */
    double delay, buffer, error_rate;
    double (*framed_bytes)(const void *star,
                           double bytes); /* for which a packet holds the line, if more than its own */

    /* The solver's answer. */
    OrrBasis basis;
    double offered_packet_rate, packet_rate, throughput, utilization, loss, wait;
    OrrAnswer engset_load, engset_page_time; /* with this line as the one bottleneck */
} OrrTcpLine;

typedef struct {
    void *star;
    const struct OrrNodeClass *node_class;
    struct {
        OrrNodeVisit **items;
        size_t count, capacity;
    } visits;
    bool in_loop, is_closed;
    OrrTcpLine *line; /* NULL unless TCP traffic can reach it */

    OrrJobStream arrivals;
    OrrHistory history;
    /* These start each `solve` as the two above. The node takes back what is no longer true of its departures. */
    OrrJobStream departures;
    OrrHistory onward;

    /* A closed network is solved as a whole. A node where its jobs may wait sets the visits' `service` and these in
     * `prepare`, and then finds their `fate.wait` filled in. */
    double servers;          /* INFINITY at first */
    bool is_shared;          /* its discipline is insensitive to the law of the service time */
    bool is_memoryless;      /* a job's service time is drawn afresh at each visit */
    double wait_probability; /* filled in likewise */
} OrrNode;

/* What a node does. All are optional: without them it passes everything on at once, to every wire. */
typedef struct OrrNodeClass {
    /* The kinds that visit it are known, but not their rates. Refuses what has no formula. */
    void (*prepare)(OrrNode *node);
    /* Sets the visits' fates and times from their rates. In a loop it is called until they settle. */
    void (*solve)(OrrNode *node, bool is_last_round);
    /* All is solved: sets the star's metrics. */
    void (*report)(OrrNode *node);

    /* The share of a kind that takes a slot of an output. */
    double (*share)(OrrNode *node, const OrrJobKind *kind, const char *output, size_t slot);
    /* Which of the star's nodes an input leads to; NULL if the input carries no jobs. */
    OrrNode *(*entry)(OrrNode *node, const char *input);

    /* Lets TCP traffic pass, on to the output `out`. */
    void (*carry)(OrrNode *node, OrrTcpLine *line);
    /* After `report`, if it carries that traffic and no jobs. */
    void (*report_carried)(OrrNode *node, const OrrTcpLine *line);

    bool takes_turns; /* its wires do, where others' are chosen at random */
    bool absorbs;     /* jobs end here, as its star's outputs belong to another node */

    /* The share of a kind that leaves in a class. Without this, each keeps its own. */
    double (*class_share)(OrrNode *node, const OrrJobKind *kind, uint32_t job_class);
} OrrNodeClass;

/* In setup, under the analytic method. A star may join more than once; wires enter its first node. */
ORR_API OrrNode *orr_join_network_sized(void *star, const OrrNodeClass *node_class, size_t size);
#define orr_join_network(star, node_class) orr_join_network_sized(star, node_class, sizeof(OrrNodeClass))
/* In setup: has a node send jobs of a kind, which is copied. Its `solve` says in `departures` how they are spaced. */
ORR_API void orr_inject_sized(OrrNode *node, const OrrJobKind *kind, size_t size, double rate);
#define orr_inject(node, kind, rate) orr_inject_sized(node, kind, sizeof(OrrJobKind), rate)

/* From `prepare` on, for blocks that are solved together: the node at the start of the only wire that enters, and at
 * the end of the only wire that leaves an output for served jobs. NULL if there is no such wire. */
ORR_API OrrNode *orr_node_before(OrrNode *node);
ORR_API OrrNode *orr_node_after(OrrNode *node);

/* In `solve`: says that every job stays for `fixed_time`, or, if that is NaN, for a random time whose `percentiles` are
 * known or NULL. Without this, a node that gives its visits some time counts as random. */
ORR_API void orr_add_stage(OrrNode *node, double fixed_time, const OrrAnswer *percentiles);
/* In `report`: how far the rates that enter can be trusted, given &node->history, or those that leave, &node->onward.
 */
ORR_API OrrBasis orr_rate_basis(const OrrNode *node, const OrrHistory *history);
/* Fails the star, as orr_fail() does, with "there is no formula for WHAT". */
ORR_API _Noreturn void orr_no_formula(const void *star, const char *param, const char *what);

#endif
