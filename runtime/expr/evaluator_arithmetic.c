#include "expr/evaluator_arithmetic.h"

#include <math.h>

enum { GREATEST_POWER = 12, MOST_LAYERS = 6 };

bool word_as_unit(Value *value)
{
    /* A lone `b` is far more often a mistake than a bit. */
    Quantity unit;
    if (value->kind != VALUE_WORD || value->arguments || same(value->text, "b") || !unit_parse(value->text, &unit))
        return false;
    *value = value_number(unit.value, unit.dimension);
    return true;
}

bool need_number(const Evaluator *evaluator, Value *value)
{
    if (value->kind == VALUE_BOOLEAN)
        *value = value_number(value->number, DIMENSION_NONE);
    if (value->kind == VALUE_NUMBER || word_as_unit(value))
        return true;
    if (value->kind == VALUE_WORD && !value->arguments)
        return report_unknown_name(evaluator, value->text);
    const char *name = evaluator->node->name;
    return EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE, "'%s' needs a number, not %s%s", name ? name : "[]",
                          value_description(evaluator->arena, value),
                          value->kind == VALUE_DISTRIBUTION ? "; mean() gives one, and draw() a new one for each job"
                                                            : "");
}

bool need_plain_number(const Evaluator *evaluator, Value *value)
{
    if (!need_number(evaluator, value))
        return false;
    const char *name = evaluator->node->name;
    return dimension_equal(value->dimension, DIMENSION_NONE) ||
           EVALUATOR_FAIL(evaluator, CODE_WRONG_UNIT, "'%s' needs a plain number, not %s; divide it by its unit",
                          name ? name : "[]", value_string(evaluator->arena, value));
}

bool need_exponent(const Evaluator *evaluator, const Value *value)
{
    if ((value->kind != VALUE_NUMBER && value->kind != VALUE_FORMULA) ||
        dimension_equal(value->dimension, DIMENSION_NONE))
        return true;
    const char *text = value_string(evaluator->arena, value);
    bool is_rate = dimension_equal(value->dimension, DIMENSION_FREQUENCY);
    return EVALUATOR_FAIL(evaluator, value->kind == VALUE_NUMBER ? CODE_WRONG_UNIT : CODE_WRONG_TYPE,
                          "'exp' needs a plain number, not %.100s; for the distribution write exponential(%s%.100s%s), "
                          "and for a power of e divide it by its unit",
                          text, is_rate ? "1 / (" : "", text, is_rate ? ")" : "");
}

bool need_position(const Evaluator *evaluator, Value subscript, size_t *position)
{
    if (!need_plain_number(evaluator, &subscript))
        return false;
    if (!(subscript.number >= 0 && subscript.number == floor(subscript.number)))
        return EVALUATOR_FAIL(evaluator, CODE_BAD_SUBSCRIPT, "a subscript must be a whole number from 0, not %s",
                              value_string(evaluator->arena, &subscript));
    *position = (size_t)fmin(subscript.number, 1e15);
    return true;
}

bool unify(const Evaluator *evaluator, Value *a, Value *b)
{
    if (value_fits_any_dimension(a))
        a->dimension = b->dimension;
    else if (value_fits_any_dimension(b))
        b->dimension = a->dimension;
    if (dimension_equal(a->dimension, b->dimension))
        return true;
    Arena *arena = evaluator->arena;
    bool bare = dimension_equal(a->dimension, DIMENSION_NONE) || dimension_equal(b->dimension, DIMENSION_NONE);
    if (evaluator->scope->metric) /* whose values are only trial ones */
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_UNIT,
                              "'%s' cannot mix %s with %s; divide by a unit to get a plain number, as in wait / 1s",
                              evaluator->node->name, dimension_name(arena, a->dimension),
                              dimension_name(arena, b->dimension));
    return EVALUATOR_FAIL(evaluator, CODE_WRONG_UNIT, "'%s' cannot mix %s (%.60s) with %s (%.60s)%s",
                          evaluator->node->name, dimension_name(arena, a->dimension), value_string(arena, a),
                          dimension_name(arena, b->dimension), value_string(arena, b),
                          bare ? "; give the number a unit" : "");
}

