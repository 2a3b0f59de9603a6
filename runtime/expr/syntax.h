/* The syntax tree of an expression, for the code that evaluates or compiles it. */
#ifndef EXPR_SYNTAX_H
#define EXPR_SYNTAX_H

#include "expr/expression.h"

typedef enum {
    SYNTAX_LITERAL,   /* `value` */
    SYNTAX_NAME,      /* `name`: a parameter, a metric, a unit or a word */
    SYNTAX_CONFIG,    /* cfg.`name`; the operands are its subscripts, as plain expressions */
    SYNTAX_MEMBER,    /* operand.`name`: a metric's path */
    SYNTAX_INDEX,     /* first[second], where the second is a SYNTAX_SUBSCRIPT */
    SYNTAX_SUBSCRIPT, /* the text `name`, parsed as the operand if it can be; `value` is true if it cannot be a label */
    SYNTAX_TEMPLATE,  /* the operands, joined as text */
    SYNTAX_LIST,      /* [operands], perhaps with `labels` */
    SYNTAX_CALL,      /* `name`(operands), perhaps with `labels` */
    SYNTAX_OPERATION, /* `operation` on one to three operands; `name` is its sign */
} SyntaxKind;

typedef enum {
    OPERATION_NEGATE,
    OPERATION_NOT,
    OPERATION_ADD,
    OPERATION_SUBTRACT,
    OPERATION_MULTIPLY,
    OPERATION_DIVIDE,
    OPERATION_MODULO,
    OPERATION_POWER,
    OPERATION_EQUAL,
    OPERATION_UNEQUAL,
    OPERATION_LESS,
    OPERATION_AT_MOST,
    OPERATION_GREATER,
    OPERATION_AT_LEAST,
    OPERATION_AND,
    OPERATION_OR,
    OPERATION_CHOOSE, /* first ? second : third */
} Operation;

/* A call's last result, so that an array of stars reads a file once. Only an evaluation in the tree's own arena
 * touches it: that one has the tree's lifetime and thread. */
typedef struct {
    const Arena *arena;
    Value arguments, result;
} Memo;

struct Expression {
    SyntaxKind kind;
    Operation operation;
    unsigned depth; /* at most LIMIT_EXPRESSION_DEPTH, so it is safe to walk the tree recursively */
    uint32_t count;
    const Expression *const *operands;
    const char *const *labels;
    const char *name;
    Value value;
    Place place;
    Memo *memo; /* of a call that reads a file */
};

#endif
