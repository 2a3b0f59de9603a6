#include "model/machine_reader.h"

#include "base/text.h"
#include "expr/syntax.h"
#include "model/language.h"

/* ---- Names ---- */

typedef struct {
    size_t index;
    Place place;
} Declaration;

bool declare_part(MachineReader *reader, Map *names, const XmlElement *element, size_t index)
{
    const char *name = xml_value(element, "name");
    const Declaration *earlier = map_get(names, name);
    if (!is_identifier(name))
        return report_error(reader->diagnostics, CODE_BAD_NAME, element->place,
                            "'%s' cannot name a <%s>: use letters, digits and _", name, element->name);
    if (earlier)
        return report_error(reader->diagnostics, CODE_DUPLICATE_NAME, element->place,
                            "a <%s> named '%s' stands on line %u already", element->name, name, earlier->place.line);
    map_put(reader->arena, names, name,
            arena_copy(reader->arena, &(Declaration){index, element->place}, 1, sizeof(Declaration)));
    return true;
}

size_t find_part(const MachineReader *reader, const Map *names, const char *kind, const char *name, Place place)
{
    enum { MOST_SUGGESTIONS = 50 }; /* each looks at every name */
    const size_t *index = map_get(names, name);
    if (index)
        return *index;
    Suggestion suggestion = {name};
    for (size_t i = 0; reader->diagnostics->errors < MOST_SUGGESTIONS && i < names->capacity; i++)
        if (names->entries[i].key)
            suggestion_offer(&suggestion, names->entries[i].key);
    bool is_port = names == &reader->inputs || names == &reader->outputs;
    report_error(reader->diagnostics, is_port ? CODE_UNKNOWN_PORT : CODE_UNKNOWN_NAME, place,
                 "the machine has no <%s> named '%s'%s", kind, name, suggestion_text(reader->arena, &suggestion));
    return MACHINE_NONE;
}

static const OrrParam *param_named(const MachineReader *reader, const char *name)
{
    for (size_t i = 0; i < reader->interface.param_count; i++)
        if (same(reader->interface.params[i].name, name))
            return &reader->interface.params[i];
    return NULL;
}

/* ---- Formulas ---- */

static size_t add_formula(MachineReader *reader, MachineSite site, OrrParam param, const Expression *expression)
{
    param.name = arena_string(reader->arena, param.name); /* by its address: see star_setting() */
    param.stream = arena_format(reader->arena, "%s.%s", site.stream, param.name);
    PUSH(reader->arena, reader->machine->formulas,
         (MachineFormula){param, expression, expression->place, same(site.element->name, "var"), site.has_no_job});
    return reader->machine->formulas.count - 1;
}

static const Expression *parse_attribute(const MachineReader *reader, const XmlElement *element, const char *name)
{
    const XmlAttribute *attribute = xml_attribute(element, name);
    return attribute ? expression_parse(reader->arena, attribute->value, attribute->place, reader->diagnostics) : NULL;
}

size_t read_formula(MachineReader *reader, MachineSite site, OrrParam param)
{
    const Expression *expression = parse_attribute(reader, site.element, param.name);
    return expression ? add_formula(reader, site, param, expression) : MACHINE_NONE;
}

/* ---- Variables ---- */

/* A parameter stands for one of its unit. */
static Lookup look_up_unit(const Scope *scope, const char *name, Value *value)
{
    const OrrParam *param = param_named(scope->context, name);
    Quantity unit;
    if (!param || !unit_parse(param->unit, &unit))
        return LOOKUP_UNKNOWN;
    *value = value_number(1, unit.dimension);
    return LOOKUP_FOUND;
}

/* Without `unit`, it is that of a first value such as "3s". */
static Dimension read_dimension(MachineReader *reader, const XmlElement *element, const Expression *initial)
{
    const XmlAttribute *written = xml_attribute(element, "unit");
    Quantity unit = {0};
    Value value;
    if (written && (!unit_parse(written->value, &unit) || unit.value != 1))
        report_error(reader->diagnostics, CODE_UNKNOWN_UNIT, written->place,
                     "a variable's unit is s, B, bit/s or 1/s, or is left out, not '%s'", written->value);
    if (!written && initial &&
        expression_evaluate(initial, &(Scope){.arena = reader->arena, .context = reader, .name = look_up_unit}, &value))
        return value.dimension;
    return unit.dimension;
}

static bool is_name_free(const MachineReader *reader, const XmlElement *element)
{
    const char *name = xml_value(element, "name");
    if (is_keyword(name) || same(name, "job"))
        return report_error(reader->diagnostics, CODE_BAD_NAME, element->place,
                            "'%s' cannot name a variable: the language keeps that word", name);
    if (same(name, "ignored") || (same(name, "held") && reader->machine->holds_jobs))
        return report_error(reader->diagnostics, CODE_DUPLICATE_NAME, element->place,
                            "the machine has a metric named '%s' already; give the variable another name", name);
    return !param_named(reader, name) || report_error(reader->diagnostics, CODE_DUPLICATE_NAME, element->place,
                                                      "'%s' names both a parameter and a variable", name);
}

