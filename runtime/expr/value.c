/* Comparing values, and writing them for people. */
#include "expr/value.h"

#include "base/text.h"
#include "expr/formula.h"

#include <math.h>

/* A module with no parameters, droptail(), is its bare name. */
static bool is_textual(const Value *value)
{
    return value->kind == VALUE_TEXT || (value->kind == VALUE_WORD && (!value->arguments || !value->arguments->count));
}

static bool lists_equal(const Value *a, const Value *b)
{
    if (a->count != b->count || !a->labels != !b->labels)
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (!value_equal(&a->items[i], &b->items[i]) || (a->labels && !same(a->labels[i], b->labels[i])))
            return false;
    return true;
}

bool value_equal(const Value *a, const Value *b)
{
    if (is_textual(a) && is_textual(b))
        return same(a->text, b->text);
    if (a->kind != b->kind)
        return false;
    switch (a->kind) {
    case VALUE_NUMBER:
    case VALUE_BOOLEAN:
        return a->number == b->number && (dimension_equal(a->dimension, b->dimension) || value_fits_any_dimension(a) ||
                                          value_fits_any_dimension(b));
    case VALUE_WORD:
        return a->arguments && b->arguments && same(a->text, b->text) && lists_equal(a->arguments, b->arguments);
    case VALUE_LIST:
        return lists_equal(a, b);
    case VALUE_DISTRIBUTION:
        return dimension_equal(a->dimension, b->dimension) && distribution_equal(a->distribution, b->distribution);
    case VALUE_FORMULA:
        return same(a->source, b->source);
    default:
        return true;
    }
}

bool value_fits_any_dimension(const Value *value)
{
    return value->kind == VALUE_NUMBER && dimension_equal(value->dimension, DIMENSION_NONE) &&
           (value->number == 0 || !isfinite(value->number));
}

/* With a prefix if that reads back as the same number, and otherwise in the base unit. */
static void write_number(Text *text, const Value *value)
{
    const char *unit = dimension_unit(text->arena, value->dimension);
    if (isnan(value->number)) {
        text_add(text, "undefined");
        return;
    }
    if (!*unit || isinf(value->number)) {
        text_add(text, number_text(value->number == 0 ? 0 : value->number).text);
        return;
    }
    QuantityText prefixed = quantity_text(value->number, unit, 15);
    Quantity back;
    if (quantity_parse(prefixed.text, &back) && back.value == value->number)
        text_add(text, prefixed.text);
    else
        text_format(text, *unit == '1' ? "%s%s" : "%s %s", number_text(value->number).text, unit + (*unit == '1'));
}

static void write_quoted(Text *text, const char *content)
{
    text_add(text, "'");
    for (const char *at = content; *at; at++)
        text_append(text, *at == '\'' ? "''" : at, *at == '\'' ? 2 : 1);
    text_add(text, "'");
}

static void write_value(Text *text, const Value *value);

static void write_items(Text *text, const char *open, const Value *list, const char *close)
{
    text_add(text, open);
    for (size_t i = 0; i < list->count; i++) {
        text_add(text, i > 0 ? ", " : "");
        if (list->labels) {
            (is_identifier(list->labels[i]) ? text_add : write_quoted)(text, list->labels[i]);
            text_add(text, ": ");
        }
        write_value(text, &list->items[i]);
    }
    text_add(text, close);
}

static void write_value(Text *text, const Value *value)
{
    switch (value->kind) {
    case VALUE_NONE:
        text_add(text, "none");
        break;
    case VALUE_NUMBER:
        write_number(text, value);
        break;
    case VALUE_BOOLEAN:
        text_add(text, value->number != 0 ? "true" : "false");
        break;
    case VALUE_TEXT:
        write_quoted(text, value->text);
        break;
    case VALUE_WORD:
        text_add(text, value->text);
        if (!is_textual(value))
            write_items(text, "(", value->arguments, ")");
        break;
    case VALUE_LIST:
        write_items(text, "[", value, "]");
        break;
    case VALUE_FORMULA:
        text_add(text, value->source);
        break;
    case VALUE_DISTRIBUTION:
        if (value->source)
            text_add(text, value->source);
        else if (distribution_law(value->distribution) == LAW_CONSTANT)
            write_number(text, &(Value){VALUE_NUMBER, value->dimension, .number = value->distribution->mean});
        else
            text_add(text, distribution_name(value->distribution));
        break;
    }
}

const char *value_string(Arena *arena, const Value *value)
{
    if (is_textual(value))
        return value->text;
    Text text = {arena};
    write_value(&text, value);
    return text_string(&text);
}

const char *value_quoted(Arena *arena, const char *text)
{
    Text quoted = {arena};
    write_quoted(&quoted, text);
    return text_string(&quoted);
}

const char *value_description(Arena *arena, const Value *value)
{
    switch (value->kind) {
    case VALUE_NUMBER:
        return dimension_name(arena, value->dimension);
    case VALUE_BOOLEAN:
        return value->number != 0 ? "'true'" : "'false'";
    case VALUE_TEXT:
        return arena_format(arena, "the text '%s'", value->text);
    case VALUE_WORD:
        return arena_format(arena, "the word '%s'", value->text);
    case VALUE_LIST:
        return "a list";
    case VALUE_DISTRIBUTION:
        return arena_format(arena, "a distribution of %s", dimension_name(arena, value->dimension));
    case VALUE_FORMULA:
        return arena_format(arena, "%.60s, which %s", value->source,
                            value->formula->reads_level ? "changes during the run"
                                                        : "differs from particle to particle");
    default:
        return "'none'";
    }
}
