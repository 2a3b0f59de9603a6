/* Evaluates what reads the matrix store: cfg.key with its subscripts, has(), rows(), row() and length(). */
#ifndef EXPR_EVALUATOR_CONFIG_H
#define EXPR_EVALUATOR_CONFIG_H

#include "expr/evaluator.h"

typedef struct {
    const char *key;
    const Value *matrix; /* NULL if there is no such key */
    size_t count, positions[2];
} CellReference;

/* Where cfg.key[...] leads, which must exist but may be a gap. Without subscripts that is the whole matrix. */
bool locate_config(const Expression *node, const Scope *scope, CellReference *reference);
bool evaluate_config(const Evaluator *evaluator, Value *value);
bool call_has(const Evaluator *evaluator, Value *value);
bool call_rows(const Evaluator *evaluator, Value *value);
bool call_row(const Evaluator *evaluator, Value *value);
bool call_length(const Evaluator *evaluator, Value *value);

#endif