bool give_number(const Evaluator *evaluator, double number, Dimension dimension, Value *value)
{
    *value = value_number(number, dimension);
    return !isnan(number) || evaluator->scope->metric ||
           EVALUATOR_FAIL(evaluator, CODE_UNDEFINED_VALUE,
                          "the result of '%s' is undefined, as for 0/0, inf - inf or sqrt(-1)", evaluator->node->name);
}

bool give_distribution(const Evaluator *evaluator, const Distribution *distribution, Dimension dimension,
                       const char *source, Value *value)
{
    int layers = 0;
    for (const Distribution *inner = distribution->inner; inner; inner = inner->inner)
        layers++;
    if (layers > MOST_LAYERS)
        return EVALUATOR_FAIL(evaluator, CODE_OVER_LIMIT, "a distribution may be derived through at most %d others",
                              MOST_LAYERS);
    if (isnan(distribution->mean) || isnan(distribution->variance))
        return EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE, "the numbers in %.80s are too extreme to work with",
                              source);
    *value = (Value){VALUE_DISTRIBUTION, dimension, .distribution = distribution, .source = source};
    return true;
}

static bool make_dimension(const Evaluator *evaluator, double time, double data, Dimension *dimension)
{
    if (!(fabs(time) <= GREATEST_POWER && fabs(data) <= GREATEST_POWER) || time != floor(time) || data != floor(data))
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_UNIT,
                              "'%s' gives a unit to a power that is not a whole number up to %d; divide by "
                              "the unit first",
                              evaluator->node->name, GREATEST_POWER);
    *dimension = (Dimension){(int8_t)time, (int8_t)data};
    return true;
}

/* One of the two may be a distribution. */
static bool need_operands(const Evaluator *evaluator, Value *operands)
{
    if (operands[0].kind == VALUE_DISTRIBUTION && operands[1].kind == VALUE_DISTRIBUTION)
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE,
                              "'%s' cannot combine two distributions; one can be scaled or shifted by a number",
                              evaluator->node->name);
    return (operands[0].kind == VALUE_DISTRIBUTION || need_number(evaluator, &operands[0])) &&
           (operands[1].kind == VALUE_DISTRIBUTION || need_number(evaluator, &operands[1]));
}

static const char *operand_text(Arena *arena, const Value *operand)
{
    const char *text = value_string(arena, operand);
    bool enclose = operand->kind == VALUE_DISTRIBUTION
                       ? *text == '(' || *text == '-' || !ends_with(text, ")") ||
                             strcspn(text, " ") < strcspn(text, "(") || strstr(text, ") ")
                       : strpbrk(text, "*/^") != NULL;
    return enclose ? arena_format(arena, "(%s)", text) : text;
}

static bool give_affine(const Evaluator *evaluator, const Value *operands, double factor, double offset,
                        Dimension dimension, Value *value)
{
    Arena *arena = evaluator->arena;
    if (!isfinite(factor) || !isfinite(offset))
        return EVALUATOR_FAIL(evaluator, CODE_WRONG_TYPE,
                              "a distribution can only be scaled or shifted by a finite number");
    const Distribution *inner = operands[operands[0].kind == VALUE_DISTRIBUTION ? 0 : 1].distribution;
    const char *source = arena_format(arena, "%s %s %s", operand_text(arena, &operands[0]), evaluator->node->name,
                                      operand_text(arena, &operands[1]));
    return give_distribution(evaluator, distribution_affine(arena, inner, factor, offset), dimension, source, value);
}

static bool is_one_of_a_unit(const Value *value)
{
    static const double units[] = {1e-9, 1e-6, 1e-3, 1, 60, 3600, 86400, 1e3, 1e6};
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (value->number == units[i])
            return !dimension_equal(value->dimension, DIMENSION_NONE);
    return false;
}

