/* What a built-in node knows of its jobs that no stream's description holds, and that limits what is exact. */
#ifndef METHODS_ANALYTIC_TRAITS_H
#define METHODS_ANALYTIC_TRAITS_H

#include <orrery/analytic.h>

typedef enum {
    /* These four hold also for every node that its jobs can reach. */
    TRAIT_UNSETTLED = 1,     /* the measured time is not all in the steady state */
    TRAIT_RHYTHM = 2,        /* jobs may come in a pattern that repeats, with which turns can fall into step */
    TRAIT_CONNECTIONS = 4,   /* some are packets, which routers keep on one path */
    TRAIT_AFTER_CLOSED = 16, /* a closed chain may tie what comes to what has passed, as a loop does */

    TRAIT_TURNS = 8, /* where a kind has several wires, it takes them in turn */
} NodeTrait;

#define UNSETTLED_BASIS ((OrrBasis){ORR_APPROXIMATE, "the steady state, which leaves out how a source starts"})

/* In setup or `prepare`. */
void node_add_trait(OrrNode *node, NodeTrait trait);
bool node_has_trait(const OrrNode *node, NodeTrait trait);

#endif
