/* A formula: what is left of an expression, once its units are checked and its constants folded, to work out for each
 * particle. */
#ifndef EXPR_FORMULA_H
#define EXPR_FORMULA_H

#include "expr/value.h"

#include <orrery/descriptor.h>

typedef enum {
    /* No operands. */
    FORMULA_CONSTANT, /* `number`; `function` is exp if it has an ExpOrigin */
    FORMULA_DRAW,     /* from `distribution` */
    FORMULA_NOW,
    FORMULA_INPUT, /* the one at `index` */
    FORMULA_SIZE,
    FORMULA_PRIORITY,
    FORMULA_CREATED,
    FORMULA_AGE,
    FORMULA_VALUE,
    FORMULA_FIELD,         /* the model's own, called `name`; `index` is its Field's number */
    FORMULA_FIELD_IN_TURN, /* what that becomes in a star's own copy, if a long array shares its word */
    FORMULA_CLASS,         /* stands only in a comparison, which then becomes the next */
    FORMULA_CLASS_IS,      /* `name` */
    /* One operand. */
    FORMULA_NEGATE,
    FORMULA_NOT,
    FORMULA_CALL, /* of `function` */
    /* Two. Products and powers are multiplied by `number`, which turns bytes into bits or back. */
    FORMULA_ADD,
    FORMULA_SUBTRACT,
    FORMULA_MULTIPLY,
    FORMULA_DIVIDE,
    FORMULA_POWER,
    FORMULA_MODULO,
    FORMULA_MIN,
    FORMULA_MAX,
    FORMULA_EQUAL,
    FORMULA_UNEQUAL,
    FORMULA_LESS,
    FORMULA_AT_MOST,
    FORMULA_GREATER,
    FORMULA_AT_LEAST,
    FORMULA_AND,
    FORMULA_OR,
    FORMULA_ASSIGN, /* the second to the field that the first reads; only at the top */
    /* Three. */
    FORMULA_CHOOSE,
} FormulaKind;

enum { FORMULA_OPERANDS = 3 };

typedef struct Formula {
    FormulaKind kind;
    unsigned size; /* nodes, at most LIMIT_FORMULA_NODES */
    const struct Formula *operands[FORMULA_OPERANDS];
    double number;
    size_t index; /* in a star's own copy, also the offset of a field or the number of a class */
    const char *name;
    const Distribution *distribution;
    OrrRandom random; /* in a star's own copy */
    double (*function)(double);
} Formula;

bool formula_reads_job(const Formula *formula);

#endif
