#include "model/fields.h"

#include "base/limits.h"
#include "model/symbols.h"

/* ---- Declaring ---- */

typedef struct OwnedFields {
    FieldSet *set;
    const char
        *kin; /* the same for all the blocks that one <star> makes of one class, and for their namesakes inside */
} OwnedFields;

static bool read_field(Loader *loader, const Fields *own, const XmlElement *element, Field *field)
{
    const char *name = xml_value(element, "name"), *unit_name = xml_value(element, "unit");
    Diagnostics *diagnostics = loader->diagnostics;
    Quantity unit = {0};
    bool has_unit = unit_parse(unit_name, &unit) && unit.value == 1;
    *field = (Field){name, unit.dimension};
    if (!is_identifier(name))
        return report_error(diagnostics, CODE_BAD_NAME, element->place,
                            "a field's name is letters, digits and underscores, not '%s'", name);
    if (find_job_field(&loader->scratch, own, name, &(Suggestion){name}, &(Value){0}))
        return report_error(diagnostics, CODE_DUPLICATE_NAME, element->place,
                            "a job has the field '%s' already; choose another name", name);
    return has_unit || report_error(diagnostics, CODE_UNKNOWN_UNIT, element->place,
                                    "a field's unit is s, B, bit/s or 1/s, or is left out, not '%s'", unit_name);
}

static void share_field(Loader *loader, const XmlElement *element, Field field)
{
    const XmlElement *first = map_get(&loader->shared_fields, field.name);
    Quantity unit = {0};
    if (!first)
        map_put(&loader->scratch, &loader->shared_fields, field.name, (void *)element);
    else if (unit_parse(xml_value(first, "unit"), &unit) && !dimension_equal(unit.dimension, field.dimension))
        report_error(loader->diagnostics, CODE_WRONG_UNIT, element->place,
                     "the shared field '%s' is %s here, but %s at %s:%u", field.name,
                     dimension_name(&loader->scratch, field.dimension),
                     dimension_name(&loader->scratch, unit.dimension), first->place.file, first->place.line);
    intern_symbol(loader, "field", field.name);
}

static FieldSet *add_set(Loader *loader, const Instance *instance, const Galaxy *galaxy)
{
    Text kin = {&loader->scratch};
    text_format(&kin, "%p", (const void *)galaxy);
    for (const Block *block = &instance->block; block; block = block->parent)
        text_format(&kin, "%p", (const void *)((const Instance *)block)->element);
    OwnedFields *owned = ARENA_NEW(&loader->scratch, OwnedFields, 1);
    *owned = (OwnedFields){ARENA_NEW(loader->arena, FieldSet, 1), text_string(&kin)};
    owned->set->owner = &instance->block;
    PUSH(&loader->scratch, loader->field_sets, owned);
    return owned->set;
}

static void report_too_many(Loader *loader, Place place, size_t count)
{
    report_error(loader->diagnostics, CODE_OVER_LIMIT, place,
                 "with its galaxies' own, the model has at least %zu fields, and a job has room for %d", count,
                 LIMIT_JOB_FIELDS);
}

static Fields declare_fields(Loader *loader, const Instance *instance, const Galaxy *galaxy)
{
    Graph *graph = &loader->model->graph;
    Fields own = {0};
    FieldSet *set = NULL;
    for (const XmlElement *element = galaxy->element->children; element; element = element->next) {
        if (!same(element->name, "field"))
            continue;
        if (own.count == LIMIT_JOB_FIELDS) {
            report_too_many(loader, element->place, own.count + 1);
            break;
        }
        Field field;
        bool is_sound = read_field(loader, &own, element, &field);
        bool is_shared = read_flag(element, "shared", false, loader->diagnostics) || !instance->block.parent;
        if (is_sound && is_shared) {
            share_field(loader, element, field);
        } else if (is_sound) {
            set = set ? set : add_set(loader, instance, galaxy);
            PUSH(loader->arena, graph->local_fields, (LocalField){field.name, set, set->count++});
            field.number = graph->local_fields.count;
        }
        PUSH(loader->arena, own, field);
        loader->steps += own.count;
    }
    return own;
}

void read_fields(Loader *loader, Instance *instance, const Galaxy *galaxy)
{
    const Instance *parent = (const Instance *)instance->block.parent;
    const Fields *outer = instance->fields = parent ? parent->fields : NULL;
    if (!galaxy || !xml_child(galaxy->element, "field"))
        return;
    Fields fields = declare_fields(loader, instance, galaxy);
    for (size_t i = 0; outer && i < outer->count; i++)
        PUSH(loader->arena, fields, outer->items[i]);
    instance->fields = arena_copy(loader->arena, &fields, 1, sizeof fields);
}

/* ---- Placing ---- */

static int by_owner(const void *a, const void *b)
{
    const OwnedFields *first = *(const OwnedFields *const *)a, *second = *(const OwnedFields *const *)b;
    return natural_compare(first->set->owner->path, second->set->owner->path);
}

typedef struct {
    size_t count, placed, first_word;
} Kindred;

