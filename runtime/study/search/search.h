/* The strategy of an optimisation. It knows no model: it says which looks it wants, and goes on when they are there. So
 * its course depends on nothing but the looks, wherever and in whichever order they were taken.
 *
 * It scatters designs, descends from the best, races those that may win, and descends again from the leader. Last it
 * tries the designs that are left, if they are few. */
#ifndef STUDY_SEARCH_SEARCH_H
#define STUDY_SEARCH_SEARCH_H

#include "study/search/descent.h"
#include "study/search/race.h"

typedef VECTOR(Levels) LevelsList;

typedef struct {
    const Space *space;
    size_t criterion_count;
    bool is_simulated;
    size_t least_depth, most_depth;
    uint64_t most_runs;
    double tolerance;
    double most_left;    /* designs that it tries all of, for a proof */
    LevelsList hints;    /* where to start, in place of scattering; the best first */
    bool is_hint_proven; /* by theory: the first is the best of all */
    /* A score that is known without a run, or NaN. It sets `*is_guess` if that could be wrong. */
    double (*price)(void *context, const Levels *levels, size_t criterion, bool *is_guess);
    void *context;
} SearchOptions;

typedef struct {
    SearchOptions options;
    Designs designs;
    Race race;
    bool is_out_of_runs;
    double left; /* once it has ended: the designs that it neither tried nor ruled out */

    size_t scattered;
    bool has_new_starts;
    VECTOR(Descent) descents; /* the current one is last */
    LevelsList extended;      /* designs whose discrete neighbours have had descents of their own */
    bool may_extend;
    const Design *last_start, *last_challenged;
    size_t last_anchor_depth;
} DesignSearch;

DesignSearch *search_create(const SearchOptions *options, Arena *arena);
/* Takes a short step, after which `designs.wanted` may hold looks. The caller takes them, and empties that. False once
 * it has ended, with `race` up to date; given further looks, it can go on. */
bool search_advance(DesignSearch *self);

#endif
