/* The functions that make a distribution from a file. */
#ifndef EXPR_EVALUATOR_FILES_H
#define EXPR_EVALUATOR_FILES_H

#include "expr/evaluator.h"

ScalarFunction call_empirical, call_replay, call_cdf;

#endif
