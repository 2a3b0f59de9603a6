/* The evaluation of one node of a syntax tree. It hands each kind of node to a module of its own, which calls back for
 * the operands. Every function of these that gives false has reported why. */
#ifndef EXPR_EVALUATOR_H
#define EXPR_EVALUATOR_H

#include "base/limits.h"
#include "expr/syntax.h"

typedef struct {
    const Scope *scope;
    Arena *arena;
    Diagnostics *diagnostics;
    const Expression *node;
    bool words;       /* an unknown name is a word */
    bool in_brackets; /* of a block or port, where a name is never a metric */
    bool *lookup_failed;
} Evaluator;

/* Each works on single values, which it may change. */
typedef bool ScalarFunction(const Evaluator *evaluator, Value *operands, Value *value);

typedef struct {
    const char *name;
    const char *usage; /* the arguments, for messages */
    uint32_t least, most;
    /* One of these: given the arguments' values; the same for each element of lists; or given nothing. */
    ScalarFunction *whole, *each;
    bool (*unevaluated)(const Evaluator *evaluator, Value *value);
    const char *doc;
} Function;

bool evaluate(const Evaluator *outer, const Expression *node, Value *value);
/* Evaluates one of the current node's operands; with `words`, an unknown name is a word in any scope. */
bool evaluate_operand(const Evaluator *evaluator, size_t index, bool words, Value *value);
#define EVALUATOR_FAIL(evaluator, code, ...) \
    (report_error((evaluator)->diagnostics, code, (evaluator)->node->place, __VA_ARGS__), false)
/* "; did you mean ...?", or "". */
const char *likely_name(const Evaluator *evaluator, const char *name);
bool report_unknown_name(const Evaluator *evaluator, const char *name);
/* The operands of a list or a call, as a list. */
bool evaluate_items(const Evaluator *evaluator, Value *list);
bool check_list_size(const Evaluator *evaluator, const Value *list);

#endif
