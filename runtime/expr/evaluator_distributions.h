/* The functions that make distributions: they check their arguments, and math/distribution.h does the rest. */
#ifndef EXPR_EVALUATOR_DISTRIBUTIONS_H
#define EXPR_EVALUATOR_DISTRIBUTIONS_H

#include "expr/evaluator.h"

/* Ends with a nameless one. */
extern const Function distribution_functions[];

#endif
