/* Evaluates what reads the matrix store: cfg.key with its subscripts, has(), rows(), row() and length(). */
#ifndef EXPR_EVALUATOR_CONFIG_H
#define EXPR_EVALUATOR_CONFIG_H

#include "expr/evaluator.h"

bool evaluate_config(const Evaluator *evaluator, Value *value);
bool call_has(const Evaluator *evaluator, Value *value);
bool call_rows(const Evaluator *evaluator, Value *value);
bool call_row(const Evaluator *evaluator, Value *value);
bool call_length(const Evaluator *evaluator, Value *value);

#endif
