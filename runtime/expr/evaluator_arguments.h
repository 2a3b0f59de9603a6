/* What the functions that make distributions share: checking their arguments, and naming their result. */
#ifndef EXPR_EVALUATOR_ARGUMENTS_H
#define EXPR_EVALUATOR_ARGUMENTS_H

#include "expr/evaluator.h"

typedef struct {
    double low, high;
    const char *text;
    bool plain, whole;
} ArgumentRule;

typedef struct {
    double *numbers;
    size_t count;
    Value sample; /* any item that shows the dimension */
} NumberColumn;

bool need_argument(const Evaluator *evaluator, Value *argument, const char *what, ArgumentRule rule);
/* A list of one dimension. A single value stands for a list of one. */
bool need_column(const Evaluator *evaluator, const Value *list, const char *what, ArgumentRule rule,
                 NumberColumn *column);
/* Gives the distribution, which messages will call by the function's name and these arguments. */
bool give_call(const Evaluator *evaluator, const Value *arguments, const Distribution *distribution,
               Dimension dimension, Value *value);

#endif
