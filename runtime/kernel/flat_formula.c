#include "kernel/flat_formula.h"

__attribute__((noinline)) double flat_step_result(Program *program, const FlatStep *step, const OrrParticle *job)
{
    const double *const *operands = step->operands;
    switch (step->node->kind) {
    case FORMULA_LEVEL:
        return level_read(step->node->copy);
    case FORMULA_NEGATE:
        return 0 - *operands[0];
    case FORMULA_NOT:
        return *operands[0] == 0;
    case FORMULA_CALL:
        return step->node->function(*operands[0]);
    case FORMULA_AND:
        return *operands[0] != 0 && *operands[1] != 0;
    case FORMULA_OR:
        return *operands[0] != 0 || *operands[1] != 0;
    case FORMULA_CHOOSE:
        return *operands[*operands[0] != 0 ? 1 : 2];
    default:
        return step->node->reads_job && !(job && job->kind == ORR_JOB) ? NAN : read_leaf(program, step->node, job);
    }
}

/* Gives the place of the node's value, or NULL. */
static const double *add_steps(const Program *program, const double *now, const Formula *node, FlatFormula *flat)
{
    if (node->kind == FORMULA_CONSTANT)
        return isnan(node->number) ? NULL : &node->number;
    if (node->kind == FORMULA_NOW)
        return now;
    if (node->kind == FORMULA_INPUT)
        return &program->inputs[node->index];
    if (node->kind == FORMULA_DRAW || node->kind == FORMULA_FIELD_IN_TURN || node->items)
        return NULL;
    FlatStep step = {node};
    for (size_t i = 0; i < FORMULA_OPERANDS && node->operands[i]; i++)
        if (!(step.operands[i] = add_steps(program, now, node->operands[i], flat)))
            return NULL;
    *flat->end = step;
    return &flat->end++->result;
}

FlatFormula formula_flatten(const OrrFormula *formula, const double *now)
{
    const Program *program = formula->program;
    FlatStep *steps = ARENA_NEW(&header_of(program->star)->region->arena, FlatStep, program->formula->size);
    FlatFormula flat = {steps, steps};
    flat.result = add_steps(program, now, program->formula, &flat);
    return flat.result ? flat : (FlatFormula){0};
}
