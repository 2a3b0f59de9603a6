/* A wire: the particles under way on it, and all that sending and delivering them needs to know. */
#ifndef KERNEL_WIRE_H
#define KERNEL_WIRE_H

#include "graph/graph.h"
#include "kernel/agenda.h"

#include <orrery/shortcuts.h>

typedef struct Region Region;
typedef struct Star Star;

/* An output's handle points to the first of its wires. An unwired output has one that leads nowhere. A wire between
 * regions has a second half in the receiver's, so that no two threads write near each other. */
struct OrrWire {
    /* What the receiver's side uses. */
    Agenda lane;
    void (*receive)(void *star, OrrParticle *particle);
    void *receiver;
    const OrrOutput *ways; /* the receiver's table, if it only passes particles on: see orr_pass_on_by() */
    uint64_t hash_key;     /* 0 if fingerprints pass it over */
    uint32_t receiver_index;

    bool is_delayed;        /* its output is */
    bool is_inner;          /* it never leaves a fused galaxy */
    bool is_plain;          /* the only wire of its output, leading somewhere, and not traced */
    bool takes_zero;        /* plain, from no fused galaxy, and it has promised no delay */
    bool takes_zero_fused;  /* the same, but from a fused galaxy */
    bool is_only_way_out;   /* of its sender, and it has `ways` */
    bool ends_the_instant;  /* it alone leads to its receiver, which causes nothing until later */
    Region *region;         /* the sender's */
    OrrTime plain_beyond;   /* any longer delay needs no check; ORR_NEVER unless it is plain and delayed */
    Wire *far;              /* the receiver's half: usually the wire itself */
    Tournament *tournament; /* the receiver's, or NULL if another thread has it */
    struct Outbox *outbox;  /* to that thread */

    uint64_t order;               /* of delivery within a microstep: see delivery_order() */
    const Connection *connection; /* NULL if it leads nowhere */
    Star *sender;
    OrrTime least_delay;
    Wire *next;
};

/* What goes on inside fused galaxies comes first, in the order of sending. */
enum { ORDER_OF_INNER_WIRES, ORDER_OF_INNER_TIMERS };

/* The rest goes by the receiver's rank, then its port, then the sender's path. */
enum { AFTER_INPUTS_PORT = 255 };
static inline uint64_t delivery_order(size_t receiver_rank, size_t port, size_t sender_index)
{
    return ((uint64_t)receiver_rank + 1) << 40 | (uint64_t)port << 32 | sender_index;
}

/* The wire by which the receiver will pass the particle on, or NULL if it has to be asked. It is looked up as the
 * particle is sent, which takes three loads off the chain from the tournament to the next receiver. */
static inline const Wire *way_on(const Wire *wire, const OrrParticle *particle)
{
    return wire->ways ? wire->ways[orr_forwarding_key(particle)].wire : NULL;
}

#endif