/* exp(1.25) * 1s and 2s + exp(1.25) * 1s are as doubtful as exp(1.25), but 1s * exp(growth) and 5s * exp(0.1) are not.
 */
static bool give_with_origin(const Evaluator *evaluator, const Value *operands, double number, Dimension dimension,
                             Value *value)
{
    Operation operation = evaluator->node->operation;
    bool is_doubtful = false;
    for (size_t i = 0; i < 2; i++)
        is_doubtful |=
            operands[i].exp_origin == EXP_OF_LITERALS &&
            (operation == OPERATION_ADD || (operation == OPERATION_MULTIPLY && is_one_of_a_unit(&operands[1 - i])));
    bool is_given = give_number(evaluator, number, dimension, value);
    value->exp_origin = is_doubtful ? EXP_OF_LITERALS : EXP_NONE;
    return is_given;
}

bool scalar_sum(const Evaluator *evaluator, Value *operands, Value *value)
{
    Value *a = &operands[0], *b = &operands[1];
    double sign = evaluator->node->operation == OPERATION_SUBTRACT ? -1 : 1;
    if (!need_operands(evaluator, operands) || !unify(evaluator, a, b))
        return false;
    if (a->kind == VALUE_DISTRIBUTION)
        return give_affine(evaluator, operands, 1, sign * b->number, a->dimension, value);
    if (b->kind == VALUE_DISTRIBUTION)
        return give_affine(evaluator, operands, sign, a->number, a->dimension, value);
    return give_with_origin(evaluator, operands, a->number + sign * b->number, a->dimension, value);
}

bool scalar_product(const Evaluator *evaluator, Value *operands, Value *value)
{
    const Value *a = &operands[0], *b = &operands[1];
    bool divides = evaluator->node->operation == OPERATION_DIVIDE;
    int sign = divides ? -1 : 1;
    Dimension dimension;
    if (!need_operands(evaluator, operands) || (divides && !need_number(evaluator, &operands[1])) ||
        !make_dimension(evaluator, a->dimension.time + sign * b->dimension.time,
                        a->dimension.data + sign * b->dimension.data, &dimension))
        return false;
    double left = (a->kind == VALUE_NUMBER ? a->number : 1) / dimension_scale(a->dimension);
    double right = (b->kind == VALUE_NUMBER ? b->number : 1) / dimension_scale(b->dimension);
    double number = (divides ? left / right : left * right) * dimension_scale(dimension);
    if (a->kind == VALUE_DISTRIBUTION || b->kind == VALUE_DISTRIBUTION)
        return give_affine(evaluator, operands, number, 0, dimension, value);
    return give_with_origin(evaluator, operands, number, dimension, value);
}

/* The result has the divisor's sign, so mod(i - 1, n) goes round a ring. */
bool scalar_modulo(const Evaluator *evaluator, Value *operands, Value *value)
{
    Value *a = &operands[0], *b = &operands[1];
    if (!need_number(evaluator, a) || !need_number(evaluator, b) || !unify(evaluator, a, b))
        return false;
    double left = fmod(a->number, b->number);
    return give_number(evaluator, left + (left != 0 && (left < 0) != (b->number < 0) ? b->number : 0), a->dimension,
                       value);
}

bool raise_to(const Evaluator *evaluator, Value base, double exponent, Value *value)
{
    Dimension dimension = DIMENSION_NONE;
    if (!need_number(evaluator, &base))
        return false;
    if (!dimension_equal(base.dimension, DIMENSION_NONE) &&
        !make_dimension(evaluator, base.dimension.time * exponent, base.dimension.data * exponent, &dimension))
        return false;
    double number = base.number / dimension_scale(base.dimension);
    number = isnan(number) || isnan(exponent) ? NAN : exponent == 0.5 ? sqrt(number) : pow(number, exponent);
    return give_number(evaluator, number * dimension_scale(dimension), dimension, value);
}

bool scalar_power(const Evaluator *evaluator, Value *operands, Value *value)
{
    return need_plain_number(evaluator, &operands[1]) && raise_to(evaluator, operands[0], operands[1].number, value);
}
