/* The parts of a network that lie between a Fork and its Join, or in which a job holds a unit of a pool. Jobs are of
 * kinds of their own there, which know by which visit they came in. */
#ifndef METHODS_ANALYTIC_PASSAGES_H
#define METHODS_ANALYTIC_PASSAGES_H

#include "network.h"
#include "theory/queues/finishing_order.h"

/* One branch of a fork, or the inside of a pool, for the jobs of one kind. */
typedef struct OrrPassage {
    Stop *gate;
    size_t pieces;        /* of each job */
    VECTOR(Stop *) stops; /* those of the passages within it too; the first is where it begins */
    VECTOR(Stop *) ends;  /* those at a Join */
    double weight;        /* in a closed network: the share of a piece's time that its job waits for */
} Passage;

static inline const Passage *passage_around(const Passage *passage)
{
    return passage->gate->visit.kind->passage;
}

static inline bool is_branch(const Passage *passage)
{
    return passage && passage->gate->vertex->role == ROLE_FORK;
}

/* The chain of a kind's jobs outside all pools; NULL if they are open. */
ClosedChain *outermost_chain(const OrrJobKind *kind);

/* What a kind is once it has given its units back at a node. */
OrrJobKind passage_kind_released(const Vertex *vertex, const OrrJobKind *kind);
/* While the network is wired: the kind as which so many pieces of a job arrive by an edge. */
const OrrJobKind *passage_kind_after(Stop *from, const Edge *edge, const OrrJobKind *kind, double pieces);
/* Likewise, for each new stop, and for each strand. */
void passage_add_stop(Stop *stop);
void passage_add_way(Stop *from, Stop *to, Exit exit, double share);

/* The time that one piece takes through it, by the visits' times as they stand. */
PieceTime passage_time(const Passage *passage);

#endif
