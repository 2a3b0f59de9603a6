/* What designs are judged by: an objective, and goals. Each is an expression over parameters and metrics. */
#ifndef STUDY_SEARCH_CRITERIA_H
#define STUDY_SEARCH_CRITERIA_H

#include "study/goal.h"
#include "study/search/space.h"

enum { OBJECTIVE = 0, MOST_CRITERIA = 33 };

/* The objective is a goal with no limit, and a ceiling if it is to be small. */
typedef struct {
    Goal goal;
    const Expression *quantity; /* NULL if its text can only be a glob */
    /* Once it has been checked: */
    const char *unit;
    bool selects_metrics; /* its text is a metric or a glob, and no other expression */
} Criterion;

typedef VECTOR(Criterion) Criteria; /* the objective, and then the goals */

/* One criterion in one study. */
typedef struct {
    double value, limit;
    double score;       /* less is better, and at most 0 meets a goal; NaN if it is undefined */
    double unseen;      /* as results_unseen() gives it */
    OrrList deviations; /* of the score, by batch; none if it has no interval, or comes from a formula */
} CriterionMark;

/* `texts` are the objective and the goals. False after an error. */
bool criteria_parse(Criteria *criteria, Strings texts, bool maximizes, Arena *arena, Diagnostics *diagnostics);
/* Checks names and units on a model that was loaded with these changes, and fills in the criteria's units. */
bool criteria_check(Criteria *criteria, const Model *model, const Catalog *catalog, Strings changes, Arena *arena,
                    Diagnostics *diagnostics);
CriterionMark criterion_mark(const Criterion *criterion, const Results *results, Strings changes, Arena *arena);

/* A design's score without a run, or NaN if that takes a metric. Parameters that are not varied are taken from
 * `model`; since they may depend on those that are, this then sets `*is_guess`. */
double criterion_price(const Criterion *criterion, const Space *space, const Levels *levels, const Model *model,
                       bool *is_guess);

#endif
