/* Expressions that read a particle or the clock. They are evaluated as far as can be done at load time, which checks
 * their units, and what is left becomes a formula. */
#ifndef EXPR_EVALUATOR_FORMULAS_H
#define EXPR_EVALUATOR_FORMULAS_H

#include "expr/evaluator.h"

/* Unless a parameter hides them, `now`, `job.NAME` and `input[k]` read a particle. */
bool reads_particle(const Evaluator *evaluator);
bool evaluate_particle_name(const Evaluator *evaluator, Value *value);
bool any_formula(const Value *values, size_t count);
/* The current operator or call, where some operand is a formula. */
ScalarFunction formula_operation, formula_call;
ScalarFunction call_draw;

#endif
