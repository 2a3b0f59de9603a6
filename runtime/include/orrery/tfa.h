/* Stars for traffic-flow analysis, whose `methods` hold ORR_TFA. A source describes its transactions as a mix, and
 * sends routing units that each stand for a rate of that mix. A line or node that they cross holds an element, which
 * adds them up and works out its throughput and delay distributions. examples/gateway.c has one of each. */
#ifndef ORRERY_TFA_H
#define ORRERY_TFA_H

#include <orrery/star.h>

/* ---- Mixes: what the transactions of one application look like ---- */

/* A Poisson stream of equal transactions, each of so many packets with so many bytes among them. Its size is fixed. */
typedef struct {
    double rate; /* per second; in a mix, for each 1 of a routing unit's `rate` */
    double bytes, packets;
} OrrTfaTransactions;

/* The engine makes it, and it lasts for the run. */
typedef struct {
    uint32_t number;       /* by which routing units name it; 0 is the mix of no traffic */
    double bytes, packets; /* per second, for each 1 of a routing unit's `rate` */
} OrrTfaMix;

/* What the stars of a run share. The engine makes it. */
typedef struct {
    unsigned units_per_flow; /* into how many equal units to cut a flow, for routers with ECMP to deal out */
} OrrTfa;

/* In setup. Fails in a run by another method, where only an element can work. */
ORR_API const OrrTfa *orr_tfa(void *star);
/* In setup. `pace` is the bytes per second at which a transaction enters the network: INFINITY for all at once. An
 * element's work grows with the number of mixes, so stars with equal ones should share them. For that `name` spells
 * out all that the mix depends on; otherwise it is NULL. */
ORR_API const OrrTfaMix *orr_tfa_add_mix(void *star, const char *name, const OrrTfaTransactions *types, size_t count,
                                         double pace);
/* In setup. NULL if no star has added it yet. */
ORR_API const OrrTfaMix *orr_tfa_find_mix(void *star, const char *name);
/* The mix that a routing unit names. */
ORR_API const OrrTfaMix *orr_tfa_mix(const OrrTfa *tfa, uint32_t number);

/* ---- Routing units. They pass through the real routers, at one step for each star. ---- */

#define ORR_TFA_STEP 1                /* ticks */
#define ORR_TFA_DEPARTURE_SPAN 0x1p21 /* ticks within which all units set out; a run lasts at least twice that */

/* What a survey learns on its way out and back. Each star that it passes adds its part. */
typedef struct {
    double delay;     /* seconds of propagation */
    double narrowest; /* bit/s */
    double service;   /* the server's seconds for one request */
} OrrTfaSurvey;

/* The payload of a particle of kind ORR_FLOW. It can grow up to ORR_PAYLOAD_SIZE, and what is added starts as zero. */
typedef struct __attribute__((may_alias)) {
    double rate;        /* what the rates of its mix are multiplied by */
    double share;       /* of what its source sent; branches make it smaller */
    uint32_t mix;       /* an OrrTfaMix's number */
    uint32_t reply_mix; /* of what a server sends back */
    uint32_t steps;     /* taken so far */
    bool is_survey;     /* it measures a path, and carries no traffic and no circuit */
    OrrTfaSurvey survey;
} OrrTfaUnit;

static inline OrrTfaUnit *orr_tfa_unit(OrrParticle *particle)
{
    return (OrrTfaUnit *)(void *)particle->payload;
}

/* A unit between two addresses, which may be 0 where no router is on the way. A survey's `mix` is NULL. */
ORR_API OrrParticle *orr_tfa_unit_new(void *star, uint32_t source, uint32_t destination, const OrrTfaMix *mix,
                                      double rate);
/* Sends a unit as so many that add up to it, by a `delayed` output. */
ORR_API void orr_tfa_send(void *star, OrrOutput *output, OrrParticle *particle, unsigned parts);
/* Once for each unit that a star receives. Fails on any other particle, and on a unit that is caught in a loop. */
ORR_API OrrTfaUnit *orr_tfa_receive(void *star, OrrParticle *particle);
/* Turns a request into its reply. */
ORR_API void orr_tfa_turn_back(OrrParticle *particle);
/* For a source with many flows: sets the timer for one, unless `flow` has reached the count, with `flow` as its tag.
 * Each flow of each address has its own moment, as all those of a large network at once would fill the memory. */
ORR_API void orr_tfa_stagger(void *star, OrrTimer *timer, uint32_t address, size_t flow, size_t flow_count);

/* A value, marked as one that TFA approximates. */
ORR_API OrrAnswer orr_tfa_answer(double value);
/* The same for what a simulation would count at this rate, between its warm-up and its stop. */
ORR_API OrrAnswer orr_tfa_count(const void *star, double rate);

