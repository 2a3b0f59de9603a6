#include "model/fields.h"

#include "model/symbols.h"

#include <orrery/job.h>

static void declare_field(Loader *loader, Fields *fields, const XmlElement *element)
{
    const char *name = xml_value(element, "name");
    const char *unit_name = xml_value(element, "unit");
    Diagnostics *diagnostics = loader->diagnostics;
    Quantity unit = {0};
    Value value;
    if (!is_identifier(name))
        report_error(diagnostics, CODE_BAD_NAME, element->place,
                     "a field's name is letters, digits and underscores, not '%s'", name);
    else if (find_job_field(&loader->scratch, fields, name, &(Suggestion){name}, &value))
        report_error(diagnostics, CODE_DUPLICATE_NAME, element->place,
                     "a job has the field '%s' already; choose another name", name);
    else if (!unit_parse(unit_name, &unit) || unit.value != 1)
        report_error(diagnostics, CODE_UNKNOWN_UNIT, element->place,
                     "a field's unit is s, B, bit/s or 1/s, or is left out, not '%s'", unit_name);
    else if (fields->count == ORR_JOB_WORDS)
        report_error(diagnostics, CODE_OVER_LIMIT, element->place, "a job has room for %d fields besides 'value'",
                     ORR_JOB_WORDS);
    intern_symbol(loader, "field", name);
    PUSH(loader->arena, *fields, (Field){name, unit.dimension});
}

void read_fields(Loader *loader, const XmlElement *universe)
{
    Fields *fields = ARENA_NEW(loader->arena, Fields, 1);
    for (const XmlElement *element = universe->children; element; element = element->next)
        if (same(element->name, "field"))
            declare_field(loader, fields, element);
    loader->fields = fields;
}

static bool make_formula(Loader *loader, const char *name, const Dimension *wanted, Value *value, Place place)
{
    Arena *scratch = &loader->scratch;
    if (!value_as_formula(loader->arena, value))
        return report_error(loader->diagnostics, CODE_WRONG_TYPE, place,
                            "'%s' must be a number, a condition or a distribution, not %s", name,
                            value_description(scratch, value));
    return !wanted || value_convert(loader->arena, value, *wanted) ||
           report_error(loader->diagnostics, CODE_WRONG_UNIT, place, "'%s' must be %s, but %.100s is %s", name,
                        dimension_name(scratch, *wanted), value->source, dimension_name(scratch, value->dimension));
}

bool conform_formula(Loader *loader, const OrrParam *param, Value *value, Place place)
{
    Quantity unit;
    unit_parse(param->unit, &unit);
    return make_formula(loader, param->name, param->unit ? &unit.dimension : NULL, value, place);
}

static bool make_assignment(Loader *loader, const char *name, Value *value, Place place)
{
    if (value->kind == VALUE_FORMULA && value->formula->kind == FORMULA_ASSIGN)
        return true;
    Suggestion suggestion = {name};
    Value target;
    if (!find_job_field(loader->arena, loader->fields, name, &suggestion, &target))
        return report_error(loader->diagnostics, CODE_UNKNOWN_NAME, place, "%s",
                            unknown_field_text(&loader->scratch, &suggestion));
    if (target.formula->kind == FORMULA_AGE)
        return report_error(loader->diagnostics, CODE_WRONG_TYPE, place,
                            "'age' cannot be set; set 'created', as in [created: now]");
    if (target.formula->kind == FORMULA_CLASS)
        return report_error(loader->diagnostics, CODE_WRONG_TYPE, place,
                            "a class is set by an attribute of its own: job_class=\"gold\"");
    if (!make_formula(loader, name, &target.dimension, value, place))
        return false;
    Formula assignment = {FORMULA_ASSIGN, .operands = {target.formula, value->formula}, .name = name};
    *value = formula_value(loader->arena, assignment, target.dimension, value->source);
    return true;
}

bool conform_assignments(Loader *loader, const OrrParam *param, Value *value, Place place)
{
    if (value->kind != VALUE_LIST || (value->count > 0 && !value->labels))
        return report_error(loader->diagnostics, CODE_WRONG_TYPE, place,
                            "'%s' must list fields and their values, as in [priority: 1, size: 2 * job.size]",
                            param->name);
    Value *items = arena_copy(loader->arena, value->items, value->count, sizeof *items);
    value->items = items;
    bool sound = true;
    for (size_t i = 0; i < value->count; i++)
        sound &= make_assignment(loader, value->labels[i], &items[i], place);
    return sound;
}
