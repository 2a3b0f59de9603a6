#include "expr/formula_chance.h"

#include <math.h>

/* P(factor * formula < bound), for a factor that is not 0. */
static double chance(const Formula *formula, double factor, double bound);

static bool is_constant(const Formula *formula)
{
    return formula->kind == FORMULA_CONSTANT && isfinite(formula->number);
}

static bool is_never_negative(const Formula *formula)
{
    switch (formula->kind) {
    case FORMULA_CONSTANT:
        return formula->number >= 0;
    case FORMULA_DRAW:
        return formula->distribution->low >= 0;
    case FORMULA_NOW:
    case FORMULA_SIZE:
    case FORMULA_CREATED:
    case FORMULA_AGE:
        return true;
    case FORMULA_CALL:
        return formula->function == exp || formula->function == fabs ||
               (formula->function != log && is_never_negative(formula->operands[0]));
    case FORMULA_ADD:
    case FORMULA_MULTIPLY:
    case FORMULA_DIVIDE:
    case FORMULA_MIN:
        return is_never_negative(formula->operands[0]) && is_never_negative(formula->operands[1]);
    case FORMULA_MAX:
        return is_never_negative(formula->operands[0]) || is_never_negative(formula->operands[1]);
    case FORMULA_CHOOSE:
        return is_never_negative(formula->operands[1]) && is_never_negative(formula->operands[2]);
    default:
        return false;
    }
}

static double chance_of_draw(const Distribution *law, double factor, double bound)
{
    return factor > 0 ? distribution_cdf(law, nextafter(bound / factor, -INFINITY))
                      : distribution_moment(law, 0, bound / factor, INFINITY);
}

static double chance_of_sum(const Formula *formula, double factor, double bound)
{
    const Formula *a = formula->operands[0], *b = formula->operands[1];
    double of_b = formula->kind == FORMULA_SUBTRACT ? -factor : factor;
    if (is_constant(a))
        return chance(b, of_b, bound - factor * a->number);
    if (is_constant(b))
        return chance(a, factor, bound - of_b * b->number);
    return chance(a, factor, bound / 2) * chance(b, of_b, bound / 2); /* at least */
}

static double chance_of_product(const Formula *formula, double factor, double bound)
{
    const Formula *a = formula->operands[0], *b = formula->operands[1];
    bool divides = formula->kind == FORMULA_DIVIDE;
    factor *= formula->number;
    if (is_constant(b))
        return b->number == 0 ? 0 : chance(a, divides ? factor / b->number : factor * b->number, bound);
    if (is_constant(a) && (a->number == 0 || !divides || bound == 0))
        return a->number == 0 ? 0 : chance(b, factor * a->number, bound);
    if (bound != 0) /* only the sign can be seen */
        return 0;
    return is_never_negative(a) ? chance(b, factor, 0) : is_never_negative(b) ? chance(a, factor, 0) : 0;
}

static double chance_of_call(const Formula *formula, double factor, double bound)
{
    double (*function)(double) = formula->function;
    if (function != floor && function != ceil && function != round)
        return 0;
    /* The last whole number within the bound, and how far beyond it the argument may be. */
    double sign = factor > 0 ? 1 : -1, last = ceil(bound / fabs(factor));
    double slack = function == round ? 0.5 : (function == floor) == (sign > 0) ? 0 : 1;
    return chance(formula->operands[0], sign, last - slack);
}

static double chance_of_extreme(const Formula *formula, double factor, double bound)
{
    double a = chance(formula->operands[0], factor, bound), b = chance(formula->operands[1], factor, bound);
    return (formula->kind == FORMULA_MIN) == (factor > 0) ? a + b - a * b : a * b;
}

static double chance(const Formula *formula, double factor, double bound)
{
    if (!isfinite(bound))
        return 0;
    switch (formula->kind) {
    case FORMULA_CONSTANT:
        return factor * formula->number < bound;
    case FORMULA_DRAW:
        return chance_of_draw(formula->distribution, factor, bound);
    case FORMULA_NEGATE:
        return chance(formula->operands[0], -factor, bound);
    case FORMULA_ADD:
    case FORMULA_SUBTRACT:
        return chance_of_sum(formula, factor, bound);
    case FORMULA_MULTIPLY:
    case FORMULA_DIVIDE:
        return chance_of_product(formula, factor, bound);
    case FORMULA_CALL:
        return chance_of_call(formula, factor, bound);
    case FORMULA_MIN:
    case FORMULA_MAX:
        return chance_of_extreme(formula, factor, bound);
    case FORMULA_CHOOSE:
        return fmax(chance(formula->operands[1], factor, bound), chance(formula->operands[2], factor, bound));
    default:
        return 0;
    }
}

double formula_chance_below(const Formula *formula, double bound)
{
    return chance(formula, 1, bound);
}

double formula_chance_above(const Formula *formula, double bound)
{
    return chance(formula, -1, -bound);
}
