/* Comparisons and logic, and how every operator spreads over lists. */
#ifndef EXPR_EVALUATOR_OPERATORS_H
#define EXPR_EVALUATOR_OPERATORS_H

#include "expr/evaluator.h"

bool evaluate_operation(const Evaluator *evaluator, Value *value);
/* Applies a function of up to three operands element by element, where any of them is a list. */
bool map_over_lists(const Evaluator *evaluator, ScalarFunction *function, Value *operands, size_t count, Value *value);

#endif
