/* How likely a formula is to pass a bound, as far as that shows without a particle. */
#ifndef EXPR_FORMULA_CHANCE_H
#define EXPR_FORMULA_CHANCE_H

#include "expr/formula.h"

/* The chance of a value strictly below the bound, or strictly above it. Of the branches of a choice the worse one
 * counts. It is 0 where the answer depends on the particle. */
double formula_chance_below(const Formula *formula, double bound);
double formula_chance_above(const Formula *formula, double bound);

#endif
