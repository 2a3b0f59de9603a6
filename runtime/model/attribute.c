#include "model/attribute.h"

PlacedAttribute attribute_of(const XmlElement *element, const char *name)
{
    XmlAttribute *attribute = xml_attribute(element, name);
    return (PlacedAttribute){attribute, attribute ? attribute->place : element->place};
}

/* One attribute may be read either way, as a --set with a glob reaches parameters of several types. */
const Expression *attribute_parse(Loader *loader, PlacedAttribute source, bool as_template)
{
    typedef struct {
        const Expression *expression;
        bool is_parsed;
    } Parsed;
    if (!source.attribute->cache)
        source.attribute->cache = ARENA_NEW(loader->arena, Parsed, 2);
    Parsed *parsed = (Parsed *)source.attribute->cache + as_template;
    if (!parsed->is_parsed) {
        const char *text = source.attribute->value;
        *parsed = (Parsed){
            (as_template ? template_parse : expression_parse)(loader->arena, text, source.place, loader->diagnostics),
            true};
    }
    return parsed->expression;
}

/* For a choice or a symbol, a unit's name is a word like any other: ps, B. */
static Lookup look_up_or_word(const Scope *scope, const char *name, Value *value)
{
    const Scope *inner = scope->context;
    Lookup lookup = inner->name(inner, name, value);
    if (lookup == LOOKUP_UNKNOWN)
        *value = (Value){.kind = VALUE_WORD, .text = name};
    return lookup == LOOKUP_UNKNOWN ? LOOKUP_FOUND : lookup;
}

/* Where only names can stand, a switch or a quantity cannot be meant: address="rack" is no use of TCP's `rack`. */
static Lookup look_up_symbol(const Scope *scope, const char *name, Value *value)
{
    Lookup lookup = look_up_or_word(scope, name, value);
    if (lookup == LOOKUP_FOUND && (value->kind == VALUE_BOOLEAN ||
                                   (value->kind == VALUE_NUMBER && !dimension_equal(value->dimension, DIMENSION_NONE))))
        *value = (Value){.kind = VALUE_WORD, .text = name};
    return lookup;
}

static bool holds_only_names(const char *text)
{
    return !strpbrk(text, "?(+-*/%^<>=!");
}

/* A choice's own word wins over a parameter of that name, unless the parameter holds a word too. */
static bool is_own_choice(const OrrParam *param, const char *text, const Scope *scope)
{
    Value named = {0};
    if (!param->choices || word_index(param->choices, text) < 0)
        return false;
    return scope->name(scope, text, &named) != LOOKUP_FOUND || (named.kind != VALUE_WORD && named.kind != VALUE_TEXT);
}

/* Such as 10.0.0.1 or web-1, which are no expressions. */
static bool is_literal_symbol(const char *text, const Scope *scope)
{
    if (strpbrk(text, "[(' ") || starts_with(text, "cfg.") || is_identifier(text))
        return false;
    Scope quiet = *scope;
    quiet.diagnostics = NULL;
    const Expression *expression = expression_parse(scope->arena, text, (Place){0}, NULL);
    Value value;
    return !expression || !expression_evaluate(expression, &quiet, &value);
}

bool attribute_evaluate(Loader *loader, const OrrParam *param, PlacedAttribute source, const Scope *scope, Value *value)
{
    const char *text = source.attribute->value;
    OrrType type = param->field.type;
    bool is_symbol = type == ORR_TYPE_SYMBOL || type == ORR_TYPE_SYMBOLS;
    bool is_module = type == ORR_TYPE_MODULE || type == ORR_TYPE_MODULES;
    if (is_own_choice(param, text, scope) || (is_symbol && !strchr(text, '{') && is_literal_symbol(text, scope))) {
        *value = (Value){.kind = VALUE_WORD, .text = text};
        return true;
    }
    Scope own = *scope;
    own.words = is_module;
    bool names_columns = type == ORR_TYPE_ASSIGNMENTS && param->family;
    if (is_symbol || type == ORR_TYPE_CHOICE || names_columns || (is_module && is_identifier(text)))
        own = (Scope){scope->arena,  scope->diagnostics, scope->store,
                      (void *)scope, look_up_or_word,    .steps = scope->steps};
    if (is_symbol && holds_only_names(text))
        own.name = look_up_symbol;
    bool as_template = type == ORR_TYPE_TEXT || ((is_symbol || type == ORR_TYPE_CHOICE) && strchr(text, '{'));
    const Expression *expression = attribute_parse(loader, source, as_template);
    return expression && expression_evaluate(expression, as_template ? scope : &own, value);
}