/* ---- Elements: lines and nodes of finite capacity. Work is in any one unit, such as bytes or seconds. ---- */

typedef struct OrrTfaElement OrrTfaElement;

enum { ORR_TFA_QUANTILES = 3 }; /* 50, 95 and 99% */

/* A field of the star, whose descriptor lists it by ORR_TFA_METRICS. Its size is fixed. */
typedef struct {
    OrrAnswer utilization, loss, wait, queue_length, full_probability, wait_probability, slot;
    OrrAnswer wait_quantiles[ORR_TFA_QUANTILES];
} OrrTfaMetrics;

/* clang-format off */
/* NOLINTBEGIN(bugprone-macro-parentheses): `metrics` is the name of a member */
#define ORR_TFA_METRICS(Star, metrics) \
    {"utilization", ORR_FIELD(Star, metrics.utilization), .unit = "%", .doc = "Share of its capacity that is used"}, \
    {"loss", ORR_FIELD(Star, metrics.loss), .unit = "%", .doc = "Share of the work that is lost"}, \
    {"wait", ORR_FIELD(Star, metrics.wait), .unit = "s", .doc = "Mean time that work is put off to later slots"}, \
    {"queue_length", ORR_FIELD(Star, metrics.queue_length), .doc = "Mean backlog at the end of a slot, in mean packets"}, \
    {"full_probability", ORR_FIELD(Star, metrics.full_probability), .unit = "%", .doc = "Share of the slots that are full"}, \
    {"wait_probability", ORR_FIELD(Star, metrics.wait_probability), .unit = "%", .detail = true, \
     .doc = "Share of the work that is put off to a later slot"}, \
    {"wait_p50", ORR_FIELD(Star, metrics.wait_quantiles[0]), .unit = "s", .detail = true, .doc = "Median wait, in whole slots as far as the buffer allows"}, \
    {"wait_p95", ORR_FIELD(Star, metrics.wait_quantiles[1]), .unit = "s", .detail = true, .doc = "Its 95th percentile"}, \
    {"wait_p99", ORR_FIELD(Star, metrics.wait_quantiles[2]), .unit = "s", .detail = true, .doc = "Its 99th percentile"}, \
    {"slot", ORR_FIELD(Star, metrics.slot), .unit = "s", .detail = true, .doc = "The length of its time slot"}
/* NOLINTEND(bugprone-macro-parentheses) */
/* clang-format on */

typedef struct {
    size_t size;                     /* sizeof(OrrTfaResource), so that later releases can add members */
    double speed;                    /* work per second; may be INFINITY */
    double work_limit, packet_limit; /* of the backlog, as work and in packets of the mean size; INFINITY for none */
    /* Says what these transactions cost, by calling orr_tfa_add_work() once, or once for each amount that they may. */
    void (*add_work)(void *star, OrrTfaTransactions transactions);
    OrrTfaMetrics *metrics;
} OrrTfaResource;

/* The engine makes it, and it holds until the next call on its element. What cannot be given is NaN. */
typedef struct {
    double bytes, packets;                       /* offered per second */
    double offered, carried;                     /* work per second */
    double carried_share;                        /* 1 if nothing is offered */
    double loss;                                 /* share of the work that overflows */
    double wait;                                 /* mean seconds */
    double carried_quantiles[ORR_TFA_QUANTILES]; /* of a slot's work per second */
} OrrTfaSolution;

/* In setup. It adds the metrics load_probability, delay_probability and slot_delay_probability to the star. */
ORR_API OrrTfaElement *orr_tfa_element(void *star, const OrrTfaResource *resource);
/* In `add_work`: so many transactions a second each bring this work. */
ORR_API void orr_tfa_add_work(OrrTfaElement *element, double rate, double work);
/* Adds a unit's traffic. The star then sends the unit on, after ORR_TFA_STEP. */
ORR_API void orr_tfa_carry(OrrTfaElement *element, const OrrTfaUnit *unit);
/* In `settle`: solves the element, sets its metrics, and warns of an overload. */
ORR_API const OrrTfaSolution *orr_tfa_settle(OrrTfaElement *element);

/* ---- A hybrid: an element among simulated neighbours, where orr_method() is ORR_SIMULATION ---- */

/* Counts a particle as one transaction, and gives the latest stable solution, by which to hold or drop it. */
ORR_API const OrrTfaSolution *orr_tfa_measure(OrrTfaElement *element, const OrrParticle *particle);
/* Seconds, from that solution's delay distribution. A uniform `probability` draws a wait. */
ORR_API double orr_tfa_wait_quantile(const OrrTfaElement *element, double probability);
/* In `reset`: starts the measurement afresh. It does nothing to an element that is no hybrid. */
ORR_API void orr_tfa_reset(OrrTfaElement *element);

#endif
