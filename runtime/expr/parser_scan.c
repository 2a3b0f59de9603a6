#include "expr/parser_scan.h"

#include "base/limits.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

const Expression *parser_fail(const Parser *parser, Code code, const char *format, ...)
{
    enum { LONGEST_QUOTATION = 60 };
    if (!parser->diagnostics)
        return NULL;
    va_list arguments;
    va_start(arguments, format);
    const char *cause = arena_vformat(parser->arena, format, arguments);
    va_end(arguments);
    size_t length = strnlen(parser->text, LONGEST_QUOTATION);
    while (length > 0 && ((unsigned char)parser->text[length] & 0xc0) == 0x80)
        length--;
    report_error(parser->diagnostics, code, parser->place, "in \"%.*s%s\": %s", (int)length, parser->text,
                 parser->text[length] ? "..." : "", cause);
    return NULL;
}

static bool is_name_character(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

static size_t word_length(const char *text)
{
    size_t length = 0;
    while (is_name_character(text[length]) || (unsigned char)text[length] >= 0x80)
        length++;
    return length;
}

const Expression *parser_expected(Parser *parser, const char *what)
{
    static const char *const habits[][2] = {
        {"&", "write 'and'"},
        {"|", "write 'or'"},
        {"!", "write 'not', or != to compare"},
        {"=", "compare with ==, and label with a colon"},
        {"%", "a remainder is mod(a, b)"},
        {"*", "a power is a ^ b"},
        {",", "a list stands in [brackets], and decimals follow a point"},
        {"{", "braces are only needed inside names and text"},
    };
    if (!scan_peek(parser))
        return parser_fail(parser, CODE_BAD_SYNTAX, "expected %s at the end", what);
    size_t length = word_length(parser->at);
    const char *hint = "";
    for (size_t i = 0; i < COUNT_OF(habits); i++)
        if (starts_with(parser->at, habits[i][0]))
            hint = habits[i][1];
    return parser_fail(parser, CODE_BAD_SYNTAX, "expected %s, not '%.*s'%s%s", what, length ? (int)length : 1,
                       parser->at, *hint ? "; " : "", hint);
}

const Expression *parser_too_deep(Parser *parser)
{
    parser->too_deep = true;
    return parser_fail(parser, CODE_OVER_LIMIT,
                       "the expression is nested more than %d deep; split it into parameters, or use sum([...])",
                       LIMIT_EXPRESSION_DEPTH);
}

const Expression *parser_node(Parser *parser, Expression node)
{
    for (size_t i = 0; i < node.count; i++) {
        if (!node.operands[i])
            return NULL;
        if (node.operands[i]->depth >= node.depth)
            node.depth = node.operands[i]->depth + 1;
    }
    if (node.depth > LIMIT_EXPRESSION_DEPTH)
        return parser_too_deep(parser);
    if (node.count > 0)
        node.operands = arena_copy(parser->arena, node.operands, node.count, sizeof *node.operands);
    node.place = parser->place;
    return arena_copy(parser->arena, &node, 1, sizeof node);
}

const Expression *parser_literal(Parser *parser, Value value)
{
    return parser_node(parser, (Expression){SYNTAX_LITERAL, .value = value});
}

const Expression *parser_operation(Parser *parser, Operation operation, const char *sign, const Expression *left,
                                   const Expression *right)
{
    const Expression *operands[] = {left, right};
    uint32_t count = operation == OPERATION_NEGATE || operation == OPERATION_NOT ? 1 : 2;
    return parser_node(parser,
                       (Expression){SYNTAX_OPERATION, operation, .count = count, .operands = operands, .name = sign});
}

char scan_peek(Parser *parser)
{
    while (isspace((unsigned char)*parser->at))
        parser->at++;
    return *parser->at;
}

bool scan_accept(Parser *parser, const char *token)
{
    size_t length = strlen(token);
    if (scan_peek(parser) != *token || strncmp(parser->at, token, length) != 0 ||
        (is_name_character(*token) && is_name_character(parser->at[length])))
        return false;
    parser->at += length;
    return true;
}

const char *scan_name(Parser *parser)
{
    const char *start = parser->at;
    if (isdigit((unsigned char)*start))
        return NULL;
    while (is_name_character(*parser->at))
        parser->at++;
    return parser->at > start ? arena_substring(parser->arena, start, (size_t)(parser->at - start)) : NULL;
}

const char *scan_quoted(Parser *parser)
{
    char quote = *parser->at++;
    Text text = {parser->arena};
    for (; *parser->at != quote || parser->at[1] == quote; parser->at++) {
        if (!*parser->at) {
            parser_fail(parser, CODE_BAD_SYNTAX, "the closing quote is missing");
            return NULL;
        }
        parser->at += *parser->at == quote;
        text_append(&text, parser->at, 1);
    }
    parser->at++;
    return text_string(&text);
}

const char *scan_closer(const char *open)
{
    char closer = *open == '[' ? ']' : '}';
    size_t depth = 0;
    for (const char *at = open; *at; at++) {
        /* A quote inside a word, as in the label O'Hare, opens nothing. */
        bool quotes = (*at == '\'' || *at == '"') && !is_name_character(at[-1]);
        const char *end = quotes ? strchr(at + 1, *at) : NULL;
        if (end)
            at = end;
        else if (*at == *open)
            depth++;
        else if (*at == closer && --depth == 0)
            return at;
    }
    return NULL;
}

static size_t number_length(const char *text)
{
    static const char digits[] = "0123456789";
    size_t length = strspn(text, digits);
    if (text[length] == '.')
        length += 1 + strspn(text + length + 1, digits);
    if (text[length] != 'e' && text[length] != 'E')
        return length;
    size_t exponent = length + 1 + (text[length + 1] == '+' || text[length + 1] == '-');
    return isdigit((unsigned char)text[exponent]) ? exponent + strspn(text + exponent, digits) : length;
}

static const Expression *unknown_unit(const Parser *parser, const char *name)
{
    static const char *const usual[] = {"s",  "ms",  "us",  "ns",  "min",  "h",    "d",    "B",    "kB",   "MB",
                                        "GB", "KiB", "MiB", "bit", "kbit", "Mbit", "Gbit", "kbps", "Mbps", "Gbps"};
    Suggestion suggestion = {name};
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        suggestion_offer(&suggestion, usual[i]);
    return parser_fail(parser, CODE_UNKNOWN_UNIT, "unknown unit '%s'%s", name,
                       suggestion.best ? suggestion_text(parser->arena, &suggestion)
                                       : "; write a unit such as s, min, h, kB or Mbit/s, or * to multiply");
}

/* Takes a number's unit, if it has one. Gives the name if it is no unit. */
static const char *scan_unit(Parser *parser, Quantity *unit)
{
    *unit = (Quantity){1, DIMENSION_NONE};
    if (*parser->at == '%' || (scan_peek(parser) == '%' && !parser->at[1])) {
        unit->value = 0.01;
        parser->at++;
        return NULL;
    }
    size_t length = word_length(parser->at);
    if (length == 0 || isdigit((unsigned char)*parser->at))
        return NULL;
    const char *name = arena_substring(parser->arena, parser->at, length);
    if (word_index("and or mod", name) >= 0)
        return NULL;
    if (!unit_parse(name, unit))
        return name;
    parser->at += length;
    if (unit->dimension.data > 0 && starts_with(parser->at, "/s") && word_length(parser->at + 1) == 1) {
        unit_parse(arena_format(parser->arena, "%s/s", name), unit);
        parser->at += 2;
    }
    return NULL;
}

/* In `load / 2/min` the rate holds together, though `min` stays a name that a parameter may hide. In `a/2/d` and
 * `a ^ 2/d` it does not. */
static const Expression *with_time_divisor(Parser *parser, const Expression *number, const char *start)
{
    const char *before = start;
    while (before > parser->text && strchr(" \t\n-+", before[-1]))
        before--;
    bool bound = before > parser->text && (before[-1] == '^' || (before[-1] == '/' && before == start));
    if (bound || *parser->at != '/' || isspace((unsigned char)parser->at[-1]))
        return number;
    Parser ahead = *parser;
    ahead.at++;
    const char *name = scan_name(&ahead);
    Quantity unit;
    if (!name || !unit_parse(name, &unit) || !dimension_equal(unit.dimension, DIMENSION_TIME) ||
        (scan_peek(&ahead) && strchr("([.^", *ahead.at)))
        return number;
    parser->at = ahead.at;
    const Expression *divisor = parser_node(parser, (Expression){SYNTAX_NAME, .name = name});
    return parser_operation(parser, OPERATION_DIVIDE, "/", number, divisor);
}

const Expression *scan_quantity(Parser *parser)
{
    const char *start = parser->at;
    size_t length = number_length(start);
    double number = strtod(arena_substring(parser->arena, start, length), NULL);
    parser->at += length;
    Quantity unit;
    const char *unknown = scan_unit(parser, &unit);
    if (unknown)
        return unknown_unit(parser, unknown);
    if (number != 1 && !dimension_equal(unit.dimension, DIMENSION_NONE) && *parser->at == '^')
        return parser_fail(parser, CODE_BAD_SYNTAX, "a power after a unit is ambiguous; write (5s)^2 or 5 * s^2");
    Quantity quantity = quantity_of(number, unit);
    if (isinf(quantity.value))
        return parser_fail(parser, CODE_OUT_OF_RANGE, "the number is too large; write inf for no limit");
    return with_time_divisor(parser, parser_literal(parser, value_number(quantity.value, quantity.dimension)), start);
}
