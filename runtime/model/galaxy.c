/* Reads a galaxy's interface, and checks the form of all its elements, whether or not an instance will reach them. */
#include "model/galaxy.h"

#include "base/format_version.h"
#include "base/limits.h"
#include "graph/range.h"

#include <math.h>
#include <stdlib.h>

const ElementForm element_forms[] = {
    {"star", "A block: an instance of a star or of a galaxy", "name class", NULL, true, true, true},
    {"connect", "A wire from an output to an input", "from to", "doc", true, true, true},
    {"metric", "Exports an inner metric, or derives one", "name", "from value unit doc detail", true, true, true},
    {"for", "Repeats its elements, from one number up to and including another", "var from to", "doc", true, true, true,
     true},
    {"if", "Keeps its elements only if the test holds", "test", "doc", true, true, true, true},
    {"param", "Declares a parameter", "name", "value unit range doc type choices family", true, true},
    {"input", "An input port", "name", "bus doc", true},
    {"output", "An output port", "name", "bus optional doc", true},
    {"alternative", "A block that stands in for this galaxy under a method", "method class", "test doc", true},
    {"field", "Declares a number that jobs carry", "name", "unit doc", false, true},
    {"config", "Loads a matrix-store file", "src", "doc", false, true},
    {"galaxy", "Blocks wired together, for use as one block", "name", "doc symbol role format_version", true, true,
     false, true},
    {"plugin", "Loads a plug-in, given --allow-plugins", "src", "doc", false, true},
    {"universe", "A model that can be run", "", "name stop warmup seed resolution slot doc format_version",
     .has_children = true},
    {0},
};

const char star_attribute_names[] = "name class count doc method";
const char param_type_names[] = "number integer boolean text word symbol words symbols";

static Place place_of(const XmlElement *element, const char *attribute)
{
    return (Place){element->place.file, xml_attribute(element, attribute)->line};
}

static bool check_attributes(const XmlElement *element, const char *required, const char *allowed,
                             Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    bool sound = true;
    for (size_t i = 0; allowed && i < element->attribute_count; i++) {
        const char *name = element->attributes[i].name;
        if (word_index(required, name) >= 0 || word_index(allowed, name) >= 0 || starts_with(name, "xmlns") ||
            starts_with(name, "xsi:"))
            continue;
        Suggestion suggestion = {name};
        const char *known = arena_format(&scratch, "%s%s%s", required, *required ? " " : "", allowed);
        suggestion_offer_words(&suggestion, &scratch, known);
        sound = report_error(diagnostics, CODE_UNKNOWN_ATTRIBUTE, place_of(element, name),
                             "<%s> has no attribute '%s'%s", element->name, name,
                             suggestion.best ? suggestion_text(&scratch, &suggestion)
                                             : arena_format(&scratch, "; it takes: %s", known));
    }
    for (const char *word = required; *word; word += strspn(word, " ")) {
        const char *name = arena_substring(&scratch, word, strcspn(word, " "));
        if (!xml_attribute(element, name))
            sound = report_error(diagnostics, CODE_MISSING_ATTRIBUTE, element->place, "<%s> needs the attribute '%s'",
                                 element->name, name);
        word += strlen(name);
    }
    return sound;
}

static const ElementForm *form_of(const Library *library, const XmlElement *element)
{
    Suggestion suggestion = {element->name};
    for (const ElementForm *form = element_forms; form->name; form++) {
        if (same(form->name, element->name))
            return form;
        suggestion_offer(&suggestion, form->name);
    }
    report_error(library->diagnostics, CODE_UNKNOWN_ELEMENT, element->place, "unknown element <%s>%s", element->name,
                 suggestion_text(library->arena, &suggestion));
    return NULL;
}

bool may_stand_in(const ElementForm *form, const char *parent)
{
    return same(parent, "universe") ? form->in_universe : same(parent, "galaxy") ? form->in_galaxy : form->in_loop;
}

static bool is_well_formed(const Library *library, const XmlElement *element, const XmlElement *parent)
{
    const ElementForm *form = form_of(library, element);
    if (!form)
        return false;
    if (!may_stand_in(form, parent->name))
        return report_error(library->diagnostics, CODE_BAD_XML, element->place, "<%s> cannot stand inside <%s>",
                            element->name, parent->name);
    if (!form->has_children && (element->children || *element->text))
        return report_error(library->diagnostics, CODE_BAD_XML, element->place,
                            "<%s> holds nothing; write its values as attributes", element->name);
    if (same(element->name, "metric") && !xml_attribute(element, "from") == !xml_attribute(element, "value"))
        return report_error(library->diagnostics, CODE_BAD_XML, element->place,
                            "<metric> needs either 'from' or 'value'");
    /* A galaxy's other attributes are checked when it is defined. */
    return check_attributes(element, form->required, same(form->name, "galaxy") ? NULL : form->allowed,
                            library->diagnostics);
}

