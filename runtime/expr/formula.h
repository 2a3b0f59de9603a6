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
    FORMULA_LEVEL,         /* `level` */
    FORMULA_PENDING,       /* whatever depends on a level that the loader has yet to find; it fits any type and unit */
    FORMULA_SUM,           /* this and the next two are of `items` */
    FORMULA_LEAST,
    FORMULA_GREATEST,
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

/* A block's level that formulas read. A model has one for each `path`. */
typedef struct ReadLevel {
    const char *path; /* from the universe, as it is named: "shop.desk.in_system[gold]" */
    Dimension dimension;
    const struct OrrBlock *star;  /* that keeps it */
    const char *metric, *label;   /* as that star has them; `label` may be NULL */
    const char *when;             /* the star adds it in setup, as OrrAddition says; may be NULL */
    const struct ReadLevel *next; /* of the same star */
} ReadLevel;

typedef struct Formula {
    FormulaKind kind;
    unsigned size;  /* nodes, at most LIMIT_FORMULA_NODES, where `items` count as much as the largest of them */
    unsigned total; /* nodes, at most LIMIT_FORMULA_ITEMS */
    bool reads_job, reads_level;
    const struct Formula *operands[FORMULA_OPERANDS];
    const struct Formula *const *items;
    size_t item_count;
    double number;
    size_t index; /* in a star's own copy, also the offset of a field or the number of a class */
    const char *name;
    const Distribution *distribution;
    OrrRandom random; /* in a star's own copy */
    double (*function)(double);
    const ReadLevel *level;
    struct LevelCopy *copy; /* of that, in a star's own copy */
} Formula;

#endif
