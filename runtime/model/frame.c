/* Evaluating attributes among a block's parameters and its loops' variables. */
#include "model/loader.h"

const Setting *frame_setting(const Frame *frame, const char *name)
{
    for (size_t i = 0; i < frame->setting_count; i++)
        if (same(frame->settings[i].name, name))
            return &frame->settings[i];
    return NULL;
}

static const Port *port_measured_by(const Block *block, const char *name)
{
    for (const Port *port = block->ports; port && port < block->ports + block->port_count; port++)
        if (port->is_bus && starts_with(name, port->name) && same(name + strlen(port->name), "_width"))
            return port;
    return NULL;
}

static Lookup look_up(const Scope *scope, const char *name, Value *value)
{
    const Frame *frame = scope->context;
    for (const Frame *loop = frame; loop->outer; loop = loop->outer) {
        if (same(loop->variable, name)) {
            *value = value_number(loop->value, DIMENSION_NONE);
            return LOOKUP_FOUND;
        }
    }
    const Setting *setting = frame_setting(frame, name);
    const Port *port = setting ? NULL : port_measured_by(frame->block, name);
    if (setting && frame->failed && frame->failed[setting - frame->settings])
        return LOOKUP_FAILED;
    if (!setting && !port)
        return LOOKUP_UNKNOWN;
    *value = setting ? setting->value : value_number((double)port->width, DIMENSION_NONE);
    return LOOKUP_FOUND;
}

static void suggest(const Scope *scope, Suggestion *suggestion)
{
    const Frame *frame = scope->context;
    for (const Frame *loop = frame; loop->outer; loop = loop->outer)
        suggestion_offer(suggestion, loop->variable);
    for (size_t i = 0; i < frame->setting_count; i++)
        suggestion_offer(suggestion, frame->settings[i].name);
}

void frame_init(Frame *frame, Loader *loader, const Instance *instance)
{
    *frame = (Frame){{loader->arena, loader->diagnostics, loader->model->store, frame, look_up, .suggest = suggest,
                      .fields = loader->fields, .steps = &loader->steps},
                     &instance->block,
                     instance->class->params,
                     instance->settings,
                     instance->failed,
                     instance->class->param_count};
}

void frame_extend(Frame *frame, const Frame *outer, const char *variable, double value)
{
    *frame = *outer;
    frame->scope.context = frame;
    frame->outer = outer;
    frame->variable = variable;
    frame->value = value;
}

const Scope *frame_keep(Loader *loader, const Frame *frame)
{
    Frame *kept = arena_copy(loader->arena, frame, 1, sizeof *frame);
    kept->scope.context = kept;
    kept->scope.diagnostics = NULL;
    kept->scope.steps = NULL;
    if (frame->outer)
        kept->outer = frame_keep(loader, frame->outer)->context;
    return &kept->scope;
}

Source source_of(const XmlElement *element, const char *name)
{
    XmlAttribute *attribute = xml_attribute(element, name);
    return (Source){attribute, attribute ? attribute->place : element->place};
}

/* One attribute may be read either way, as a --set with a glob reaches parameters of several types. */
const Expression *source_parse(Loader *loader, Source source, bool as_template)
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

bool evaluate_as(Loader *loader, const OrrParam *param, Source source, const Scope *scope, Value *value)
{
    const char *text = source.attribute->value;
    OrrType type = param->field.type;
    bool is_symbol = type == ORR_TYPE_SYMBOL || type == ORR_TYPE_SYMBOLS;
    bool is_module = type == ORR_TYPE_MODULE || type == ORR_TYPE_MODULES;
    if (is_own_choice(param, text, scope) || (is_symbol && !strchr(text, '{') && is_literal_symbol(text, scope))) {
        *value = (Value){.kind = VALUE_WORD, .text = text};
        return conform(loader, param, value, source.place);
    }
    Scope own = *scope;
    own.words = is_module;
    if (is_symbol || type == ORR_TYPE_CHOICE || (is_module && is_identifier(text)))
        own = (Scope){scope->arena,  scope->diagnostics, scope->store,
                      (void *)scope, look_up_or_word,    .steps = scope->steps};
    bool as_template = type == ORR_TYPE_TEXT || ((is_symbol || type == ORR_TYPE_CHOICE) && strchr(text, '{'));
    const Expression *expression = source_parse(loader, source, as_template);
    return expression && expression_evaluate(expression, as_template ? scope : &own, value) &&
           conform(loader, param, value, source.place);
}
