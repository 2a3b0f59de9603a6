/* How analytic stars report: every figure is an answer that says how far it can be trusted, and why. */
#ifndef ANALYTIC_ANSWERS_H
#define ANALYTIC_ANSWERS_H

#include "methods/analytic/node_memory.h"
#include "theory/queues/job_stream.h"

#include <orrery/analytic.h>

#include <math.h>

static inline OrrBasis basis_of(bool is_exact, const char *reason)
{
    return (OrrBasis){is_exact ? ORR_EXACT : ORR_APPROXIMATE, reason};
}

/* Sums over a node's visits of one job class, or of all. */
typedef struct {
    double arriving, served, lost, abandoned; /* per second */
    double bits;                              /* of the served jobs, per second */
    double age;                               /* rate times mean age, on arrival */
    double waited, busy;                      /* rate times mean time, of the served jobs */
    double queue_length;
} Sums;

#define ALL_CLASSES SIZE_MAX
Sums sum_visits(const OrrNode *node, size_t job_class);

/* The mean time since creation of what arrives, and its percentiles where they are known. */
void answer_ages(const OrrNode *node, size_t job_class, OrrAnswer *mean, OrrAnswer percentiles[ORR_PERCENTILES]);

/* The handler of an input that never gets a particle: under the analytic method none is sent. */
void receive_nothing(void *star, OrrParticle *particle);

/* clang-format off */
#define PERCENTILE_METRICS(Struct, member, prefix, what, is_detail) \
    {prefix "_p50", ORR_FIELD(Struct, member[0]), .unit = "s", .doc = "Median " what, .detail = is_detail}, \
    {prefix "_p95", ORR_FIELD(Struct, member[1]), .unit = "s", .doc = "95th percentile of the " what, .detail = is_detail}, \
    {prefix "_p99", ORR_FIELD(Struct, member[2]), .unit = "s", .doc = "99th percentile of the " what, .detail = is_detail}

/* The end of the descriptor of a star that stands in for another. */
#define STANDS_IN_FOR(class_name) .methods = ORR_ANALYTIC, .replaces = class_name
/* clang-format on */

#endif