/* Takes faulty elements out of the tree, so that the rest can still be checked. */
static void prune(const Library *library, XmlElement *parent)
{
    if (*parent->text)
        report_error(library->diagnostics, CODE_BAD_XML, parent->place,
                     "<%s> holds the stray text '%.40s'; a comment is <!-- so -->", parent->name, parent->text);
    for (XmlElement **link = &parent->children; *link;) {
        XmlElement *element = *link;
        if (!is_well_formed(library, element, parent)) {
            *link = element->next;
            continue;
        }
        if (same(element->name, "for") || same(element->name, "if"))
            prune(library, element);
        link = &element->next;
    }
}

bool read_flag(const XmlElement *element, const char *name, bool otherwise, Diagnostics *diagnostics)
{
    const char *value = xml_value(element, name);
    if (value && word_index("true false", value) < 0)
        report_error(diagnostics, CODE_WRONG_TYPE, place_of(element, name), "'%s' must be true or false", name);
    return value ? same(value, "true") : otherwise;
}

static bool declares_param(const Galaxy *galaxy, const char *name)
{
    return map_get(&galaxy->params_by_name, name) != NULL;
}

bool is_keyword(const char *name)
{
    return word_index("inf true false none now and or not cfg", name) >= 0;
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
static void infer_from_default(const Library *library, const Galaxy *galaxy, OrrParam *param, Place place)
{
    Quantity unit;
    if (is_identifier(param->value) && !declares_param(galaxy, param->value) && !is_keyword(param->value)) {
        if (!unit_parse(param->value, &unit) || same(param->value, "ps")) /* processor sharing, not a picosecond */
            param->field.type = ORR_TYPE_MODULE;
        return;
    }
    const Expression *expression =
        strstr(param->value, "empirical") ? NULL : expression_parse(library->arena, param->value, place, NULL);
    Scope scope = {.arena = library->arena, .context = (void *)galaxy, .name = hide_parameters};
    Value value;
    if (!expression || !expression_evaluate(expression, &scope, &value))
        return;
    while (value.kind == VALUE_LIST && value.count)
        value = value.items[0];
    const char *name = dimension_unit(library->arena, value.dimension);
    if ((value.kind == VALUE_NUMBER || value.kind == VALUE_DISTRIBUTION) && *name && unit_parse(name, &unit))
        param->unit = name;
}

static OrrParam read_param(const Library *library, const Galaxy *galaxy, const XmlElement *element)
{
    static const OrrType types[] = {ORR_TYPE_NUMBER, ORR_TYPE_INTEGER, ORR_TYPE_BOOLEAN, ORR_TYPE_TEXT,
                                    ORR_TYPE_MODULE, ORR_TYPE_SYMBOL,  ORR_TYPE_MODULES, ORR_TYPE_SYMBOLS};
    OrrParam param = {xml_value(element, "name"),
                      .unit = xml_value(element, "unit"),
                      .value = xml_value(element, "value"),
                      .range = xml_value(element, "range"),
                      .doc = xml_value(element, "doc"),
                      .choices = xml_value(element, "choices"),
                      .family = xml_value(element, "family")};
    const char *type = xml_value(element, "type");
    Quantity unit;
    Range range;
    param.optional = param.value && same(param.value, "none");
    if (param.choices)
        param.field.type = ORR_TYPE_CHOICE;
    else if (type && word_index(param_type_names, type) >= 0)
        param.field.type = types[word_index(param_type_names, type)];
    else if (type)
        report_error(library->diagnostics, CODE_OUT_OF_RANGE, place_of(element, "type"),
                     "unknown type '%s'; it is one of: %s", type, param_type_names);
    else if (!param.unit && param.value)
        infer_from_default(library, galaxy, &param, element->place);
    if (!unit_parse(param.unit, &unit))
        report_error(library->diagnostics, CODE_UNKNOWN_UNIT, place_of(element, "unit"),
                     "unknown unit '%s'; try s, B, bit/s or 1/s", param.unit);
    if (!range_parse(param.range, &range))
        report_error(library->diagnostics, CODE_BAD_SYNTAX, place_of(element, "range"),
                     "a range is an interval of plain numbers, such as (0, inf]");
    return param;
}

static void read_params(const Library *library, Galaxy *galaxy)
{
    for (XmlElement *element = galaxy->element->children; element; element = element->next) {
        if (!same(element->name, "param"))
            continue;
        const char *name = xml_value(element, "name");
        bool is_kept = same(galaxy->element->name, "galaxy") && word_index(star_attribute_names, name) >= 0;
        if (!is_identifier(name) || is_keyword(name) || is_kept)
            report_error(library->diagnostics, CODE_BAD_NAME, element->place, "'%s' cannot name a parameter: %s", name,
                         is_identifier(name) ? "the language keeps that word" : "use letters, digits and _");
        else if (declares_param(galaxy, name))
            report_error(library->diagnostics, CODE_DUPLICATE_NAME, element->place,
                         "the parameter '%s' is declared twice", name);
        else if (galaxy->param_elements.count == LIMIT_PARAMETERS)
            report_error(library->diagnostics, CODE_OVER_LIMIT, galaxy->element->place,
                         "there are more parameters than the limit of %d", LIMIT_PARAMETERS);
        else
            PUSH(library->arena, galaxy->param_elements, element);
        map_put(library->arena, &galaxy->params_by_name, name, element);
    }
    for (size_t i = 0; i < galaxy->param_elements.count; i++)
        PUSH(library->arena, galaxy->params, read_param(library, galaxy, galaxy->param_elements.items[i]));
}

static void read_ports(const Library *library, Galaxy *galaxy, const char *kind, Map *names)
{
    for (const XmlElement *element = galaxy->element->children; element; element = element->next) {
        if (!same(element->name, kind))
            continue;
        Port port = {xml_value(element, "name"), same(kind, "input"),
                     read_flag(element, "bus", false, library->diagnostics)};
        port.optional =
            read_flag(element, "optional", word_index("dropped idle", port.name) >= 0, library->diagnostics);
        port.width = !port.is_bus;
        if (!is_identifier(port.name) || map_get(names, port.name))
            report_error(library->diagnostics, CODE_BAD_NAME, element->place,
                         "'%s' cannot name a port: each needs its own name, of letters, digits and _", port.name);
        else
            PUSH(library->arena, galaxy->ports, port);
        map_put(library->arena, names, port.name, galaxy);
    }
}

static bool check_version(const Library *library, const XmlElement *element)
{
    const char *version = xml_value(element, "format_version");
    char *end = NULL;
    double number = version ? strtod(version, &end) : MODEL_VERSION;
    return check_format_version(end && *end ? NAN : number, MODEL_VERSION, element->place, library->diagnostics);
}

static void define_inner_galaxies(Library *library, const XmlElement *parent)
{
    for (XmlElement *element = parent->children; element; element = element->next) {
        if (!same(element->name, "galaxy"))
            continue;
        const char *name = xml_value(element, "name");
        const Galaxy *earlier = map_get(&library->galaxies, name);
        if (earlier)
            report_error(library->diagnostics, CODE_DUPLICATE_NAME, element->place,
                         "the galaxy '%s' is also defined at %s:%u", name, earlier->element->place.file,
                         earlier->element->place.line);
        else
            map_put(library->arena, &library->galaxies, name, (void *)library_define(library, element));
    }
}

const Galaxy *library_define(Library *library, XmlElement *element)
{
    Galaxy *galaxy = ARENA_NEW(library->arena, Galaxy, 1);
    *galaxy = (Galaxy){xml_value(element, "name"), xml_value(element, "doc"), xml_value(element, "symbol"), element};
    if (!check_version(library, element)) {
        *element = (XmlElement){element->name, "", element->place};
        galaxy->is_faulty = true;
        return galaxy;
    }
    SCRATCH_DIAGNOSTICS(own);
    Diagnostics *shared = library->diagnostics;
    library->diagnostics = &own;
    const ElementForm *form = form_of(library, element);
    if (form)
        check_attributes(element, form->required, form->allowed, &own);
    prune(library, element);
    read_params(library, galaxy);
    Map port_names = {0};
    read_ports(library, galaxy, "input", &port_names);
    read_ports(library, galaxy, "output", &port_names);
    galaxy->is_faulty = own.errors > 0;
    diagnostics_merge(library->diagnostics = shared, &own);
    define_inner_galaxies(library, element);
    return galaxy;
}
