/* Taking the looks that a search wants: from a journal, or as jobs. */
#ifndef STUDY_SEARCH_LOOKER_H
#define STUDY_SEARCH_LOOKER_H

#include "study/job_queue.h"
#include "study/journal.h"
#include "study/search/designs.h"

/* Start with (Looker){scheduler, arena, diagnostics, warnings, options, seed, journal, identity}. */
typedef struct {
    Scheduler *scheduler;
    Arena *arena;
    Diagnostics *diagnostics; /* for errors that end the search */
    Diagnostics *warnings;    /* gets the first of each kind, but for those that a poor design is expected to give */
    LookOptions options;      /* of every look, but for its changes, seed and replications */
    uint64_t seed;
    Journal *journal;  /* may be NULL */
    uint64_t identity; /* a hash of the options, for the journal */

    bool has_stopped; /* some look is missing, after an error or an interrupt */
    uint64_t resumed; /* runs that the journal had */
} Looker;

/* Schedules taking the looks that are wanted, and empties that list. */
void looker_schedule(Looker *self, Designs *designs);

typedef struct {
    Design *design;
    size_t round;
    uint64_t replications;
    Scenario *kept;        /* gets its study, which the looker's arena owns; may be NULL */
    Diagnostics *warnings; /* gets all of that study's, if it is kept */
} FreshLook;

/* Schedules one look of a confirmation, whose replications the workers share. */
void looker_schedule_fresh(Looker *self, const Space *space, FreshLook look);
uint64_t looker_fresh_seed(const Looker *self, size_t round);

#endif
