/* Theory beside simulation: answering a model by a method that may not apply, and measuring one answer against
 * another. */
#ifndef ORRERY_ANALYSIS_COMPARISON_H
#define ORRERY_ANALYSIS_COMPARISON_H

#include "study/sweep.h"

typedef struct {
    OrrMethod method;
    Results *results;      /* NULL if the method does not apply */
    const char *obstacle;  /* why not; it may hold marks */
    Diagnostics *messages; /* its own, since a method that does not apply is no error */
    double seconds;        /* to load and answer */
} MethodAnswer;

/* Loads the model now, and schedules its study. The arena owns all that `answer` then holds. */
void answer_schedule(Scheduler *scheduler, const LoadOptions *load, const StudyOptions *study, Arena *arena,
                     MethodAnswer *answer);
/* The same by formulas, beside a simulation with these options. Beside another method, `answer` stays zeroed. */
void theory_schedule(Scheduler *scheduler, const LoadOptions *simulated, Arena *arena, MethodAnswer *answer);
/* The formulas beside a sweep: along `fine_axes`, or at its own points if the values between them will not do.
 * `*theory` stays NULL where there are none. */
void theory_schedule_sweep(Scheduler *scheduler, const SweepOptions *simulated, Axes fine_axes, Arena *arena,
                           Sweep **theory);

/* One metric in some results. Without it, the numbers are NaN. */
typedef struct {
    double value, ci95;
    const char *note;
    OrrAccuracy accuracy;
    double difference;   /* from the reference, as a share of that; NaN if these are the reference */
    bool is_unexplained; /* by a simulated reference's own error */
} Counterpart;

/* The largest difference from another method that chance explains; NaN without a simulation's interval. */
double explained_gap(const Results *reference, size_t slot);
/* `results` may be NULL. */
Counterpart counterpart_in(const Results *results, const Results *reference, const char *path);

#endif
