/* Makes a machine's descriptor, and sets its stars up. */
#include "kernel/machine.h"

#include "kernel/machine_run.h"
#include "kernel/program.h"
#include "kernel/sampler.h"

#include <orrery/formula.h>

static const OrrMetrics state_metrics =
    ORR_METRICS({"share", ORR_FIELD(StateRecord, share), .unit = "%", .doc = "Share of the time in a state"},
                {"visits", ORR_FIELD(StateRecord, visits), .doc = "Entries into a state", .detail = true});

static const OrrMetrics variable_addition =
    ORR_METRICS({"final", {0, ORR_TYPE_LEVEL}, ORR_FINAL, .doc = "A variable's value at the end", .detail = true});

/* ---- Where things lie in a star's state ---- */

static size_t value_count(const StateMachine *machine)
{
    return machine->variables.count + machine->holds_jobs;
}

static uint32_t formula_offset(size_t index)
{
    return (uint32_t)(offsetof(RunningMachine, formulas) + index * sizeof(BoundFormula));
}

static uint32_t level_offset(const StateMachine *machine, size_t index)
{
    return formula_offset(machine->formulas.count) + (uint32_t)(index * sizeof(OrrLevel));
}

static uint32_t output_offset(const StateMachine *machine, size_t index)
{
    return level_offset(machine, value_count(machine)) + (uint32_t)(index * sizeof(OrrOutput));
}

/* ---- Setup ---- */

static void show_variables(RunningMachine *self, BoundFormula *bound, OrrType type)
{
    size_t count = value_count(self->machine);
    if (type == ORR_TYPE_FORMULA)
        orr_formula_inputs(&bound->formula, self->values, count);
    else if (type == ORR_TYPE_ASSIGNMENTS)
        assignments_inputs(&bound->assignments, self->values, count);
    else if (bound->random.sampler->formula.program)
        orr_formula_inputs(&bound->random.sampler->formula, self->values, count);
}

static void set_up_variable(RunningMachine *self, size_t index)
{
    const MachineVariable *variable = &self->machine->variables.items[index];
    if (variable->initial != MACHINE_NONE)
        self->levels[index].value = self->values[index] = orr_draw(&self->formulas[variable->initial].random);
    OrrMetric *final = orr_alloc(self, 1, sizeof *final);
    *final = variable_addition.items[0];
    final->unit = variable->unit;
    orr_add_metrics(self, &(OrrMetrics){final, 1, sizeof *final}, &self->levels[index], variable->name);
}

static void setup(void *star)
{
    RunningMachine *self = star;
    const StateMachine *machine = self->machine = block_of(star)->machine;
    self->levels = (OrrLevel *)(void *)((char *)star + level_offset(machine, 0));
    self->outputs = (OrrOutput *)(void *)((char *)star + output_offset(machine, 0));
    self->values = orr_alloc(star, value_count(machine), sizeof *self->values);
    self->records = orr_alloc(star, machine->states.count, sizeof *self->records);
    for (size_t i = 0; i < machine->states.count; i++)
        orr_add_metrics(star, &state_metrics, &self->records[i], machine->states.items[i].name);
    for (size_t i = 0; i < machine->formulas.count; i++)
        show_variables(self, &self->formulas[i], machine->formulas.items[i].param.field.type);
    for (size_t i = 0; i < machine->variables.count; i++)
        set_up_variable(self, i);
    self->state = &machine->states.items[machine->start];
    self->record = &self->records[machine->start];
    self->record->share.value = 1;
}

/* ---- The descriptor ---- */

static OrrParams params_of(Arena *arena, const StateMachine *machine)
{
    OrrParam *params = ARENA_NEW(arena, OrrParam, machine->formulas.count);
    for (size_t i = 0; i < machine->formulas.count; i++) {
        params[i] = machine->formulas.items[i].param;
        params[i].field.offset = formula_offset(i);
    }
    return (OrrParams){params, machine->formulas.count, sizeof *params};
}

static OrrInputs inputs_of(Arena *arena, const StateMachine *machine)
{
    OrrInputPort *inputs = ARENA_NEW(arena, OrrInputPort, machine->inputs.count);
    for (size_t i = 0; i < machine->inputs.count; i++)
        inputs[i] = (OrrInputPort){machine->inputs.items[i].name, machine_receive};
    return (OrrInputs){inputs, machine->inputs.count, sizeof *inputs};
}

static OrrOutputs outputs_of(Arena *arena, const StateMachine *machine)
{
    OrrOutputPort *outputs = ARENA_NEW(arena, OrrOutputPort, machine->outputs.count);
    for (size_t i = 0; i < machine->outputs.count; i++)
        outputs[i] = (OrrOutputPort){machine->outputs.items[i].name,
                                     {output_offset(machine, i), ORR_TYPE_OUTPUT},
                                     true,
                                     machine->outputs.items[i].optional};
    return (OrrOutputs){outputs, machine->outputs.count, sizeof *outputs};
}

static OrrMetrics metrics_of(Arena *arena, const StateMachine *machine)
{
    VECTOR(OrrMetric) metrics = {0};
    for (size_t i = 0; i < machine->variables.count; i++) {
        const MachineVariable *variable = &machine->variables.items[i];
        PUSH(arena, metrics,
             (OrrMetric){variable->name,
                         {level_offset(machine, i), ORR_TYPE_LEVEL},
                         .unit = variable->unit,
                         .doc = variable->doc ? variable->doc : "A variable's mean over time"});
    }
    if (machine->holds_jobs)
        PUSH(arena, metrics,
             (OrrMetric){"held", {level_offset(machine, metrics.count), ORR_TYPE_LEVEL}, .doc = "Mean jobs held"});
    if (machine->inputs.count)
        PUSH(arena, metrics,
             (OrrMetric){"ignored", ORR_FIELD(RunningMachine, ignored), .doc = "Inputs that no transition took"});
    return (OrrMetrics){metrics.items, metrics.count, sizeof(OrrMetric)};
}

const OrrStarClass *machine_descriptor(Arena *arena, const StateMachine *machine, const char *name)
{
    static const OrrTimerSlot timer = {ORR_FIELD(RunningMachine, timer), machine_expire};
    static const OrrAddition additions[] = {{&state_metrics, "*[STATE]"}, {&variable_addition, "*[VARIABLE]"}};
    OrrStarClass descriptor = {
        .name = name,
        .size = output_offset(machine, machine->outputs.count),
        .params = params_of(arena, machine),
        .inputs = inputs_of(arena, machine),
        .outputs = outputs_of(arena, machine),
        .timers = {&timer, 1, sizeof timer},
        .metrics = metrics_of(arena, machine),
        .setup = setup,
        .start = machine_start,
        .added_metrics = {additions, machine->variables.count ? 2 : 1, sizeof *additions},
    };
    return arena_copy(arena, &descriptor, 1, sizeof descriptor);
}
