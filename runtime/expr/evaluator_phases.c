#include "expr/evaluator_phases.h"

#include "expr/evaluator_arguments.h"
#include "expr/evaluator_arithmetic.h"
#include "math/matrix.h"

#include <math.h>

static const ArgumentRule chance_rule = {0, 1, "from 0 to 1", .plain = true};

static bool need_phases(const Evaluator *evaluator, size_t count)
{
    return (count >= 1 && count <= MOST_PHASES) ||
           EVALUATOR_FAIL(evaluator, CODE_OVER_LIMIT, "'%s' takes 1 to %d phases, not %zu", evaluator->node->name,
                          MOST_PHASES, count);
}

static bool give_chain(const Evaluator *evaluator, const Value *arguments, const double *start, const double *rates,
                       size_t size, Dimension dimension, Value *value)
{
    const Distribution *made = distribution_phase_type(evaluator->arena, start, rates, size);
    if (!made)
        return EVALUATOR_FAIL(
            evaluator, CODE_OUT_OF_RANGE,
            "the chain of '%s' must end from every phase, within %d jumps on average; it ends at the rate "
            "by which a row adds up to less than 0",
            evaluator->node->name, MOST_PHASE_JUMPS);
    /* Beyond this, its cdf would keep fewer than six digits. */
    if (distribution_law(made) == LAW_PHASE_TYPE && made->parameters[1] * sqrt(made->variance) > 1e9)
        return EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE,
                              "a phase of '%s' is over 1e9 times as short as the whole; leave it out",
                              evaluator->node->name);
    return give_call(evaluator, arguments, made, dimension, value);
}

bool call_coxian(const Evaluator *evaluator, Value *arguments, Value *value)
{
    NumberColumn means, chances;
    if (!need_column(evaluator, &arguments[0], "means", (ArgumentRule){1e-100, 1e100, "finite and above 0"}, &means) ||
        !need_phases(evaluator, means.count) ||
        !need_column(evaluator, &arguments[1], "chances", chance_rule, &chances))
        return false;
    size_t size = means.count;
    if (chances.count + 1 != size && (chances.count != size || chances.numbers[size - 1] != 0))
        return EVALUATOR_FAIL(evaluator, CODE_BAD_ARGUMENTS,
                              "'coxian' needs the chance of going on after each phase but the last: %zu, not %zu",
                              size - 1, chances.count);
    double start[MOST_PHASES] = {1}, *rates = ARENA_NEW(evaluator->arena, double, size *size);
    for (size_t i = 0; i < size; i++) {
        rates[i * size + i] = -1 / means.numbers[i];
        if (i + 1 < size)
            rates[i * size + i + 1] = chances.numbers[i] / means.numbers[i];
    }
    return give_chain(evaluator, arguments, start, rates, size, means.sample.dimension, value);
}

static bool need_generator_row(const Evaluator *evaluator, const NumberColumn *row, size_t phase, size_t size)
{
    if (row->count != size)
        return EVALUATOR_FAIL(evaluator, CODE_BAD_ARGUMENTS,
                              "row %zu of 'phase_type' has %zu rates, but there are %zu phases", phase + 1, row->count,
                              size);
    bool is_sound = sum_of(row->numbers, size) <= -1e-12 * row->numbers[phase];
    for (size_t i = 0; i < size; i++)
        is_sound &= (row->numbers[i] < 0) == (i == phase);
    return is_sound ||
           EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE,
                          "row %zu of 'phase_type' must hold the rates to the other phases, and on the diagonal "
                          "minus the whole rate of leaving, so that it adds up to 0 or less",
                          phase + 1);
}

bool call_phase_type(const Evaluator *evaluator, Value *arguments, Value *value)
{
    NumberColumn start, row;
    if (!need_column(evaluator, &arguments[0], "starting chances", chance_rule, &start) ||
        !need_phases(evaluator, start.count))
        return false;
    size_t size = start.count;
    if (fabs(sum_of(start.numbers, size) - 1) > 1e-3)
        return EVALUATOR_FAIL(evaluator, CODE_OUT_OF_RANGE,
                              "the starting chances of 'phase_type' must add up to 1, not %g",
                              sum_of(start.numbers, size));
    if (arguments[1].kind != VALUE_LIST || arguments[1].count != size)
        return EVALUATOR_FAIL(
            evaluator, CODE_BAD_ARGUMENTS,
            "'phase_type' needs a row of rates for each of its %zu phases, as in [[-2/s, 1/s], [0, -3/s]]", size);
    double *rates = ARENA_NEW(evaluator->arena, double, size *size);
    Value rate = value_number(0, DIMENSION_NONE), mean;
    for (size_t i = 0; i < size; i++) {
        if (!need_column(evaluator, &arguments[1].items[i], "rates", (ArgumentRule){-1e100, 1e100, "finite"}, &row) ||
            !need_generator_row(evaluator, &row, i, size) || !unify(evaluator, &rate, &row.sample))
            return false;
        rate = row.sample;
        memcpy(rates + i * size, row.numbers, size * sizeof *rates);
    }
    return raise_to(evaluator, value_number(1, rate.dimension), -1, &mean) &&
           give_chain(evaluator, arguments, start.numbers, rates, size, mean.dimension, value);
}
