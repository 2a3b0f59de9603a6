#include "model/path.h"

typedef struct {
    const Expression *name, *subscript;
    const char *literal_name; /* in place of `name`, if it needs no filling in */
    bool is_all;
} PartForm;

typedef struct {
    VECTOR(PartForm) parts;
    bool is_faulty;
} PathForm;

const char *find_outside(const char *text, const char *stops)
{
    int depth = 0;
    for (; *text && (depth || !strchr(stops, *text)); text++) {
        const char *quote_end = *text == '\'' ? strchr(text + 1, '\'') : NULL;
        depth += (*text == '[' || *text == '{') - (*text == ']' || *text == '}');
        text = quote_end ? quote_end : text;
    }
    return text;
}

/* Gives where the part ends, or NULL after an error. */
static const char *parse_part(Loader *loader, const char *text, Place place, PartForm *part)
{
    Arena *arena = loader->arena;
    const char *end = find_outside(text, ".["), *name = trimmed(arena, text, (size_t)(end - text));
    if (strchr(name, '{'))
        part->name = template_parse(arena, name, place, loader->diagnostics);
    else if (*name)
        part->literal_name = name;
    if (!part->name && !part->literal_name)
        return NULL;
    if (*end != '[')
        return end;
    const char *close = find_outside(end + 1, "]"),
               *inside = arena_substring(arena, end + 1, (size_t)(close - end - 1));
    part->is_all = same(inside, "*");
    part->subscript = *close ? subscript_parse(arena, inside, place, loader->diagnostics) : NULL;
    return part->subscript ? close + 1 + strspn(close + 1, " ") : NULL;
}

static const PathForm *parse_path(Loader *loader, PlacedAttribute source)
{
    PathForm *form = ARENA_NEW(loader->arena, PathForm, 1);
    for (const char *text = source.attribute->value;; text++) {
        PartForm part = {0};
        text = parse_part(loader, text, source.place, &part);
        PUSH(loader->arena, form->parts, part);
        if (text && !*text)
            return form;
        if (!text || *text != '.')
            break;
    }
    report_error(loader->diagnostics, CODE_BAD_NAME, source.place,
                 "'%s' is not a path such as desk, desk[i].out or split.out[*]", source.attribute->value);
    form->is_faulty = true;
    return form;
}

bool evaluate_path(Loader *loader, PlacedAttribute source, const Scope *scope, BlockPath *path)
{
    if (!source.attribute->cache)
        source.attribute->cache = (void *)parse_path(loader, source);
    const PathForm *form = source.attribute->cache;
    if (form->is_faulty)
        return false;
    PathPart *parts = ARENA_NEW(&loader->scratch, PathPart, form->parts.count);
    for (size_t i = 0; i < form->parts.count; i++) {
        const PartForm *part = &form->parts.items[i];
        Value name = value_text(part->literal_name), subscript = value_text(NULL);
        if ((part->name && !expression_evaluate(part->name, scope, &name)) ||
            (part->subscript && !expression_evaluate(part->subscript, scope, &subscript)))
            return false;
        parts[i] = (PathPart){name.text, subscript.text, part->is_all};
    }
    *path = (BlockPath){parts, form->parts.count};
    return true;
}

const char *path_text(Arena *arena, BlockPath path)
{
    const char *text = "";
    for (const PathPart *part = path.parts; part < path.parts + path.count; part++)
        text = arena_format(arena, part->subscript ? "%s%s%s[%s]" : "%s%s%s%s", text, *text ? "." : "", part->name,
                            part->subscript ? part->subscript : "");
    return text;
}
