/* Expressions that read a particle, the clock or a level. They are evaluated as far as can be done at load time, which
 * checks their units, and what is left becomes a formula. */
#ifndef EXPR_EVALUATOR_FORMULAS_H
#define EXPR_EVALUATOR_FORMULAS_H

#include "expr/evaluator.h"

/* Unless a parameter hides them, `now`, `job.NAME` and `input[k]` read a particle. */
bool reads_particle(const Evaluator *evaluator);
bool evaluate_particle_name(const Evaluator *evaluator, Value *value);
bool any_formula(const Value *values, size_t count);
bool is_pending(const Value *value);
/* The current operator or call, where some operand is a formula. */
ScalarFunction formula_operation, formula_call;
/* sum, mean, min or max, where some argument is or holds a formula. */
ScalarFunction formula_summary;
ScalarFunction call_draw;

#endif
