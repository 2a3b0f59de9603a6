/* What the evaluator's files share. Every function here that gives false has reported why. */
#ifndef EXPR_EVALUATOR_H
#define EXPR_EVALUATOR_H

#include "base/limits.h"
#include "expr/syntax.h"

/* The evaluation of one node. */
typedef struct {
    const Scope *scope;
    Arena *arena;
    Diagnostics *diagnostics;
    const Expression *node;
    bool words;       /* an unknown name is a word */
    bool in_brackets; /* of a block or port, where a name is never a metric */
    bool *lookup_failed;
} Evaluator;

bool evaluate(const Evaluator *outer, const Expression *node, Value *value);
/* Evaluates one of the current node's operands; with `words`, an unknown name is a word in any scope. */
bool evaluate_operand(const Evaluator *evaluator, size_t index, bool words, Value *value);
#define EVALUATOR_FAIL(evaluator, code, ...) \
    (report_error((evaluator)->diagnostics, code, (evaluator)->node->place, __VA_ARGS__), false)

/* Names, paths and subscripts. */
bool evaluate_name(const Evaluator *evaluator, Value *value);
bool evaluate_name_path(const Evaluator *evaluator, Value *value);
bool evaluate_subscript(const Evaluator *evaluator, Value *value);
bool report_unknown_name(const Evaluator *evaluator, const char *name);
/* Turns a word such as `ms` into its unit. Reports nothing. */
bool word_as_unit(Value *value);
/* A subscript as a whole number from 0, which may still be past the end. */
bool need_position(const Evaluator *evaluator, Value subscript, size_t *position);

/* The matrix store. */
bool evaluate_config(const Evaluator *evaluator, Value *value);
bool call_has(const Evaluator *evaluator, Value *value);
bool call_rows(const Evaluator *evaluator, Value *value);
bool call_row(const Evaluator *evaluator, Value *value);
bool call_length(const Evaluator *evaluator, Value *value);

/* Operators. A boolean counts as 0 or 1. */
bool evaluate_operation(const Evaluator *evaluator, Value *value);
bool need_number(const Evaluator *evaluator, Value *value);
bool need_plain_number(const Evaluator *evaluator, Value *value);
/* Gives two numbers or distributions one dimension, if one of them fits any. */
bool unify(const Evaluator *evaluator, Value *a, Value *b);
/* Refuses NaN, except among metrics. */
bool give_number(const Evaluator *evaluator, double number, Dimension dimension, Value *value);
bool raise_to(const Evaluator *evaluator, Value base, double exponent, Value *value);
/* Each works on single values, which it may change. */
typedef bool ScalarFunction(const Evaluator *evaluator, Value *operands, Value *value);
ScalarFunction scalar_modulo, scalar_sum, scalar_product, scalar_power;
/* Applies a function of up to three operands element by element, where any of them is a list. */
bool map_over_lists(const Evaluator *evaluator, ScalarFunction *function, Value *operands, size_t count, Value *value);

/* Functions. */
typedef struct {
    const char *name;
    const char *usage; /* the arguments, for messages */
    uint32_t least, most;
    /* One of these: given the arguments' values; the same for each element of lists; or given nothing. */
    ScalarFunction *whole, *each;
    bool (*unevaluated)(const Evaluator *evaluator, Value *value);
} Function;

/* Ends with a nameless one. */
extern const Function distribution_functions[];
bool evaluate_call(const Evaluator *evaluator, Value *value);
/* The operands of a list or a call, as a list. */
bool evaluate_items(const Evaluator *evaluator, Value *list);
bool check_list_size(const Evaluator *evaluator, const Value *list);
/* Refuses a distribution whose mean has overflowed, or that is derived through too many others. */
bool give_distribution(const Evaluator *evaluator, const Distribution *distribution, Dimension dimension,
                       const char *source, Value *value);

/* Formulas. Unless a parameter hides them, `now`, `job.NAME` and `input[k]` read a particle. */
bool reads_particle(const Evaluator *evaluator);
bool evaluate_particle_name(const Evaluator *evaluator, Value *value);
bool any_formula(const Value *values, size_t count);
/* The current operator or call, where some operand is a formula. */
ScalarFunction formula_operation, formula_call;
ScalarFunction call_draw;

#endif
