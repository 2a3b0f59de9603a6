/* Below's iteration (his section 4.1.3): adjusting the clients by simulation until the matrix is carried. */
#ifndef NETWORK_FIT_H
#define NETWORK_FIT_H

#include "network/keeping.h"
#include "network/loaded.h"
#include "study/study.h"

/* The errors of Below's equations 6.1 to 6.3, for the throughputs averaged over a round's seeds. */
typedef struct {
    size_t number; /* from 1 */
    double clients;
    double error_sum, error_abs, error_max;
    const char *worst_flow; /* that of error_max; NULL if no flow has enough clients */
    double hurst, hurst_ci95;
} FitRound;

typedef struct {
    StudyOptions study;
    size_t most_rounds;
    double hurst;                                       /* NaN to leave the object sizes alone */
    bool (*show)(void *context, const FitRound *round); /* gives whether to go on */
    void *context;
} FitOptions;

typedef struct {
    bool is_interrupted;
    bool has_succeeded; /* otherwise there was an error or no whole round, and the rest means nothing */
    FitRound best;
    bool met;                /* the limits of 5% and 10% */
    const char *object_size; /* with `hurst`: the new distribution, */
    const char *probed_link; /* where it was checked, */
    bool hurst_met;          /* and how that went */
} FitOutcome;

/* Schedules the rounds, which leave the best one's clients in the network. Impossible flows are reported as warnings.
 */
void fit_schedule(Scheduler *scheduler, LoadedNetwork *loaded, const FitOptions *options, FitOutcome *outcome);

/* The files that a fit changes, as they were when it began. */
typedef struct {
    Rewrite universe, store;
} FitFiles;

/* Locks the network until the arena is freed, and makes sure that a fit could be saved. */
bool fit_files_open(FitFiles *files, const char *path, bool sets_sizes, Arena *arena, Diagnostics *diagnostics);
/* The path of one that has been edited since, or NULL. */
const char *fit_files_edited(const FitFiles *files);
/* Puts the outcome into them, keeping each earlier one as FILE.bak. After an edit it goes into copies, with an error.
 */
bool fit_save(FitFiles files, const LoadedNetwork *loaded, const FitOutcome *outcome);
/* The rows from `first` up to `end` of the key `clients` in the store. */
void write_client_rows(Text *text, const LoadedNetwork *loaded, size_t first, size_t end);

#endif