static void place_set(Graph *graph, FieldSet *set, Kindred *kindred)
{
    bool takes_turns = kindred->count > LIMIT_ARRAY_WITH_OWN_FIELDS;
    if (!takes_turns || !kindred->placed) {
        kindred->first_word = graph->field_words;
        graph->field_words += set->count + takes_turns;
    }
    kindred->placed++;
    set->first = kindred->first_word;
    set->turn = takes_turns ? kindred->placed : 0;
}

/* The whole model's come first, so that a galaxy never moves them from where a plug-in looks. */
void place_fields(Loader *loader)
{
    Graph *graph = &loader->model->graph;
    OwnedFields **sets = loader->field_sets.items;
    sort((void *)sets, loader->field_sets.count, sizeof *sets, by_owner);
    Map kindreds = {0};
    for (size_t i = 0; i < loader->field_sets.count; i++) {
        if (!map_get(&kindreds, sets[i]->kin))
            map_put(&loader->scratch, &kindreds, sets[i]->kin, ARENA_NEW(&loader->scratch, Kindred, 1));
        ((Kindred *)map_get(&kindreds, sets[i]->kin))->count++;
    }
    graph->field_words = loader->shared_fields.count;
    Place place = graph->universe->place;
    for (size_t i = 0; i < loader->field_sets.count && graph->field_words <= LIMIT_JOB_FIELDS; i++) {
        place_set(graph, sets[i]->set, map_get(&kindreds, sets[i]->kin));
        place = sets[i]->set->owner->place;
    }
    if (graph->field_words > LIMIT_JOB_FIELDS)
        report_too_many(loader, place, graph->field_words);
}

/* ---- Formulas ---- */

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

static bool was_given(const Block *galaxy, Place place)
{
    for (const Setting *setting = galaxy->settings; setting && setting < galaxy->settings + galaxy->setting_count;
         setting++)
        if (!setting->is_default && setting->place.file == place.file && setting->place.line == place.line &&
            setting->place.column == place.column)
            return true;
    return false;
}

/* A list that galaxies only hand down names the fields of whoever wrote it. */
static const Fields *fields_seen_from(const Loader *loader, Place place)
{
    const Block *galaxy = loader->enclosing;
    while (galaxy && galaxy->parent && was_given(galaxy, place))
        galaxy = galaxy->parent;
    return galaxy ? ((const Instance *)galaxy)->fields : NULL;
}

/* In a list of the family "column", each value names a column of a log, and becomes the input of that name. */
static bool make_column(Loader *loader, const char *name, Dimension dimension, Value *value, Place place)
{
    if (value->kind != VALUE_TEXT && value->kind != VALUE_WORD &&
        (value->kind != VALUE_NUMBER || !dimension_equal(value->dimension, DIMENSION_NONE)))
        return report_error(loader->diagnostics, CODE_WRONG_TYPE, place,
                            "'%s' needs a column: its heading in quotes, or its number; not %s", name,
                            value_description(&loader->scratch, value));
    const char *column = value_string(loader->arena, value);
    *value = formula_value(loader->arena, (Formula){FORMULA_INPUT, .name = column}, dimension,
                           value_quoted(loader->arena, column));
    return true;
}

static bool make_assignment(Loader *loader, const Fields *fields, const OrrParam *param, const char *name, Value *value,
                            Place place)
{
    if (value->kind == VALUE_FORMULA && value->formula->kind == FORMULA_ASSIGN)
        return true;
    Suggestion suggestion = {name};
    Value target;
    if (!find_job_field(loader->arena, fields, name, &suggestion, &target))
        return report_error(loader->diagnostics, CODE_UNKNOWN_NAME, place, "%s",
                            unknown_field_text(&loader->scratch, &suggestion));
    if (target.formula->kind == FORMULA_AGE)
        return report_error(loader->diagnostics, CODE_WRONG_TYPE, place,
                            "'age' cannot be set; set 'created', as in [created: now]");
    if (target.formula->kind == FORMULA_CLASS)
        return report_error(loader->diagnostics, CODE_WRONG_TYPE, place,
                            "a class is set by an attribute of its own: %s",
                            param->family ? "class_column=\"kind\"" : "job_class=\"gold\"");
    if (param->family ? !make_column(loader, name, target.dimension, value, place)
                      : !make_formula(loader, name, &target.dimension, value, place))
        return false;
    Formula assignment = {FORMULA_ASSIGN, .operands = {target.formula, value->formula}, .name = name};
    *value = formula_value(loader->arena, assignment, target.dimension, value->source);
    return true;
}

bool conform_assignments_to(Loader *loader, const Fields *fields, const OrrParam *param, Value *value, Place place)
{
    if (value->kind != VALUE_LIST || (value->count > 0 && !value->labels))
        return report_error(
            loader->diagnostics, CODE_WRONG_TYPE, place, "'%s' must list fields and their %s", param->name,
            param->family ? "columns, as in [talk: 'talk time']" : "values, as in [priority: 1, size: 2 * job.size]");
    Value *items = arena_copy(loader->arena, value->items, value->count, sizeof *items);
    value->items = items;
    bool sound = true;
    for (size_t i = 0; i < value->count; i++)
        sound &= make_assignment(loader, fields, param, value->labels[i], &items[i], place);
    return sound;
}

bool conform_assignments(Loader *loader, const OrrParam *param, Value *value, Place place)
{
    return conform_assignments_to(loader, fields_seen_from(loader, place), param, value, place);
}
