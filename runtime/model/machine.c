#include "model/machine.h"

#include "base/limits.h"
#include "base/text.h"
#include "kernel/machine.h"
#include "model/language.h"
#include "model/machine_reader.h"

/* ---- A first look ---- */

static bool holds_job(const XmlElement *element)
{
    return xml_value(element, "job") && word_index(job_use_names, xml_value(element, "job")) == JOB_HOLD;
}

/* False past a limit. */
static bool survey(const MachineReader *reader, const XmlElement *element)
{
    size_t parts = 0, variables = 0;
    for (const XmlElement *child = element->children; child; child = child->next) {
        variables += same(child->name, "var");
        if (!same(child->name, "state"))
            continue;
        parts++;
        reader->machine->holds_jobs |= holds_job(child);
        for (const XmlElement *on = child->children; on; on = on->next, parts++)
            reader->machine->holds_jobs |= holds_job(on);
    }
    if (parts > LIMIT_MACHINE_PARTS)
        return report_error(reader->diagnostics, CODE_OVER_LIMIT, element->place,
                            "there are more states and transitions than the limit of %d", LIMIT_MACHINE_PARTS);
    if (variables > LIMIT_PARAMETERS)
        return report_error(reader->diagnostics, CODE_OVER_LIMIT, element->place,
                            "there are more variables than the limit of %d", LIMIT_PARAMETERS);
    return reader->interface.port_count <= LIMIT_MACHINE_PORTS ||
           report_error(reader->diagnostics, CODE_OVER_LIMIT, element->place,
                        "there are more ports than the limit of %d", LIMIT_MACHINE_PORTS);
}

static void number_ports(MachineReader *reader, const XmlElement *element)
{
    StateMachine *machine = reader->machine;
    for (const XmlElement *port = element->children; port; port = port->next)
        if (word_index("input output", port->name) >= 0 && read_flag(port, "bus", false, NULL))
            report_error(reader->diagnostics, CODE_BAD_XML, port->place,
                         "a machine's port cannot be a bus; an input takes any number of wires, and a Switch behind "
                         "an output can pick by job.value");
    size_t *indices = ARENA_NEW(reader->arena, size_t, reader->interface.port_count);
    for (size_t i = 0; i < reader->interface.port_count; i++) {
        const Port *port = &reader->interface.ports[i];
        indices[i] = i;
        if (port->is_input) {
            PUSH(reader->arena, machine->inputs, *port);
            map_put(reader->arena, &reader->inputs, port->name, &indices[i]);
        } else {
            PUSH(reader->arena, machine->outputs, *port);
        }
    }
    sort(machine->inputs.items, machine->inputs.count, sizeof(Port), by_natural_order);
    sort(machine->outputs.items, machine->outputs.count, sizeof(Port), by_natural_order);
    for (size_t i = 0; i < machine->outputs.count; i++)
        map_put(reader->arena, &reader->outputs, machine->outputs.items[i].name, &indices[i]);
}

/* ---- Transitions ---- */

static const char *value_or_empty(const XmlElement *element, const char *name)
{
    return xml_value(element, name) ? xml_value(element, name) : "";
}

/* Those that are equal here are alike, so it does not matter which comes first. */
static int by_content(const void *a, const void *b)
{
    static const char *const attributes[] = {"input", "goto", "if", "after", "send", "job", "set"};
    const MachineTransition *first = a, *second = b;
    for (size_t i = 0; i < COUNT_OF(attributes); i++) {
        int order =
            strcmp(value_or_empty(first->element, attributes[i]), value_or_empty(second->element, attributes[i]));
        if (order)
            return order;
    }
    return (first->ordinal > second->ordinal) - (first->ordinal < second->ordinal);
}

