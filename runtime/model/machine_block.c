#include "model/machine_block.h"

#include "base/limits.h"
#include "graph/machine.h"
#include "model/body.h"
#include "model/conform.h"
#include "model/fields.h"
#include "model/frame.h"

#include <orrery/roles.h>

#include <math.h>

static Setting variable_setting(Arena *arena, const char *name, size_t index, Dimension dimension)
{
    return (Setting){name,
                     formula_value(arena, (Formula){FORMULA_INPUT, .index = index, .name = name}, dimension, name)};
}

/* Variables stand beside the parameters, as formulas that read the star's inputs. */
static void add_variables(ScopeFrame *frame, Loader *loader, const StateMachine *machine)
{
    VECTOR(Setting) names = {0};
    for (size_t i = 0; i < frame->setting_count; i++)
        PUSH(&loader->scratch, names, frame->settings[i]);
    for (size_t i = 0; i < machine->variables.count; i++)
        PUSH(&loader->scratch, names,
             variable_setting(loader->arena, machine->variables.items[i].name, i,
                              machine->variables.items[i].dimension));
    if (machine->holds_jobs)
        PUSH(&loader->scratch, names,
             variable_setting(loader->arena, "held", machine->variables.count, DIMENSION_NONE));
    frame->settings = names.items;
    frame->setting_count = names.count;
    frame->failed = NULL;
}

/* A variable's formula has its name, so one without is input[k] as written. */
static bool reads_input(const Formula *formula)
{
    for (size_t i = 0; i < FORMULA_OPERANDS && formula->operands[i]; i++)
        if (reads_input(formula->operands[i]))
            return true;
    for (size_t i = 0; i < formula->item_count; i++)
        if (reads_input(formula->items[i]))
            return true;
    return formula->kind == FORMULA_INPUT && !formula->name;
}

static bool check_reading(Loader *loader, const MachineFormula *source, const Value *value)
{
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->count; i++)
        if (!check_reading(loader, source, &value->items[i]))
            return false;
    if (value->kind != VALUE_FORMULA)
        return true;
    if (reads_input(value->formula))
        return report_error(loader->diagnostics, CODE_UNKNOWN_NAME, source->place,
                            "only an Expression can read input[k]; in a machine the input is job.value");
    const Formula *read = value->formula->kind == FORMULA_ASSIGN ? value->formula->operands[1] : value->formula;
    return !source->has_no_job || !read->reads_job ||
           report_error(loader->diagnostics, CODE_UNKNOWN_NAME, source->place,
                        "%.100s reads a job, but none comes with an 'after'; keep one with job=\"hold\", or its field "
                        "in a <var>",
                        value->source);
}

/* A time that is left out never comes. */
static bool evaluate_formula(Loader *loader, const MachineFormula *source, const Scope *scope, Value *value)
{
    if (!expression_evaluate(source->expression, scope, value))
        return false;
    if (value->kind == VALUE_NONE && source->param.per_particle)
        *value = value_number(INFINITY, DIMENSION_TIME);
    if (value->kind == VALUE_BOOLEAN && source->is_initial)
        value->kind = VALUE_NUMBER;
    for (size_t i = 0; i < (value->kind == VALUE_LIST ? value->count : 1); i++)
        if ((value->kind == VALUE_LIST ? &value->items[i] : value)->kind == VALUE_NONE)
            return report_error(loader->diagnostics, CODE_WRONG_TYPE, source->place, "'%s' cannot be none",
                                source->param.name);
    bool conforms = source->param.field.type == ORR_TYPE_ASSIGNMENTS
                        ? conform_assignments_to(loader, scope->fields, &source->param, value, source->place)
                        : conform(loader, &source->param, value, source->place);
    return conforms && check_reading(loader, source, value);
}

static const Setting *evaluate_formulas(Loader *loader, Instance *instance, const StateMachine *machine)
{
    loader->enclosing = &instance->block;
    ScopeFrame parameters, all;
    frame_init(&parameters, loader, instance);
    frame_init(&all, loader, instance);
    add_variables(&all, loader, machine);
    Setting *settings = ARENA_NEW(loader->arena, Setting, machine->formulas.count);
    bool sound = true;
    for (size_t i = 0; i < machine->formulas.count; i++) {
        const MachineFormula *source = &machine->formulas.items[i];
        settings[i] = (Setting){source->param.name, .place = source->place};
        sound &=
            loader_goes_on(loader) &&
            evaluate_formula(loader, source, source->is_initial ? &parameters.scope : &all.scope, &settings[i].value);
    }
    return sound ? settings : NULL;
}

bool implement_machine(Loader *loader, Instance *instance)
{
    Block *block = &instance->block;
    const Galaxy *class = instance->class->galaxy;
    const StateMachine *machine = class->machine;
    OrrMethod method = loader->model->graph.method;
    if (method != ORR_SIMULATION)
        return report_error(loader->diagnostics, CODE_WRONG_METHOD, block->place,
                            "%s: the %s method has no formula for the machine %s; answer it by simulation", block->path,
                            method_name(method), block->class_name);
    if (class->is_faulty ||
        !within_limit(loader, &loader->metrics, 2 * (double)(machine->states.count + machine->variables.count),
                      LIMIT_METRICS, "metrics of machines and <metric> elements", block->place))
        return false;
    carry_out_galaxy(loader, instance); /* for its <metric> elements */
    block->star_settings = evaluate_formulas(loader, instance, machine);
    block->star = block->star_settings ? machine->descriptor : NULL;
    block->machine = machine;
    block->role = ORR_ROLE_MACHINE;
    return block->star != NULL;
}
