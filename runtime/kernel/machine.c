/* Makes a machine's descriptor, and sets its stars up. */
#include "kernel/machine.h"

#include "base/text.h"
#include "kernel/machine_run.h"
#include "kernel/program.h"

#include <orrery/formula.h>
#include <orrery/redrawing.h>

static const OrrMetrics state_metrics =
    ORR_METRICS({"share", ORR_FIELD(StateRecord, share), .unit = "%", .doc = "Share of the time in a state"},
                {"visits", ORR_FIELD(StateRecord, visits), .doc = "Entries into a state", .detail = true});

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

static void set_up_formula(RunningMachine *self, BoundFormula *bound, OrrType type)
{
    size_t count = value_count(self->machine);
    if (type == ORR_TYPE_FORMULA) {
        orr_formula_inputs(&bound->formula, self->values, count);
        bound->flat = formula_flatten(&bound->formula, &self->now);
        self->reads_now |= bound->formula.program->reads_now;
    } else if (type == ORR_TYPE_ASSIGNMENTS) {
        assignments_inputs(&bound->assignments, self->values, count);
    } else if (orr_formula_of(&bound->random)) {
        orr_formula_inputs(orr_formula_of(&bound->random), self->values, count);
    }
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
        set_up_formula(self, &self->formulas[i], machine->formulas.items[i].param.field.type);
    for (size_t i = 0; i < machine->variables.count; i++)
        if (machine->variables.items[i].initial != MACHINE_NONE)
            self->levels[i].value = self->values[i] =
                orr_draw(&self->formulas[machine->variables.items[i].initial].random);
    self->state = &machine->states.items[machine->start];
    self->record = &self->records[machine->start];
    self->record->share.value = 1;
    orr_allow_redrawing(&self->timer, machine_redraw);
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

static bool has_variable(const StateMachine *machine, const char *name)
{
    for (size_t i = 0; i < machine->variables.count; i++)
        if (same(machine->variables.items[i].name, name))
            return true;
    return false;
}

static OrrMetrics metrics_of(Arena *arena, const StateMachine *machine)
{
    VECTOR(OrrMetric) metrics = {0};
    for (size_t i = 0; i < machine->variables.count; i++) {
        const MachineVariable *variable = &machine->variables.items[i];
        OrrField level = {level_offset(machine, i), ORR_TYPE_LEVEL};
        const char *doc = variable->doc ? variable->doc : "A variable's mean over time";
        const char *final = arena_format(arena, "%s_final", variable->name);
        PUSH(arena, metrics,
             (OrrMetric){variable->name, level, .unit = variable->unit, .doc = doc, .detail = variable->is_detail});
        if (!has_variable(machine, final))
            PUSH(arena, metrics,
                 (OrrMetric){final, level, ORR_FINAL, .unit = variable->unit, .doc = "Its value at the end",
                             .detail = true});
    }
    if (machine->holds_jobs)
        PUSH(arena, metrics,
             (OrrMetric){
                 "held", {level_offset(machine, machine->variables.count), ORR_TYPE_LEVEL}, .doc = "Mean jobs held"});
    if (machine->inputs.count)
        PUSH(arena, metrics,
             (OrrMetric){"ignored", ORR_FIELD(RunningMachine, ignored), .doc = "Inputs that no transition took"});
    return (OrrMetrics){metrics.items, metrics.count, sizeof(OrrMetric)};
}

const OrrStarClass *machine_descriptor(Arena *arena, const StateMachine *machine, const char *name)
{
    static const OrrTimerSlot timer = {ORR_FIELD(RunningMachine, timer), machine_expire};
    static const OrrAddition addition = {&state_metrics, "*[STATE]"};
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
        .finish = machine_finish,
        .added_metrics = {&addition, 1, sizeof addition},
    };
    return arena_copy(arena, &descriptor, 1, sizeof descriptor);
}
