/* Calls, and the functions on numbers and lists. */
#ifndef EXPR_EVALUATOR_FUNCTIONS_H
#define EXPR_EVALUATOR_FUNCTIONS_H

#include "expr/evaluator.h"

bool evaluate_call(const Evaluator *evaluator, Value *value);

#endif
