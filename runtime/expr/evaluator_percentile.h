/* percentile([metrics], share), whose first argument names distributions and is not evaluated. */
#ifndef EXPR_EVALUATOR_PERCENTILE_H
#define EXPR_EVALUATOR_PERCENTILE_H

#include "expr/evaluator.h"

bool call_percentile(const Evaluator *evaluator, Value *value);
bool is_percentile_call(const Expression *node);

#endif
