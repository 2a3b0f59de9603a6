/* What is asked of a study. */
#ifndef STUDY_OPTIONS_H
#define STUDY_OPTIONS_H

#include "study/results.h"

enum { MOST_REPLICATIONS = 1000000 };

/* Zeroed, it asks for one run. The study sets the seed, the replication and the interrupt in `run`; only the first
 * replication is traced and logged, and writes files. Analytic and TFA models are run once, whatever is asked. */
typedef struct {
    RunOptions run;
    unsigned jobs; /* runs at once on this machine; 0 for one on each core */

    uint64_t replications;      /* the least number */
    uint64_t most_replications; /* for `precision` and `enough`; 0 means 10,000 */
    double precision;           /* add replications until each watched half-width is at most this share of its value */
    Strings watch;              /* globs of metrics; they also guide an automatic warm-up */
    /* A stopping rule of the caller's: how many replications it wants in all, given the results so far. */
    uint64_t (*enough)(void *context, const Results *results);
    void *enough_context;

    /* For rare_study_schedule(): the metric to estimate by splitting, to which `precision` then applies too, and the
     * formula of levels to split on. Either may be NULL. */
    const char *rare, *level;

    OrrList instants;   /* ascending, in seconds: a series of the values at these */
    double window;      /* or, in seconds: a series of the values over each such stretch after the warm-up */
    Strings show;       /* globs of the metrics that get a series; none means all that are not hidden */
    Strings histograms; /* globs of the metrics whose histograms are wanted */

    bool keeps_each;       /* replication's value of the metrics that `show` selects */
    bool keeps_deviations; /* of the batches, for intervals on what is worked out from the results */
} StudyOptions;

#endif
