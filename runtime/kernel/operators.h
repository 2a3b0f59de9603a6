/* The operators of formulas that always work out both their operands. */
#ifndef KERNEL_OPERATORS_H
#define KERNEL_OPERATORS_H

#include "expr/formula.h"

#include <math.h>

static inline bool is_operator(const Formula *formula)
{
    return formula->kind >= FORMULA_ADD && formula->kind <= FORMULA_AT_LEAST;
}

static inline double apply_operator(const Formula *formula, double a, double b)
{
    switch (formula->kind) {
    case FORMULA_ADD:
        return a + b;
    case FORMULA_SUBTRACT:
        return a - b;
    case FORMULA_MULTIPLY:
        return a * b * formula->number;
    case FORMULA_DIVIDE:
        return a / b * formula->number;
    case FORMULA_POWER:
        return pow(a, b) * formula->number;
    case FORMULA_MODULO:
        a = fmod(a, b);
        return a != 0 && (a < 0) != (b < 0) ? a + b : a;
    case FORMULA_MIN:
        return fmin(a, b);
    case FORMULA_MAX:
        return fmax(a, b);
    case FORMULA_EQUAL:
        return a == b;
    case FORMULA_UNEQUAL:
        return a != b;
    case FORMULA_LESS:
        return a < b;
    case FORMULA_AT_MOST:
        return a <= b;
    case FORMULA_GREATER:
        return a > b;
    default:
        return a >= b;
    }
}

#endif
