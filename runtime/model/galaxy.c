#include "model/galaxy.h"

#include "base/format_version.h"
#include "base/limits.h"
#include "expr/expression.h"
#include "graph/range.h"
#include "model/machine.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Galaxy *galaxy;
} GalaxyReader;

/* ---- One parameter ---- */

/* In the order of param_type_names. */
static const OrrType param_types[] = {ORR_TYPE_NUMBER,  ORR_TYPE_INTEGER, ORR_TYPE_BOOLEAN,
                                      ORR_TYPE_TEXT,    ORR_TYPE_MODULE,  ORR_TYPE_SYMBOL,
                                      ORR_TYPE_MODULES, ORR_TYPE_SYMBOLS, ORR_TYPE_RESOURCES};

const char *param_type_word(Arena *arena, OrrType type)
{
    const char *word = param_type_names;
    for (size_t i = 0; i < COUNT_OF(param_types); word += strcspn(word, " ") + 1, i++)
        if (param_types[i] == type)
            return arena_substring(arena, word, strcspn(word, " "));
    return NULL;
}

static bool declares_param(const Galaxy *galaxy, const char *name)
{
    return map_get(&galaxy->params_by_name, name) != NULL;
}

/* A default that depends on another parameter says nothing, even if that one is named like a unit. */
static Lookup hide_parameters(const Scope *scope, const char *name, Value *value)
{
    (void)value;
    return declares_param(scope->context, name) ? LOOKUP_FAILED : LOOKUP_UNKNOWN;
}

typedef struct {
    const Galaxy *galaxy;
    bool is_dependent;
} DefaultCheck;

static Lookup note_parameters(const Scope *scope, const char *name, Value *value)
{
    (void)value;
    DefaultCheck *check = scope->context;
    check->is_dependent |= declares_param(check->galaxy, name);
    return check->is_dependent ? LOOKUP_FAILED : LOOKUP_UNKNOWN;
}

bool has_dependent_default(Arena *arena, const Galaxy *galaxy, const OrrParam *param)
{
    if (!param->value || (param->choices && word_index(param->choices, param->value) >= 0))
        return false;
    const Expression *expression =
        (param->field.type == ORR_TYPE_TEXT ? template_parse : expression_parse)(arena, param->value, (Place){0}, NULL);
    DefaultCheck check = {galaxy, strstr(param->value, "cfg.") != NULL};
    if (expression)
        expression_evaluate(expression, &(Scope){.arena = arena, .context = &check, .name = note_parameters},
                            &(Value){0});
    return check.is_dependent;
}

/* A parameter with no type or unit takes them from a default such as "fifo" or "3s". */
static void infer_from_default(Arena *arena, const Galaxy *galaxy, OrrParam *param, Place place)
{
    Quantity unit;
    if (is_identifier(param->value) && !declares_param(galaxy, param->value) && !is_keyword(param->value)) {
        if (!unit_parse(param->value, &unit) || same(param->value, "ps")) /* processor sharing, not a picosecond */
            param->field.type = ORR_TYPE_MODULE;
        return;
    }
    const Expression *expression =
        find_file_function(param->value) ? NULL : expression_parse(arena, param->value, place, NULL);
    Scope scope = {.arena = arena, .context = (void *)galaxy, .name = hide_parameters};
    Value value;
    if (!expression || !expression_evaluate(expression, &scope, &value))
        return;
    while (value.kind == VALUE_LIST && value.count)
        value = value.items[0];
    const char *name = dimension_unit(arena, value.dimension);
    if ((value.kind == VALUE_NUMBER || value.kind == VALUE_DISTRIBUTION) && *name && unit_parse(name, &unit))
        param->unit = name;
}

static OrrParam read_param(const GalaxyReader *reader, const XmlElement *element)
{
    OrrParam param = {xml_value(element, "name"),
                      .unit = xml_value(element, "unit"),
                      .value = xml_value(element, "value"),
                      .range = xml_value(element, "range"),
                      .doc = xml_value(element, "doc"),
                      .choices = xml_value(element, "choices"),
                      .family = xml_value(element, "family"),
                      .group = xml_value(element, "group"),
                      .unless = xml_value(element, "unless")};
    const char *type = xml_value(element, "type");
    Quantity unit;
    Range range;
    param.optional = param.value && same(param.value, "none");
    if (param.choices)
        param.field.type = ORR_TYPE_CHOICE;
    else if (type && word_index(param_type_names, type) >= 0)
        param.field.type = param_types[word_index(param_type_names, type)];
    else if (type)
        report_error(reader->diagnostics, CODE_OUT_OF_RANGE, xml_attribute(element, "type")->place,
                     "unknown type '%s'; it is one of: %s", type, param_type_names);
    else if (!param.unit && param.value)
        infer_from_default(reader->arena, reader->galaxy, &param, element->place);
    if (!unit_parse(param.unit, &unit))
        report_error(reader->diagnostics, CODE_UNKNOWN_UNIT, xml_attribute(element, "unit")->place,
                     "unknown unit '%s'; try s, B, bit/s or 1/s", param.unit);
    if (!range_parse(param.range, &range))
        report_error(reader->diagnostics, CODE_BAD_SYNTAX, xml_attribute(element, "range")->place,
                     "a range is an interval of plain numbers, such as (0, inf]");
    return param;
}

