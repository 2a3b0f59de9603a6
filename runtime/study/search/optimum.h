/* What an optimisation has found. */
#ifndef STUDY_SEARCH_OPTIMUM_H
#define STUDY_SEARCH_OPTIMUM_H

#include "study/search/search.h"

/* In the order in which designs are listed. */
typedef enum {
    RANK_ANSWER,
    RANK_MEETS,  /* the goals, most likely, and is no better */
    RANK_UNSURE, /* whether it meets them, or whether it is better */
    RANK_MISSES,
    RANK_UNSTABLE,
    RANK_UNDEFINED,
    RANK_FAILED,
} Rank;

typedef struct {
    double value, ci95, unseen;
} Reckoning;

typedef struct {
    const Design *design;
    Rank rank;
    uint64_t runs;
    const char *failure;
    /* The rest is of one that is sound. */
    Reckoning *criteria;
    Reckoning difference; /* its objective less the answer's */
    double objective;     /* its score */
    double threat;        /* the chance that it meets the goals and beats the answer */
    size_t missed;        /* the goal that it misses by most, or comes nearest to missing */
    double shortfall;     /* by how much, as a share of the limit */
    bool is_too_rare;     /* as an entrant */
    bool is_notable;      /* a runner-up, or a better one that narrowly fails */
} TriedDesign;

typedef enum { THEORY_UNUSED, THEORY_STARTED, THEORY_AGREES, THEORY_PROVES } TheoryPart;

typedef struct {
    Arena *arena;
    const char *model_name, *time_unit;
    OrrMethod method;
    Space space;
    Criteria criteria;

    VECTOR(TriedDesign) candidates;
    const TriedDesign *answer;  /* NULL if none is sure to meet the goals */
    const TriedDesign *nearest; /* then the one that comes nearest; NULL if none is sound */
    double confidence;          /* as race_confidence() gives it */
    double tolerance;           /* the share by which a design may be better without that being wrong; may be 0 */
    double left;                /* designs that were neither tried nor ruled out */
    bool is_proven;             /* there are none, and no verdict is in doubt */
    uint64_t runs, resumed;
    TheoryPart theory;
    bool is_out_of_runs, partial;

    /* The study of the answer, or of the nearest: by simulation, on fresh random numbers. Zeroed if there is none. */
    Scenario scenario;
    Reckoning *confirmed; /* by criterion */
} Optimum;

/* Fills in the candidates and what is known of the answer. `fresh` is the look at that, or NULL. */
void optimum_rank(Optimum *self, const DesignSearch *search, const Look *fresh);
/* "a=3, b=5" */
const char *optimum_design_text(const Optimum *self, const TriedDesign *candidate, Arena *arena);
/* Warns of what makes the answer doubtful, or says why there is none. */
void optimum_advise(const Optimum *self, Diagnostics *diagnostics);

#endif