void read_variable(MachineReader *reader, const XmlElement *element)
{
    StateMachine *machine = reader->machine;
    if (!is_name_free(reader, element) || !declare_part(reader, &reader->variables, element, machine->variables.count))
        return;
    const Expression *initial = parse_attribute(reader, element, "value");
    MachineVariable variable = {element, xml_value(element, "name"), .doc = xml_value(element, "doc"),
                                .dimension = read_dimension(reader, element, initial), .initial = MACHINE_NONE};
    const char *unit = dimension_unit(reader->arena, variable.dimension);
    if (!unit_parse(unit, &(Quantity){0}))
        report_error(reader->diagnostics, CODE_UNKNOWN_UNIT, element->place,
                     "a variable's unit is s, B, bit/s or 1/s, or is left out, not '%s'", unit);
    variable.is_detail = read_flag(element, "detail", false, reader->diagnostics);
    variable.unit = *unit ? unit : NULL;
    if (initial)
        variable.initial = add_formula(reader, (MachineSite){element, "<var>", true},
                                       (OrrParam){variable.name, {.type = ORR_TYPE_RANDOM}, unit}, initial);
    PUSH(reader->arena, machine->variables, variable);
}

/* ---- Actions ---- */

static JobUse read_job_use(const MachineReader *reader, const XmlElement *element)
{
    const XmlAttribute *job = xml_attribute(element, "job");
    int index = job ? word_index(job_use_names, job->value) : JOB_PASS;
    if (index < 0)
        report_error(reader->diagnostics, CODE_OUT_OF_RANGE, job->place, "'job' cannot be '%s'; it is one of: %s",
                     job->value, job_use_names);
    else if (index != JOB_PASS && !reader->machine->holds_jobs)
        report_error(reader->diagnostics, CODE_PARAMETER_CONFLICT, job->place,
                     "there is no job to %s, as the machine holds none; write job=\"hold\" where one comes",
                     job->value);
    return index < 0 ? JOB_PASS : (JobUse)index;
}

static int by_size(const void *a, const void *b)
{
    size_t first = *(const size_t *)a, second = *(const size_t *)b;
    return (first > second) - (first < second);
}

/* One name, or a list of them with or without its brackets. */
static void read_outputs(const MachineReader *reader, const XmlAttribute *send, MachineAction *action)
{
    static const char separators[] = "[], \t\n";
    size_t length = 0;
    for (const char *at = send->value; *(at += strspn(at, separators)); at += length) {
        length = strcspn(at, separators);
        size_t output =
            find_part(reader, &reader->outputs, "output", arena_substring(reader->arena, at, length), send->place);
        if (output != MACHINE_NONE)
            PUSH(reader->arena, action->outputs, output);
    }
    if (!length)
        report_error(reader->diagnostics, CODE_UNKNOWN_PORT, send->place,
                     "'send' must name an output, or several as in [out, log]");
    sort(action->outputs.items, action->outputs.count, sizeof(size_t), by_size);
}

static void assign_variable(MachineReader *reader, MachineSite site, const char *name, const Expression *value,
                            MachineAction *action)
{
    Value field;
    if (!map_get(&reader->variables, name) && param_named(reader, name)) {
        report_error(reader->diagnostics, CODE_WRONG_TYPE, value->place,
                     "'%s' is a parameter, which cannot change; only a <var> can be set", name);
        return;
    }
    if (!map_get(&reader->variables, name) && find_job_field(reader->arena, NULL, name, &(Suggestion){name}, &field)) {
        report_error(reader->diagnostics, CODE_UNKNOWN_NAME, value->place,
                     "the machine has no <var> named '%s'; for the job's field write job.%s", name, name);
        return;
    }
    size_t index = find_part(reader, &reader->variables, "var", name, value->place);
    if (index == MACHINE_NONE)
        return;
    const char *unit = reader->machine->variables.items[index].unit;
    OrrParam param = {name, {.type = ORR_TYPE_FORMULA}, unit ? unit : ""};
    PUSH(reader->arena, action->assignments, (MachineAssignment){index, add_formula(reader, site, param, value)});
}

/* The items that set the job's fields are left as a list of their own. */
static void read_assignments(MachineReader *reader, MachineSite site, const Expression *list, MachineAction *action)
{
    static const char prefix[] = "job.";
    if (list->kind != SYNTAX_LIST || (list->count && !list->labels)) {
        report_error(reader->diagnostics, CODE_WRONG_TYPE, list->place,
                     "'set' must list variables and their values, as in [count: count + 1, job.value: count]");
        return;
    }
    VECTOR(const Expression *) values = {0};
    Strings names = {0};
    for (size_t i = 0; i < list->count; i++) {
        if (same(list->labels[i], "job.job_class")) {
            report_error(reader->diagnostics, CODE_WRONG_TYPE, list->place,
                         "a machine cannot set a job's class; put an Assign behind its output");
        } else if (starts_with(list->labels[i], prefix)) {
            PUSH(reader->arena, names, list->labels[i] + strlen(prefix));
            PUSH(reader->arena, values, list->operands[i]);
        } else {
            assign_variable(reader, site, list->labels[i], list->operands[i], action);
        }
    }
    if (!names.count)
        return;
    Expression *fields = arena_copy(reader->arena, list, 1, sizeof *list);
    fields->count = (uint32_t)names.count;
    fields->labels = names.items;
    fields->operands = values.items;
    action->fields = add_formula(reader, site, (OrrParam){"set", {.type = ORR_TYPE_ASSIGNMENTS}}, fields);
}

MachineAction read_action(MachineReader *reader, MachineSite site)
{
    MachineAction action = {site.element->place, read_job_use(reader, site.element), .fields = MACHINE_NONE};
    const XmlAttribute *send = xml_attribute(site.element, "send");
    const Expression *set = parse_attribute(reader, site.element, "set");
    if (send)
        read_outputs(reader, send, &action);
    if (set)
        read_assignments(reader, site, set, &action);
    action.is_idle = action.job == JOB_PASS && !send && !set;
    action.is_elaborate = action.job != JOB_PASS || action.fields != MACHINE_NONE || action.assignments.count > 1;
    return action;
}
