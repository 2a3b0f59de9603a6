/* The functions that make a distribution from a chain of exponential phases. */
#ifndef EXPR_EVALUATOR_PHASES_H
#define EXPR_EVALUATOR_PHASES_H

#include "expr/evaluator.h"

ScalarFunction call_coxian, call_phase_type;

#endif
