/* The options of an experiment. A command lists the groups of options that it takes; the functions read whichever were
 * given. */
#ifndef ORRERY_OPERATIONS_EXPERIMENT_H
#define ORRERY_OPERATIONS_EXPERIMENT_H

#include "recording.h"
#include "study/study.h"

extern const Option replication_options[]; /* --replications, --max-replications, --jobs */
extern const Option precision_options[];   /* --precision, --watch */
extern const Option each_options[];        /* --each */
extern const Option rare_options[];        /* --rare, --level */
extern const Option percentile_options[];  /* --percentiles */
extern const Option series_options[];      /* --at, --every, --histogram */

typedef struct {
    LoadOptions load;
    StudyOptions study;
    Recording recording;
} Experiment;

/* From the first argument, model_options, the groups above, recording_options and --show. Anything but STATUS_DONE has
 * been reported. */
Status experiment_read(Invocation *invocation, Experiment *experiment);
/* Refuses options that would have no effect: under this method, or without another option. */
Status experiment_check_method(Invocation *invocation, const Experiment *experiment);
/* Warns if the results are partial, or if some that `show` selects are from too short a run. */
void warn_of_shortcomings(const Results *results, Strings show, Arena *arena, Diagnostics *diagnostics);
/* STATUS_DONE, unless they are partial or short of the precision that was asked for. */
Status results_status(const Results *results);

#endif
