/* Fork and join, approximately. The branches' stations are solved as any others, and a job goes on when the last of its
 * pieces ends, whose times are taken as gamma laws. In a closed network, mean-value analysis counts each branch's time
 * as far as the job waits for it. */
#ifndef METHODS_ANALYTIC_FORKS_H
#define METHODS_ANALYTIC_FORKS_H

#include "chain_group.h"

enum { FORK_MOST_PIECES = 1000 };

/* In setup. A `quorum` of 0 stands for all pieces. */
void fork_declare(OrrNode *node, size_t copies);
void join_declare(OrrNode *node, size_t quorum);
/* The pieces of a job that take an edge. Those for one node all take the first edge to it, as a batch. */
double fork_pieces(const Edge *edge);
/* A Join's `solve`. Its visits' `fate.wait` is the time from a job's first piece to the one that ends it. */
void join_solve(OrrNode *node, bool is_last_round);

/* In a closed network: what a visit's time counts for in its job's cycle, and its wait for its own job's pieces. */
double fork_weight(const OrrJobKind *kind);
double fork_sibling_wait(const OrrNode *node, const OrrNodeVisit *visit);
/* Once the group is solved: sets its Joins' times. Then moves the weights by a share of the way to what those times
 * call for, and gives the length of the whole way. */
double forks_reweigh(const ChainGroup *group, double step);

#endif
