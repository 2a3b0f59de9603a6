/* Calls, and the functions on numbers and lists. */
#ifndef EXPR_EVALUATOR_FUNCTIONS_H
#define EXPR_EVALUATOR_FUNCTIONS_H

#include "expr/evaluator.h"

extern const Function number_functions[]; /* ends with a zeroed one */

bool evaluate_call(const Evaluator *evaluator, Value *value);

#endif
