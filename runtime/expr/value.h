/* What an expression evaluates to, and what a parameter holds. */
#ifndef EXPR_VALUE_H
#define EXPR_VALUE_H

#include "base/units.h"
#include "math/distribution.h"

#include <orrery/particle.h>

typedef enum {
    VALUE_NONE, /* `none`: an optional parameter that is left out */
    VALUE_NUMBER,
    VALUE_BOOLEAN, /* `number` is 0 or 1 */
    VALUE_TEXT,
    VALUE_WORD, /* a bare word, with `arguments` if it was written as red(weight: 0.002) */
    VALUE_LIST,
    VALUE_DISTRIBUTION,
    VALUE_FORMULA, /* a number that depends on a particle; it has a `dimension` and a `source` */
} ValueKind;

/* Whether a number is what exp() made of a positive one, which may have been meant as the mean of exponential(). */
typedef enum __attribute__((packed)) { EXP_NONE, EXP_OF_NAMES, EXP_OF_LITERALS } ExpOrigin;

/* Never changes once it is made. */
typedef struct Value {
    ValueKind kind;
    Dimension dimension;  /* of a number or a distribution */
    ExpOrigin exp_origin; /* of a number */
    uint32_t count;       /* of a list */
    union {
        double number;
        const char *text;
        const struct Value *items;
        const Distribution *distribution;
        const struct Formula *formula;
    };
    union {
        const char *const *labels;     /* of a list written as [gold: 1, silver: 2]; otherwise NULL */
        const struct Value *arguments; /* of a word: a list with labels, or NULL */
        const OrrSymbol *symbol;       /* of a text that a symbol parameter holds; otherwise NULL */
        const char *source;            /* of a distribution: how to write it, such as "exponential(1 s)" */
    };
} Value;

static inline Value value_number(double number, Dimension dimension)
{
    return (Value){.kind = VALUE_NUMBER, .dimension = dimension, .number = number};
}

static inline Value value_text(const char *text)
{
    return (Value){.kind = VALUE_TEXT, .text = text};
}

static inline Value value_boolean(bool truth)
{
    return (Value){.kind = VALUE_BOOLEAN, .number = truth};
}

/* A bare 0, inf or NaN, which is the same in every unit. */
bool value_fits_any_dimension(const Value *value);
/* A word equals the same text. */
bool value_equal(const Value *a, const Value *b);
/* As a user would write it. Text and words come without quotes, unless they are inside a list. */
const char *value_string(Arena *arena, const Value *value);
/* A text as an expression would hold it, in quotes. */
const char *value_quoted(Arena *arena, const char *text);
/* For messages: "a time", "a list", "the word 'fifo'". */
const char *value_description(Arena *arena, const Value *value);

#endif
