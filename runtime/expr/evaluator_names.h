/* Evaluates names, the paths of metrics, and subscripts. */
#ifndef EXPR_EVALUATOR_NAMES_H
#define EXPR_EVALUATOR_NAMES_H

#include "expr/evaluator.h"

bool evaluate_name(const Evaluator *evaluator, Value *value);
bool evaluate_name_path(const Evaluator *evaluator, Value *value);
bool evaluate_subscript(const Evaluator *evaluator, Value *value);
/* Adds a name with its members and subscripts, which are worked out: "desk[2].wait". */
bool write_metric_path(const Evaluator *evaluator, const Expression *node, Text *path);

#endif
