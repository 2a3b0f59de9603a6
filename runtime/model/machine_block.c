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

static bool has_node(const Formula *formula, bool (*is_wanted)(const Formula *node))
{
    for (size_t i = 0; i < FORMULA_OPERANDS && formula->operands[i]; i++)
        if (has_node(formula->operands[i], is_wanted))
            return true;
    for (size_t i = 0; i < formula->item_count; i++)
        if (has_node(formula->items[i], is_wanted))
            return true;
    return is_wanted(formula);
}

/* A variable's node has its name, so one without is input[k] as written. */
static bool is_written_input(const Formula *node)
{
    return node->kind == FORMULA_INPUT && !node->name;
}

static bool is_draw(const Formula *node)
{
    return node->kind == FORMULA_DRAW;
}

static bool check_reading(Loader *loader, const MachineFormula *source, const Value *value)
{
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->count; i++)
        if (!check_reading(loader, source, &value->items[i]))
            return false;
    if (value->kind != VALUE_FORMULA)
        return true;
    if (has_node(value->formula, is_written_input))
        return report_error(loader->diagnostics, CODE_UNKNOWN_NAME, source->place,
                            "only an Expression can read input[k]; in a machine the input is job.value");
    const Formula *read = value->formula->kind == FORMULA_ASSIGN ? value->formula->operands[1] : value->formula;
    return !source->has_no_job || !read->reads_job ||
           report_error(loader->diagnostics, CODE_UNKNOWN_NAME, source->place,
                        "%.100s reads a job, but none comes with an 'after'; keep one with job=\"hold\", or its field "
                        "in a <var>",
                        value->source);
}

/* The usual cause is a variable that was declared without its unit. */
static bool check_unit(Loader *loader, const MachineFormula *source, const Value *value)
{
    bool is_plain_variable =
        source->param.field.type == ORR_TYPE_FORMULA && !*source->param.unit && !same(source->param.name, "if");
    return !is_plain_variable || value->kind == VALUE_LIST || dimension_equal(value->dimension, DIMENSION_NONE) ||
           report_error(loader->diagnostics, CODE_WRONG_UNIT, source->place,
                        "'%s' is a plain number, but is set to %s; give its <var> unit=\"%s\"", source->param.name,
                        dimension_name(&loader->scratch, value->dimension),
                        dimension_unit(&loader->scratch, value->dimension));
}

/* A time that is left out never comes. */
static bool evaluate_formula(Loader *loader, const MachineFormula *source, const Scope *scope, Value *value)
{
    if (!expression_evaluate(source->expression, scope, value) || !check_unit(loader, source, value))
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
        loader->steps += all.setting_count; /* which its names are looked for among */
        sound &=
            loader_goes_on(loader) &&
            evaluate_formula(loader, source, source->is_initial ? &parameters.scope : &all.scope, &settings[i].value);
    }
    return sound ? settings : NULL;
}

/* Two transitions after one parameter, one with an `if` and one without, read as a choice made after one draw. */
static void doubt_timers(Loader *loader, const MachineState *state, const Setting *settings)
{
    SCRATCH_ARENA(scratch);
    Map guarded = {0};
    for (size_t i = 0; i < state->timed.count; i++)
        if (state->timed.items[i].guard != MACHINE_NONE)
            map_put(&scratch, &guarded, xml_value(state->timed.items[i].element, "after"), &state->timed.items[i]);
    for (size_t i = 0; i < state->timed.count; i++) {
        const MachineTransition *transition = &state->timed.items[i];
        const char *after = xml_value(transition->element, "after");
        const MachineTransition *rival = map_get(&guarded, after);
        const Value *time = &settings[transition->after].value;
        if (rival && transition->guard == MACHINE_NONE && is_identifier(after) &&
            (time->kind == VALUE_DISTRIBUTION || (time->kind == VALUE_FORMULA && has_node(time->formula, is_draw))))
            report_warning(
                loader->diagnostics, CODE_LIKELY_SLIP, transition->action.place,
                "'%s' is random, so this <on> and that of line %u each draw it, and the earlier wins; to "
                "choose after one draw, wait in one state, and go on to another that chooses by after=\"0s\"",
                after, rival->action.place.line);
    }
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
    if (!block->star_settings)
        return false;
    for (size_t i = 0; i < machine->states.count; i++)
        doubt_timers(loader, &machine->states.items[i], block->star_settings);
    block->star = machine->descriptor;
    block->machine = machine;
    block->role = ORR_ROLE_MACHINE;
    return true;
}
