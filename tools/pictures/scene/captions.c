#include "captions.h"

#include "lettering.h"
#include "state_words.h"
#include "ties.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_LINES = 3, LONGEST_CAPTION = 34, LONGEST_WORDS = 44, MOST_ACTIONS = 4, DIGITS = 4 };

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

const char *whole_time_unit(double seconds)
{
    enum { HOUR = 3600, DAY = 24 * HOUR };
    return seconds >= DAY && fmod(seconds, DAY) == 0         ? "d"
           : seconds >= 2 * HOUR && fmod(seconds, HOUR) == 0 ? "h"
                                                             : NULL;
}

/* Whether it is below a thousand, and a whole number of `step`. */
static bool is_round(double count, double step)
{
    return count >= step && count < 1000 && fabs(count / step - round(count / step)) < 1e-6;
}

/* The model's unit, unless the time is round only in another: 10 min, not 0.1667 h. */
static const char *round_time_unit(double seconds, const char *time_unit)
{
    static const char *const units[] = {"d", "h", "min", "s"};
    static const double lengths[] = {86400, 3600, 60, 1};
    int own = word_index("d h min s", time_unit);
    for (size_t i = 0; own >= 0 && !is_round(seconds / lengths[own], 0.1) && i < COUNT_OF(units); i++)
        if (is_round(seconds / lengths[i], 1))
            return units[i];
    return time_unit;
}

const char *value_in_time_unit(Arena *arena, const Value *value, const char *time_unit)
{
    const char *rest = value_string(arena, value);
    if (value->kind == VALUE_TEXT)
        return rest;
    Text text = {arena};
    while (*rest) {
        Quantity quantity;
        size_t length = time_or_rate_at(arena, rest, &quantity);
        bool is_time = length && dimension_equal(quantity.dimension, DIMENSION_TIME);
        const char *own_unit = !is_time    ? time_unit
                               : time_unit ? round_time_unit(quantity.value, time_unit)
                                           : whole_time_unit(quantity.value);
        if (length && own_unit) {
            const char *unit = shown_unit(dimension_unit(arena, quantity.dimension), own_unit);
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
    /* The end of a path tells a reader more than its author's folders. */
    if (value->kind == VALUE_TEXT)
        return *rest == '/' && strchr(rest + 1, '/') ? arena_format(arena, "…%s", strrchr(rest, '/')) : rest;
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

/* Names in a list need no quotes: [bed], not ['bed']. */
static const char *unquoted(Arena *arena, const char *rest)
{
    Text text = {arena};
    while (*rest) {
        size_t length = *rest == '\'' ? strcspn(rest + 1, "'") : 0;
        bool is_closed = length && rest[length + 1];
        if (is_closed && strcspn(rest + 1, " ,:[]'") == length)
            text_append(&text, rest + 1, length);
        else
            text_append(&text, rest, is_closed ? length + 2 : 1);
        rest += is_closed ? length + 2 : 1;
    }
    return text_string(&text);
}

const char *setting_caption(Arena *arena, const Setting *setting, const char *time_unit, size_t length)
{
    if (says_nothing(&setting->value))
        return NULL;
    const char *value = brief_value(arena, &setting->value, time_unit);
    return arena_format(arena, "%s = %s", setting->name,
                        shortened(arena, setting->value.kind == VALUE_LIST ? unquoted(arena, value) : value, length));
}

/* As the galaxy's definition has it; just the name if that hands on a parameter of the same name. */
static const char *written_caption(Arena *arena, const DraftBlock *symbol, const Setting *setting)
{
    const char *value = says_nothing(&setting->value) ? NULL : xml_value(symbol->element, setting->name);
    return !value || same(value, setting->name) ? value : arena_format(arena, "%s = %s", setting->name, value);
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

/* A draft has not read the universe's times. */
const char *draft_time_unit(const Block *block)
{
    while (block->parent)
        block = block->parent;
    const char *unit = xml_value(((const Instance *)block)->class->galaxy->element, "time_unit");
    return unit && word_index(time_unit_names, unit) >= 0 ? unit : NULL;
}

/* After its `=` if the value fits a line, or else after the last comma that the first line has room for. */
static void add_caption(Arena *arena, Strings *lines, const char *text, CaptionForm form)
{
    size_t cut = 0;
    for (size_t i = 1; form != CAPTIONS_LISTED && strlen(text) > LONGEST_CAPTION && i < LONGEST_CAPTION; i++)
        if (text[i] == ' ' &&
            (!cut || (strchr(",=", text[i - 1]) && (text[cut - 1] != '=' || strlen(text + cut) > LONGEST_CAPTION))))
            cut = i;
    if (cut)
        PUSH(arena, *lines, arena_substring(arena, text, cut));
    PUSH(arena, *lines, shortened(arena, text + cut + (cut > 0), LONGEST_CAPTION));
}

static Strings setting_captions(Arena *arena, const DraftBlock *symbol, CaptionForm form)
{
    Strings lines = {0};
    const Block *block = symbol->blocks[0];
    for (size_t i = 0; i < block->setting_count && lines.count < MOST_LINES; i++) {
        const Setting *setting = &block->settings[i];
        const char *line = NULL;
        if (is_incidental(block, setting->name))
            continue;
        if (setting_varies(symbol->blocks, symbol->count, setting))
            line = arena_format(arena, "%s varies", setting->name);
        else if (!is_left_at_default(arena, block, setting))
            line = form == CAPTIONS_OF_CLASS
                       ? written_caption(arena, symbol, setting)
                       : setting_caption(arena, setting, draft_time_unit(block), 2 * (size_t)LONGEST_CAPTION);
        if (line)
            add_caption(arena, &lines, line, form);
    }
    return lines;
}

const char *listed(Arena *arena, Strings texts, const char *separator)
{
    Text text = {arena};
    for (size_t i = 0; i < texts.count; i++)
        text_format(&text, "%s%s", i ? separator : "", texts.items[i]);
    return text_string(&text);
}

Strings machine_captions(Arena *arena, const XmlElement *element)
{
    Strings lines = {0}, actions = action_words(arena, element);
    bool is_state = same(element->name, "state");
    if (!is_state)
        PUSH(arena, lines, shortened(arena, trigger_words(arena, element), LONGEST_WORDS));
    const char *all = listed(arena, actions, ", ");
    if (actions.count && (is_state || strlen(all) < LONGEST_CAPTION || actions.count > MOST_ACTIONS))
        actions = (Strings){&all, 1};
    for (size_t i = 0; i < actions.count; i++)
        PUSH(arena, lines,
             arena_format(arena, "%s%s%s", i ? "" : "/ ", shortened(arena, actions.items[i], LONGEST_WORDS),
                          i + 1 < actions.count ? "," : ""));
    return lines;
}

Strings symbol_captions(Arena *arena, const Draft *draft, const DraftBlock *symbol, const Map *ties, CaptionForm form)
{
    if (draft->is_machine)
        return machine_captions(arena, symbol->element);
    Strings lines = symbol->count ? setting_captions(arena, symbol, form) : (Strings){0};
    Strings users = ((const SymbolTies *)map_get(ties, symbol->name))->needed_by;
    if (users.count)
        add_caption(arena, &lines, arena_format(arena, "for %s", listed(arena, users, ", ")), form);
    return lines;
}
