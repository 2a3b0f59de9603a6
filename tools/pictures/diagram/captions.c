/* The words on a block: its key parameters, and a tooltip with the rest. */
#include "diagram.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_LINES = 3, LINE_LENGTH = 34, TOOLTIP_VALUE_LENGTH = 60, DIGITS = 4 };

/* The length of "1800 s" or "0.5/s" at the start of a text, as value_string() writes them; or else 0. */
static size_t time_or_rate_at(Arena *arena, const char *text, Quantity *quantity)
{
    char *end = NULL;
    (void)strtod(text, &end);
    if (!isdigit((unsigned char)*text) || (*end != ' ' && *end != '/'))
        return 0;
    size_t length = (size_t)(end + 1 - text) + strcspn(end + 1, " ,)]");
    return quantity_parse(arena_substring(arena, text, length), quantity) &&
                   word_index("s 1/s", dimension_unit(arena, quantity->dimension)) >= 0
               ? length
               : 0;
}

const char *value_in_time_unit(Arena *arena, const Value *value, const char *time_unit)
{
    const char *rest = value_string(arena, value);
    if (value->kind == VALUE_TEXT || !time_unit)
        return rest;
    Text text = {arena};
    while (*rest) {
        Quantity quantity;
        size_t length = time_or_rate_at(arena, rest, &quantity);
        if (length) {
            const char *unit = shown_unit(dimension_unit(arena, quantity.dimension), time_unit);
            text_add(&text, quantity_text(quantity.value, unit, DIGITS).text);
        } else {
            length = *rest == '\'' ? 1 + strcspn(rest + 1, "'") : strcspn(rest, " ,([-");
            text_append(&text, rest, length += rest[length] != '\0');
        }
        rest += length;
    }
    return text_string(&text);
}

const char *brief_value(Arena *arena, const Value *value, const char *time_unit)
{
    const char *rest = value_in_time_unit(arena, value, time_unit);
    if (value->kind == VALUE_TEXT)
        return rest;
    Text text = {arena};
    while (*rest) {
        size_t whole = strspn(rest, "0123456789");
        size_t length = whole && rest[whole] == '.' ? whole + 1 + strspn(rest + whole + 1, "0123456789") : whole;
        if (length > whole + DIGITS + 1)
            text_add(&text, quantity_text(strtod(arena_substring(arena, rest, length), NULL), NULL, DIGITS).text);
        else
            text_append(&text, rest, length ? length : 1);
        rest += length ? length : 1;
    }
    return text_string(&text);
}

static bool says_nothing(const Value *value)
{
    return value->kind == VALUE_NONE || (value->kind == VALUE_LIST && value->count == 0) ||
           (value->kind == VALUE_TEXT && !*value->text);
}

/* A galaxy hands its parameters on whether or not the user set them. */
static bool is_left_at_default(Arena *arena, const Block *block, const Setting *setting)
{
    if (setting->is_default)
        return true;
    for (size_t i = 0; block->star && i < block->star->params.count; i++) {
        const OrrParam *param = &block->star->params.items[i];
        if (same(param->name, setting->name) && param->value)
            if (same(param->value, value_string(arena, &setting->value)))
                return true;
    }
    const Block *parent = block->parent;
    const Setting *outer = parent && parent->parent ? block_setting(parent, setting->name) : NULL;
    return outer && value_equal(&outer->value, &setting->value) && is_left_at_default(arena, parent, outer);
}

/* The attribute as the galaxy's definition has it, or NULL. */
static const char *written(const XmlElement *element, const Block *block, const char *name)
{
    if (word_index("star resource", element->name) >= 0 && element->place.line == block->place.line)
        return xml_value(element, name);
    const char *text = NULL;
    for (const XmlElement *child = element->children; child && !text; child = child->next)
        text = written(child, block, name);
    return text;
}

/* NULL if it has no value worth showing. */
static const char *setting_line(const Diagram *diagram, const Block *block, const Setting *setting, size_t length)
{
    Arena *arena = diagram->arena;
    if (says_nothing(&setting->value))
        return NULL;
    const char *value = brief_value(arena, &setting->value, diagram->options.time_unit);
    if (diagram->options.definition) {
        value =
            block->parent == diagram->options.root ? written(diagram->options.definition, block, setting->name) : NULL;
        if (!value || same(value, setting->name))
            return value;
    }
    return arena_format(arena, "%s = %s", setting->name, shortened(arena, value, length));
}

bool setting_varies(const Block *const *blocks, size_t count, const Setting *setting)
{
    for (size_t i = 1; i < count; i++) {
        const Setting *other = block_setting(blocks[i], setting->name);
        if (!other || !value_equal(&other->value, &setting->value))
            return true;
    }
    return false;
}

/* A place or an address says nothing of how a block behaves, and a queue merely knows its server's `service`. */
static bool is_incidental(const Block *block, const char *name)
{
    return word_index("x y address source", name) >= 0 || (same(name, "service") && same(block->class_name, "Queue"));
}

Strings caption_lines(const Diagram *diagram, const Block *const *blocks, size_t count)
{
    Strings lines = {0};
    const Block *block = blocks[0];
    for (size_t i = 0; i < block->setting_count && lines.count < MOST_LINES; i++) {
        const Setting *setting = &block->settings[i];
        const char *line = NULL;
        if (is_incidental(block, setting->name))
            continue;
        if (setting_varies(blocks, count, setting))
            line = arena_format(diagram->arena, "%s varies", setting->name);
        else if (!is_left_at_default(diagram->arena, block, setting))
            line = setting_line(diagram, block, setting, LINE_LENGTH);
        if (line)
            PUSH(diagram->arena, lines, shortened(diagram->arena, line, LINE_LENGTH));
    }
    return lines;
}

const char *caption_tooltip(const Diagram *diagram, const Block *block)
{
    Text text = {diagram->arena};
    text_format(&text, "%s: %s", block->path, block->class_name);
    if (block->doc || block->class_doc)
        text_format(&text, "\n%s", block->doc ? block->doc : block->class_doc);
    double load = diagram_load(diagram, block);
    if (!isnan(load))
        text_format(&text, "\nutilization: %.1f%%", 100 * load);
    /* A page shows the parameters beside its diagrams. */
    for (size_t i = 0; !diagram->options.id_prefix && i < block->setting_count; i++) {
        const char *line = setting_line(diagram, block, &block->settings[i], TOOLTIP_VALUE_LENGTH);
        if (line)
            text_format(&text, "\n%s", line);
    }
    return text_string(&text);
}
