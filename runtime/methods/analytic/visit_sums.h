/* Sums over the kinds of job at a node, from which the built-in stars report. */
#ifndef METHODS_ANALYTIC_VISIT_SUMS_H
#define METHODS_ANALYTIC_VISIT_SUMS_H

#include <orrery/analytic.h>

#include <math.h>

static inline double unlimited_as_infinity(int64_t count)
{
    return count == INT64_MAX ? INFINITY : (double)count;
}

static inline OrrBasis basis_of(bool is_exact, const char *reason)
{
    return (OrrBasis){is_exact ? ORR_EXACT : ORR_APPROXIMATE, reason};
}

static inline OrrBasis no_better_than(OrrBasis basis, OrrBasis limit)
{
    return basis.accuracy == ORR_EXACT && limit.accuracy != ORR_EXACT ? limit : basis;
}

/* Sums over a node's visits of one job class, or of all. */
typedef struct {
    double arriving, served, lost, abandoned; /* per second */
    double bits;                              /* of the served jobs, per second */
    double age;                               /* rate times mean age, on arrival */
    double waited, busy;                      /* rate times mean time, of the served jobs */
    double queue_length;
    double delayed; /* per second, in a closed network */
} Sums;

#define ALL_CLASSES SIZE_MAX
Sums sum_visits(const OrrNode *node, size_t job_class);
/* In `report`: the jobs or cycles per second of the node's connected part of the network. A class that no source there
 * makes gets those of all. NaN if there are none. */
double system_rate(OrrNode *node, size_t job_class);

/* The mean time since creation of what arrives, and its percentiles where they are known. */
void answer_ages(const OrrNode *node, size_t job_class, OrrAnswer *mean, OrrAnswer percentiles[ORR_PERCENTILES]);

#endif