static const char *describe(Arena *arena, const XmlElement *on)
{
    Text text = {arena};
    text_add(&text, "<on");
    for (size_t i = 0; i < on->attribute_count; i++)
        if (word_index("input after if send goto", on->attributes[i].name) >= 0)
            text_format(&text, " %s=\"%.60s\"", on->attributes[i].name, on->attributes[i].value);
    text_format(&text, "> of line %u", on->place.line);
    return text_string(&text);
}

static bool has_one_trigger(const MachineReader *reader, const XmlElement *on)
{
    return !xml_attribute(on, "input") != !xml_attribute(on, "after") ||
           report_error(reader->diagnostics, xml_attribute(on, "input") ? CODE_BAD_XML : CODE_MISSING_ATTRIBUTE,
                        on->place, "<on> needs either 'input' or 'after'");
}

static size_t find_named(const MachineReader *reader, const Map *names, const char *kind, const XmlAttribute *name)
{
    return name ? find_part(reader, names, kind, name->value, name->place) : MACHINE_NONE;
}

/* For an action after which no state is entered, to which the job could go on. */
static void warn_of_idle_fields(const MachineReader *reader, const MachineAction *action)
{
    if (action->fields != MACHINE_NONE && !action->outputs.count && action->job != JOB_HOLD)
        report_warning(reader->diagnostics, CODE_NO_EFFECT, reader->machine->formulas.items[action->fields].place,
                       "'set' changes a job that is neither sent nor held");
}

static void read_transition(MachineReader *reader, MachineTransition *transition, const char *stream)
{
    static const OrrParam guard = {"if", {.type = ORR_TYPE_FORMULA}, ""};
    static const OrrParam after = {"after", {.type = ORR_TYPE_RANDOM}, "s", .range = "[0, inf]", .per_particle = true};
    const XmlElement *on = transition->element;
    MachineSite site = {on, stream, xml_attribute(on, "after") && !reader->machine->holds_jobs};
    transition->to = find_named(reader, &reader->states, "state", xml_attribute(on, "goto"));
    transition->input = find_named(reader, &reader->inputs, "input", xml_attribute(on, "input"));
    transition->after = read_formula(reader, (MachineSite){on, stream}, after);
    transition->guard = read_formula(reader, site, guard);
    transition->action = read_action(reader, site);
    if (!xml_attribute(on, "goto"))
        warn_of_idle_fields(reader, &transition->action);
}

/* A stream is named by where its transition leads from and to, so that a change to one leaves the others' draws. */
static void read_transitions(MachineReader *reader, const MachineState *state, MachineTransition *items, size_t count)
{
    sort(items, count, sizeof *items, by_content);
    const char *route = "";
    for (size_t i = 0, rank = 0; i < count; i++) {
        const char *before = route;
        route = arena_format(reader->arena, "%s>%s:%s", state->name, value_or_empty(items[i].element, "goto"),
                             value_or_empty(items[i].element, "input"));
        rank = same(route, before) ? rank + 1 : 0;
        read_transition(reader, &items[i], arena_format(reader->arena, "%s:%zu", route, rank));
    }
}

static void check_defaults(const MachineReader *reader, const MachineState *state)
{
    const MachineTransition *earlier = NULL;
    for (size_t i = 0; i < state->on_input.count; i++) {
        const MachineTransition *on = &state->on_input.items[i];
        if (xml_attribute(on->element, "if") || on->input == MACHINE_NONE)
            continue;
        if (earlier && earlier->input == on->input) {
            const MachineTransition *first = earlier->ordinal < on->ordinal ? earlier : on;
            const MachineTransition *second = first == on ? earlier : on;
            report_error(reader->diagnostics, CODE_TRANSITION_CONFLICT, second->action.place,
                         "in the state '%s', %s and %s both take every '%s'; give one an 'if'", state->name,
                         first->description, second->description, xml_value(on->element, "input"));
        }
        earlier = on;
    }
}

/* ---- States ---- */

