#include "model/resources.h"

#include "model/path.h"

/* ---- Finding them ---- */

static const Block *resource_in(Loader *loader, const Block *galaxy, const char *name)
{
    bool is_universe = !galaxy || !galaxy->parent;
    return map_get(&loader->resources,
                   is_universe ? name : arena_format(&loader->scratch, "%s.%s", galaxy->path, name));
}

static bool is_inside(const Block *block, const Block *galaxy)
{
    while (block && block != galaxy)
        block = block->parent;
    return block != NULL;
}

static void report_unknown_resource(Loader *loader, const OrrParam *param, const char *name, Place place)
{
    Suggestion suggestion = {name};
    bool is_array = false;
    for (size_t i = 0; i < loader->resources.capacity && loader_goes_on(loader); i++) {
        const Block *resource = loader->resources.entries[i].value;
        if (!resource || !is_inside(loader->enclosing, resource->parent))
            continue;
        suggestion_offer(&suggestion, resource->name);
        is_array |= resource->array && same(resource->array, name);
    }
    report_error(loader->diagnostics, CODE_UNKNOWN_BLOCK, place, "'%s' names the resource '%s', but there is none%s",
                 param->name, name,
                 is_array          ? "; that is an array, so name one of its elements"
                 : suggestion.best ? suggestion_text(&loader->scratch, &suggestion)
                                   : "; declare it with <resource>, here or in a galaxy around this one");
}

/* A path is known from a name that reads the same by its address, which is that of the block's own. */
static const char *path_of(Loader *loader, const OrrParam *param, const char *name, Place place)
{
    const Block *resource = map_get(&loader->resources, name);
    if (resource && resource->path == name)
        return name;
    for (const Block *galaxy = loader->enclosing; galaxy; galaxy = galaxy->parent)
        if ((resource = resource_in(loader, galaxy, name)))
            return resource->path;
    report_unknown_resource(loader, param, name, place);
    return NULL;
}

static bool is_name(const Value *value)
{
    return value->kind == VALUE_TEXT || (value->kind == VALUE_WORD && !value->arguments);
}

static bool holds_names(const Value *value)
{
    for (size_t i = 0; value->kind == VALUE_LIST && !value->labels && i < value->count; i++)
        if (!is_name(&value->items[i]))
            return false;
    return value->kind == VALUE_LIST || value->kind == VALUE_NONE || is_name(value);
}

static Value as_list(Arena *arena, const Value *value)
{
    if (value->kind == VALUE_LIST)
        return *value;
    return (Value){VALUE_LIST, .count = value->kind != VALUE_NONE, .items = arena_copy(arena, value, 1, sizeof *value)};
}

bool find_resources(Loader *loader, const OrrParam *param, Value *value, Place place)
{
    if (!holds_names(value))
        return report_error(loader->diagnostics, CODE_WRONG_TYPE, place,
                            "'%s' must list resources, as in [bed: 1, nurse: 2] or [bed], not %.100s", param->name,
                            value_string(&loader->scratch, value));
    *value = as_list(loader->arena, value);
    if (!loader->enclosing) /* the universe's parameters come before its resources */
        return true;
    loader->steps += value->count;
    const char **labels = value->labels ? ARENA_NEW(loader->arena, const char *, value->count) : NULL;
    Value *items = arena_copy(loader->arena, value->items, value->count, sizeof *items);
    for (size_t i = 0; i < value->count; i++) {
        const char *path = path_of(loader, param, labels ? value->labels[i] : items[i].text, place);
        if (!path)
            return false;
        if (labels)
            labels[i] = path;
        else
            items[i] = (Value){VALUE_WORD, .text = path};
    }
    value->items = items;
    value->labels = labels;
    return true;
}

/* ---- Reading a list. Its labels may be paths and parameters, which those of an expression may not. ---- */

typedef struct {
    Loader *loader;
    Scope scope;
    Place place;
    Strings names;
    VECTOR(Value) amounts;
} ResourceReader;

static bool evaluate_part(const ResourceReader *reader, const char *text, bool words, Value *value)
{
    Scope scope = reader->scope;
    scope.words = words;
    const Expression *expression =
        expression_parse(reader->loader->arena, text, reader->place, reader->loader->diagnostics);
    return expression && expression_evaluate(expression, &scope, value);
}