/* ---- All the parameters ---- */

static void declare(const GalaxyReader *reader, OrrParam param, ParamOrigin origin)
{
    Galaxy *galaxy = reader->galaxy;
    const char *name = param.name;
    bool is_kept = defines_class(galaxy->element) && word_index(star_attribute_names, name) >= 0;
    if (!is_identifier(name) || is_keyword(name) || is_kept) {
        report_error(reader->diagnostics, CODE_BAD_NAME, origin.element->place, "'%s' cannot name a parameter: %s",
                     name, is_identifier(name) ? "the language keeps that word" : "use letters, digits and _");
    } else if (declares_param(galaxy, name)) {
        report_error(reader->diagnostics, CODE_DUPLICATE_NAME, origin.element->place,
                     "the parameter '%s' is declared twice", name);
    } else if (galaxy->params.count == LIMIT_PARAMETERS) {
        report_error(reader->diagnostics, CODE_OVER_LIMIT, galaxy->element->place,
                     "there are more parameters than the limit of %d", LIMIT_PARAMETERS);
    } else {
        PUSH(reader->arena, galaxy->params, param);
        PUSH(reader->arena, galaxy->origins, origin);
    }
    map_put(reader->arena, &galaxy->params_by_name, name, (void *)origin.element);
}

bool is_in_group(const OrrParam *param, const char *group)
{
    return param->group && same(param->group, group);
}

/* The group's members are the galaxy's parameters from `first` on. */
static void change_default(const GalaxyReader *reader, size_t first, const XmlElement *element, Map *changed)
{
    Galaxy *galaxy = reader->galaxy;
    const XmlAttribute *name = xml_attribute(element, "name");
    if (map_get(changed, name->value))
        report_error(reader->diagnostics, CODE_DUPLICATE_NAME, name->place, "'%s' is given two defaults", name->value);
    map_put(reader->arena, changed, name->value, galaxy);
    Suggestion suggestion = {name->value};
    for (size_t i = first; i < galaxy->params.count; i++) {
        OrrParam *param = &galaxy->params.items[i];
        if (same(param->name, name->value)) {
            galaxy->origins.items[i].value = xml_attribute(element, "value");
            param->value = xml_value(element, "value");
            param->optional = same(param->value, "none");
            return;
        }
        suggestion_offer(&suggestion, param->name);
    }
    report_error(reader->diagnostics, CODE_UNKNOWN_PARAMETER, name->place, "the group has no parameter '%s'%s",
                 name->value, suggestion_text(reader->arena, &suggestion));
}

/* Whether the galaxy has a parameter of that name that was not added to a group: its own, or another group's. */
static bool is_name_taken(const Galaxy *galaxy, const GroupOwner *owner, const char *name)
{
    for (const XmlElement *element = galaxy->element->children; element; element = element->next) {
        if (same(element->name, "param") && same(xml_value(element, "name"), name))
            return true;
        if (!same(element->name, "params"))
            continue;
        for (const OrrParam *param = owner->params; param && param < owner->params + owner->count; param++)
            if (same(param->name, name) && !param->joined_later && is_in_group(param, xml_value(element, "group")))
                return true;
        owner++;
    }
    return false;
}

static void declare_group(const GalaxyReader *reader, const XmlElement *element, const GroupOwner *owner,
                          const GroupOwner *all_owners)
{
    const XmlAttribute *group = xml_attribute(element, "group");
    Suggestion suggestion = {group->value};
    size_t first = reader->galaxy->params.count, members = 0;
    for (size_t i = 0; i < owner->count; i++) {
        const OrrParam *param = &owner->params[i];
        if (param->group)
            suggestion_offer(&suggestion, param->group);
        if (!is_in_group(param, group->value) ||
            (param->joined_later && is_name_taken(reader->galaxy, all_owners, param->name)))
            continue;
        XmlAttribute *value = owner->origins ? owner->origins[i].value : NULL;
        if (!value && param->value)
            value = arena_copy(reader->arena, &(XmlAttribute){"value", param->value, element->place}, 1, sizeof *value);
        declare(reader, *param, (ParamOrigin){element, value});
        members++;
    }
    if (owner->is_found && !members)
        report_error(reader->diagnostics, CODE_UNKNOWN_PARAMETER, group->place, "%s has no group of parameters '%s'%s",
                     xml_value(element, "from"), group->value, suggestion_text(reader->arena, &suggestion));
    Map changed = {0};
    for (const XmlElement *child = element->children; members && child; child = child->next)
        change_default(reader, first, child, &changed);
    reader->galaxy->is_faulty |= !owner->is_found;
}

