/* Arithmetic on single numbers and distributions, with their dimensions checked. */
#ifndef EXPR_EVALUATOR_ARITHMETIC_H
#define EXPR_EVALUATOR_ARITHMETIC_H

#include "expr/evaluator.h"

/* Turns a word such as `ms` into its unit. Reports nothing. */
bool word_as_unit(Value *value);
/* A boolean counts as 0 or 1. */
bool need_number(const Evaluator *evaluator, Value *value);
bool need_plain_number(const Evaluator *evaluator, Value *value);
/* Refuses an argument of exp() that has a unit, which is most often a slip for exponential(). */
bool need_exponent(const Evaluator *evaluator, const Value *value);
/* A subscript as a whole number from 0, which may still be past the end. */
bool need_position(const Evaluator *evaluator, Value subscript, size_t *position);
/* Gives two numbers or distributions one dimension, if one of them fits any. */
bool unify(const Evaluator *evaluator, Value *a, Value *b);
/* Refuses NaN, except among metrics. */
bool give_number(const Evaluator *evaluator, double number, Dimension dimension, Value *value);
/* Refuses a distribution whose mean has overflowed, or that is derived through too many others. */
bool give_distribution(const Evaluator *evaluator, const Distribution *distribution, Dimension dimension,
                       const char *source, Value *value);
bool raise_to(const Evaluator *evaluator, Value base, double exponent, Value *value);
ScalarFunction scalar_modulo, scalar_sum, scalar_product, scalar_power;

#endif