/* Whether it is a resource's own name, with any subscript, and not something that gives names. */
static bool is_written_out(const ResourceReader *reader, const char *text)
{
    Loader *loader = reader->loader;
    if (*text == '\'' || *find_outside(text, " \t\n?(") || starts_with(text, "cfg.") || same(text, "none"))
        return false;
    Value value;
    const char *stem = arena_substring(&loader->scratch, text, strcspn(text, "["));
    if (resource_in(loader, loader->enclosing, text))
        return true;
    Lookup lookup = reader->scope.name(&reader->scope, stem, &value);
    return lookup == LOOKUP_UNKNOWN || (lookup == LOOKUP_FOUND && !holds_names(&value));
}

static bool evaluate_names(const ResourceReader *reader, const char *text, Value *value)
{
    if (!is_written_out(reader, text))
        return evaluate_part(reader, text, true, value);
    BlockPath path;
    if (!evaluate_path(reader->loader, (PlacedAttribute){&(XmlAttribute){"", text}, reader->place}, &reader->scope,
                       &path))
        return false;
    *value = value_text(path_text(reader->loader->arena, path));
    return true;
}

static bool read_item(ResourceReader *reader, const char *item)
{
    Loader *loader = reader->loader;
    const char *colon = find_outside(item, ":"), *label = trimmed(loader->arena, item, (size_t)(colon - item));
    if (!*label || (*colon && !colon[1]))
        return report_error(loader->diagnostics, CODE_BAD_SYNTAX, reader->place,
                            "a resource's %s is missing; write a list such as [bed: 1, nurse: 2]",
                            *label ? "amount" : "name");
    Value names, amount;
    if (!evaluate_names(reader, label, &names) || (*colon && !evaluate_part(reader, colon + 1, false, &amount)))
        return false;
    if (!holds_names(&names) || (*colon && names.kind == VALUE_LIST && names.labels))
        return report_error(loader->diagnostics, CODE_WRONG_TYPE, reader->place,
                            "'%.100s' must be the name of a resource, not %.100s", label,
                            value_string(&loader->scratch, &names));
    names = as_list(&loader->scratch, &names);
    for (size_t i = 0; i < names.count; i++) {
        PUSH(loader->arena, reader->names, names.labels ? names.labels[i] : names.items[i].text);
        if (*colon || names.labels)
            PUSH(loader->arena, reader->amounts, *colon ? amount : names.items[i]);
    }
    return true;
}

/* At the next comma that is outside all brackets, or else at the end. */
static const char *item_end(const char *text)
{
    for (int depth = 0; *(text = find_outside(text, ",()")) && (depth > 0 || *text != ','); text++)
        depth += (*text == '(') - (*text == ')');
    return text;
}

static bool read_items(ResourceReader *reader, const char *text)
{
    for (const char *end = text; *end; text = end + 1) {
        end = item_end(text);
        if (!read_item(reader, trimmed(reader->loader->arena, text, (size_t)(end - text))))
            return false;
    }
    return reader->amounts.count == 0 || reader->amounts.count == reader->names.count ||
           report_error(reader->loader->diagnostics, CODE_BAD_SYNTAX, reader->place,
                        "give an amount for every resource or for none, as in [bed: 1, nurse: 2]");
}

static Value list_read_by(const ResourceReader *reader)
{
    uint32_t count = (uint32_t)reader->names.count;
    if (reader->amounts.count > 0)
        return (Value){VALUE_LIST, .count = count, .items = reader->amounts.items, .labels = reader->names.items};
    Value *names = ARENA_NEW(reader->loader->arena, Value, count);
    for (size_t i = 0; reader->names.items && i < count; i++)
        names[i] = (Value){VALUE_WORD, .text = reader->names.items[i]};
    return (Value){VALUE_LIST, .count = count, .items = names};
}

bool evaluate_resources(Loader *loader, PlacedAttribute source, const Scope *scope, Value *value)
{
    ResourceReader reader = {loader, *scope, source.place};
    const char *text = trimmed(loader->arena, source.attribute->value, strlen(source.attribute->value));
    if (*text != '[')
        return *text ? evaluate_names(&reader, text, value) : evaluate_part(&reader, text, true, value);
    const char *closer = find_outside(text + 1, "]");
    if (!*closer || closer[1])
        return evaluate_part(&reader, text, true, value);
    if (!read_items(&reader, trimmed(loader->arena, text + 1, (size_t)(closer - text - 1))))
        return false;
    *value = list_read_by(&reader);
    return true;
}