/* All names come first, since a default may use any of them. */
static void read_params(const GalaxyReader *reader, const GroupOwner *owners)
{
    Galaxy *galaxy = reader->galaxy;
    const GroupOwner *owner = owners;
    for (const XmlElement *element = galaxy->element->children; element; element = element->next) {
        if (same(element->name, "param"))
            declare(reader, (OrrParam){xml_value(element, "name")},
                    (ParamOrigin){element, xml_attribute(element, "value")});
        else if (owners && same(element->name, "params"))
            declare_group(reader, element, owner++, owners);
    }
    for (size_t i = 0; i < galaxy->params.count; i++)
        if (same(galaxy->origins.items[i].element->name, "param"))
            galaxy->params.items[i] = read_param(reader, galaxy->origins.items[i].element);
}

/* ---- The whole ---- */

static void read_ports(const GalaxyReader *reader, const char *kind, Map *names)
{
    Galaxy *galaxy = reader->galaxy;
    for (const XmlElement *element = galaxy->element->children; element; element = element->next) {
        if (!same(element->name, kind))
            continue;
        Port port = {xml_value(element, "name"), same(kind, "input"),
                     read_flag(element, "bus", false, reader->diagnostics)};
        port.optional = read_flag(element, "optional", word_index("dropped idle", port.name) >= 0, reader->diagnostics);
        port.width = !port.is_bus;
        if (!is_identifier(port.name) || map_get(names, port.name))
            report_error(reader->diagnostics, is_identifier(port.name) ? CODE_DUPLICATE_NAME : CODE_BAD_NAME,
                         element->place, "'%s' cannot name a port: each needs its own name, of letters, digits and _",
                         port.name);
        else
            PUSH(reader->arena, galaxy->ports, port);
        map_put(reader->arena, names, port.name, galaxy);
    }
}

static void read_machine(const GalaxyReader *reader)
{
    Galaxy *galaxy = reader->galaxy;
    if (!same(galaxy->element->name, "machine") || galaxy->groups != GROUPS_FOUND)
        return;
    MachineInterface interface = {galaxy->params.items, galaxy->params.count, galaxy->ports.items, galaxy->ports.count};
    galaxy->machine = machine_read(reader->arena, galaxy->element, interface, reader->diagnostics);
    galaxy->symbol = galaxy->symbol ? galaxy->symbol : "machine";
}

static bool check_version(const XmlElement *element, Diagnostics *diagnostics)
{
    const char *version = xml_value(element, "format_version");
    char *end = NULL;
    double number = version ? strtod(version, &end) : MODEL_VERSION;
    return check_format_version(end && *end ? NAN : number, MODEL_VERSION, element->place, diagnostics);
}

Galaxy *galaxy_read(Arena *arena, XmlElement *element, Diagnostics *diagnostics)
{
    Galaxy *galaxy = ARENA_NEW(arena, Galaxy, 1);
    *galaxy = (Galaxy){xml_value(element, "name"), xml_value(element, "doc"), xml_value(element, "symbol"), element};
    if (!check_version(element, diagnostics)) {
        element->children = NULL; /* they would draw errors that say less */
        galaxy->is_faulty = galaxy->has_other_version = true;
        return galaxy;
    }
    SCRATCH_DIAGNOSTICS(own); /* `diagnostics` may be NULL */
    const GalaxyReader reader = {arena, &own, galaxy};
    check_form(element, &own);
    if (xml_child(element, "params"))
        galaxy->groups = GROUPS_WANTED;
    else
        read_params(&reader, NULL);
    Map port_names = {0};
    read_ports(&reader, "input", &port_names);
    read_ports(&reader, "output", &port_names);
    read_machine(&reader);
    galaxy->is_faulty = own.errors > 0;
    diagnostics_merge(diagnostics, &own);
    return galaxy;
}

bool galaxy_has_text(const Galaxy *galaxy)
{
    return galaxy->element && !galaxy->has_other_version;
}

void galaxy_read_groups(Arena *arena, Galaxy *galaxy, const GroupOwner *owners, Diagnostics *diagnostics)
{
    SCRATCH_DIAGNOSTICS(own);
    const GalaxyReader reader = {arena, &own, galaxy};
    read_params(&reader, owners);
    galaxy->groups = GROUPS_FOUND;
    read_machine(&reader);
    galaxy->is_faulty |= own.errors > 0;
    diagnostics_merge(diagnostics, &own);
}
