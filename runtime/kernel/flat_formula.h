/* A formula as a list of steps, which is quicker than its tree. One that draws has no such form. So steps have no
 * effects and need no jumps, and whatever is amiss can be left for the tree to say. */
#ifndef KERNEL_FLAT_FORMULA_H
#define KERNEL_FLAT_FORMULA_H

#include "kernel/operators.h"
#include "kernel/program.h"

#include <orrery/formula.h>

typedef struct {
    const Formula *node;
    const double *operands[FORMULA_OPERANDS];
    double result;
} FlatStep;

typedef struct {
    FlatStep *first, *end;
    const double *result; /* NULL if the formula has no such form */
} FlatFormula;

/* In setup, once the formula has its inputs. The star keeps the time in seconds at `now`, if the formula reads that. */
FlatFormula formula_flatten(const OrrFormula *formula, const double *now);
/* Of any step but an operator's. NaN if it is undefined. */
double flat_step_result(Program *program, const FlatStep *step, const OrrParticle *job);

/* As orr_evaluate(formula, job), for a parameter that has no range. */
static inline double flat_evaluate(const FlatFormula *flat, OrrFormula *formula, const OrrParticle *job)
{
    for (FlatStep *step = flat->first; step != flat->end; step++) {
        step->result = is_operator(step->node) ? apply_operator(step->node, *step->operands[0], *step->operands[1])
                                               : flat_step_result(formula->program, step, job);
        if (UNLIKELY(isnan(step->result)))
            return orr_evaluate(formula, job);
    }
    return LIKELY(flat->result != NULL) ? *flat->result : orr_evaluate(formula, job);
}

#endif