static void declare_state(MachineReader *reader, const XmlElement *element)
{
    StateMachine *machine = reader->machine;
    MachineState state = {element, xml_value(element, "name"), xml_value(element, "doc")};
    for (const XmlElement *on = element->children; on; on = on->next) {
        MachineTransition transition = {on, describe(reader->arena, on), machine->transition_count++,
                                        machine->states.count};
        if (!has_one_trigger(reader, on))
            continue;
        if (xml_attribute(on, "input"))
            PUSH(reader->arena, state.on_input, transition);
        else
            PUSH(reader->arena, state.timed, transition);
    }
    if (declare_part(reader, &reader->states, element, machine->states.count))
        PUSH(reader->arena, machine->states, state);
}

static void read_state(MachineReader *reader, MachineState *state)
{
    state->action = read_action(reader, (MachineSite){state->element, state->name});
    warn_of_idle_fields(reader, &state->action);
    read_transitions(reader, state, state->on_input.items, state->on_input.count);
    read_transitions(reader, state, state->timed.items, state->timed.count);
    check_defaults(reader, state);
}

static size_t read_start(const MachineReader *reader, const XmlElement *element)
{
    const StateMachine *machine = reader->machine;
    if (!xml_child(element, "state"))
        report_error(reader->diagnostics, CODE_BAD_XML, element->place, "a machine needs at least one <state>");
    else if (xml_attribute(element, "start"))
        return find_named(reader, &reader->states, "state", xml_attribute(element, "start"));
    else if (machine->states.count <= 1)
        return machine->states.count ? 0 : MACHINE_NONE;
    else
        report_error(reader->diagnostics, CODE_MISSING_ATTRIBUTE, element->place,
                     "<machine> needs the attribute 'start', as in start=\"%s\"", machine->states.items[0].name);
    return MACHINE_NONE;
}

static void warn_of_unreachable(const MachineReader *reader)
{
    SCRATCH_ARENA(scratch);
    const StateMachine *machine = reader->machine;
    bool *is_reached = ARENA_NEW(&scratch, bool, machine->states.count);
    VECTOR(size_t) waiting = {0};
    PUSH(&scratch, waiting, machine->start);
    while (waiting.count) {
        size_t index = waiting.items[--waiting.count];
        if (index == MACHINE_NONE || is_reached[index])
            continue;
        is_reached[index] = true;
        const MachineState *state = &machine->states.items[index];
        for (size_t i = 0; i < state->on_input.count; i++)
            PUSH(&scratch, waiting, state->on_input.items[i].to);
        for (size_t i = 0; i < state->timed.count; i++)
            PUSH(&scratch, waiting, state->timed.items[i].to);
    }
    for (size_t i = 0; i < machine->states.count; i++)
        if (!is_reached[i])
            report_warning(reader->diagnostics, CODE_UNREACHABLE_STATE, machine->states.items[i].element->place,
                           "the state '%s' is unreachable: no 'goto' leads there from '%s'",
                           machine->states.items[i].name, machine->states.items[machine->start].name);
}

const StateMachine *machine_read(Arena *arena, const XmlElement *element, MachineInterface interface,
                                 Diagnostics *diagnostics)
{
    StateMachine *machine = ARENA_NEW(arena, StateMachine, 1);
    MachineReader reader = {arena, diagnostics, interface, machine};
    machine->start = MACHINE_NONE;
    if (!survey(&reader, element))
        return machine;
    number_ports(&reader, element);
    for (const XmlElement *child = element->children; child; child = child->next) {
        if (same(child->name, "var"))
            read_variable(&reader, child);
        else if (same(child->name, "state"))
            declare_state(&reader, child);
    }
    for (size_t i = 0; i < machine->states.count; i++)
        read_state(&reader, &machine->states.items[i]);
    machine->start = read_start(&reader, element);
    if (diagnostics->errors)
        return machine;
    warn_of_unreachable(&reader);
    machine->descriptor = machine_descriptor(arena, machine, xml_value(element, "name"));
    return machine;
}
