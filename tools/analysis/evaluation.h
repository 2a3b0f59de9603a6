/* What an expression comes to, in terms that outlast the model in which it was evaluated. */
#ifndef ORRERY_ANALYSIS_EVALUATION_H
#define ORRERY_ANALYSIS_EVALUATION_H

#include "math/sketch.h"
#include "model/model.h"

enum { EVALUATION_QUANTILES = 4 };
extern const double evaluation_probabilities[EVALUATION_QUANTILES];

typedef struct Evaluation {
    const char *label; /* of a list's item or a call's argument, as written; the name of a distribution's argument */
    const char *text;  /* as written */
    const char *kind;  /* "number", "distribution", "list", ...; NULL if it is faulty */
    const char *value; /* as value_string() gives it */
    const char *unit;  /* the base unit, or "" */

    bool has_law; /* it is a distribution or a number */
    double mean, deviation, quantiles[EVALUATION_QUANTILES];
    Sketch sketch;

    const char *function;            /* that it is a call of, or NULL */
    bool is_list;                    /* it is written as one */
    VECTOR(struct Evaluation) parts; /* a list's items, or a call's arguments; only labelled items are evaluated */
    VECTOR(struct Evaluation) alike; /* other laws of the same mean, each labelled with its name */
} Evaluation;

typedef struct {
    const char *text;
    const char *block, *param; /* as an Inquiry's */
    bool wants_alike;
} EvaluationQuestion;

/* An expression that is faulty but well-formed still has its parts. Without a path in `options` there is no model. */
const Evaluation *evaluation_create(Arena *arena, LoadOptions options, EvaluationQuestion question,
                                    Diagnostics *diagnostics);

#endif
