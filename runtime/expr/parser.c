#include "expr/parser.h"

#include "base/limits.h"
#include "base/map.h"
#include "expr/parser_template.h"

#include <ctype.h>
#include <math.h>

typedef enum {
    BIND_CHOICE,
    BIND_OR,
    BIND_AND,
    BIND_NOT,
    BIND_COMPARE,
    BIND_SUM,
    BIND_PRODUCT,
    BIND_SIGN,
    BIND_POWER
} Binding;

typedef struct {
    const char *sign;
    Operation operation;
    Binding binding;
} Infix;

/* A sign comes before any that it starts with. */
static const Infix infixes[] = {
    {"or", OPERATION_OR, BIND_OR},           {"and", OPERATION_AND, BIND_AND},
    {"==", OPERATION_EQUAL, BIND_COMPARE},   {"!=", OPERATION_UNEQUAL, BIND_COMPARE},
    {"<=", OPERATION_AT_MOST, BIND_COMPARE}, {">=", OPERATION_AT_LEAST, BIND_COMPARE},
    {"<", OPERATION_LESS, BIND_COMPARE},     {">", OPERATION_GREATER, BIND_COMPARE},
    {"+", OPERATION_ADD, BIND_SUM},          {"-", OPERATION_SUBTRACT, BIND_SUM},
    {"*", OPERATION_MULTIPLY, BIND_PRODUCT}, {"/", OPERATION_DIVIDE, BIND_PRODUCT},
    {"mod", OPERATION_MODULO, BIND_PRODUCT}, {"^", OPERATION_POWER, BIND_POWER},
};

static const Expression *parse(Parser *parser, Binding weakest);

static const Expression *parse_until(Parser *parser, const char *closer)
{
    const Expression *inner = parse(parser, BIND_CHOICE);
    if (inner && !scan_accept(parser, closer))
        return parser_expected(parser, arena_format(parser->arena, "'%s'", closer));
    return inner;
}

/* A word, job.WORD, a whole number or a quoted text, and then a colon. NULL, with nothing taken, if there is none. */
static const char *parse_label(Parser *parser)
{
    Parser ahead = *parser;
    ahead.diagnostics = NULL;
    char first = scan_peek(&ahead);
    size_t digits = strspn(ahead.at, "0123456789");
    const char *label = first == '\'' || first == '"' ? scan_quoted(&ahead)
                        : digits > 0                  ? arena_substring(parser->arena, ahead.at, digits)
                                                      : scan_name(&ahead);
    ahead.at += digits;
    if (label && same(label, "job") && scan_accept(&ahead, ".")) {
        const char *field = scan_name(&ahead);
        label = field ? arena_format(parser->arena, "job.%s", field) : NULL;
    }
    if (!label || !scan_accept(&ahead, ":"))
        return NULL;
    parser->at = ahead.at;
    return label;
}

/* The items of a list or the arguments of a call, from after the opening bracket. */
static const Expression *parse_items(Parser *parser, Expression node, const char *closer)
{
    VECTOR(const Expression *) items = {0};
    VECTOR(const char *) labels = {0};
    Map seen = {0};
    while (!scan_accept(parser, closer)) {
        if (items.count > 0 && !scan_accept(parser, ","))
            return parser_expected(parser, arena_format(parser->arena, "',' or '%s'", closer));
        const char *label = parse_label(parser);
        if (labels.count != (label ? items.count : 0))
            return parser_fail(parser, CODE_BAD_SYNTAX, "label every item or none, as in [gold: 1s, default: 2s]");
        if (label && map_get(&seen, label))
            return parser_fail(parser, CODE_DUPLICATE_NAME, "the label '%s' is used twice", label);
        if (label) {
            map_put(parser->arena, &seen, label, parser->arena);
            PUSH(parser->arena, labels, label);
        }
        const Expression *item = parse(parser, BIND_CHOICE);
        if (!item)
            return NULL;
        PUSH(parser->arena, items, item);
    }
    node.count = (uint32_t)items.count;
    node.operands = items.items;
    node.labels = labels.items;
    return parser_node(parser, node);
}

/* From after "cfg.". */
static const Expression *parse_config(Parser *parser)
{
    const Expression *subscripts[2];
    Expression node = {SYNTAX_CONFIG, .operands = subscripts, .name = scan_name(parser)};
    if (!node.name)
        return parser_expected(parser, "a key after 'cfg.'");
    while (scan_accept(parser, "[")) {
        if (node.count == COUNT_OF(subscripts))
            return parser_fail(parser, CODE_BAD_SYNTAX, "a key has only rows and columns, as in cfg.%s[row][column]",
                               node.name);
        if (!(subscripts[node.count++] = parse_until(parser, "]")))
            return NULL;
    }
    if (*parser->at == '.')
        return parser_fail(parser, CODE_BAD_SYNTAX, "subscripts stand in brackets, as in cfg.%s[row][column]",
                           node.name);
    return parser_node(parser, node);
}

static bool reads_file(const char *function)
{
    return word_index("empirical cdf replay", function) >= 0;
}

static const Expression *parse_named(Parser *parser, const char *name)
{
    if (same(name, "true") || same(name, "false"))
        return parser_literal(parser, value_boolean(same(name, "true")));
    if (same(name, "inf"))
        return parser_literal(parser, value_number(INFINITY, DIMENSION_NONE));
    if (same(name, "none"))
        return parser_literal(parser, (Value){VALUE_NONE});
    if (same(name, "cfg") && scan_accept(parser, "."))
        return parse_config(parser);
    if (!scan_accept(parser, "("))
        return parser_node(parser, (Expression){SYNTAX_NAME, .name = name});
    Memo *memo = reads_file(name) ? arena_copy(parser->arena, &(Memo){parser->arena}, 1, sizeof *memo) : NULL;
    return parse_items(parser, (Expression){SYNTAX_CALL, .name = name, .memo = memo}, ")");
}

static const Expression *parse_primary(Parser *parser)
{
    char first = scan_peek(parser);
    if (isdigit((unsigned char)first) || (first == '.' && isdigit((unsigned char)parser->at[1])))
        return scan_quantity(parser);
    if (first == '\'' || first == '"') {
        const char *text = scan_quoted(parser);
        return text ? parser_literal(parser, value_text(text)) : NULL;
    }
    if (scan_accept(parser, "("))
        return parse_until(parser, ")");
    if (scan_accept(parser, "["))
        return parse_items(parser, (Expression){SYNTAX_LIST}, "]");
    const char *name = scan_name(parser);
    return name ? parse_named(parser, name) : parser_expected(parser, "a value");
}

static bool is_path(const Expression *node)
{
    return node->kind == SYNTAX_NAME || node->kind == SYNTAX_MEMBER ||
           (node->kind == SYNTAX_INDEX && is_path(node->operands[0]));
}

static const Expression *parse_index(Parser *parser, const Expression *owner)
{
    const char *closer = scan_closer(parser->at);
    if (!closer)
        return parser_fail(parser, CODE_BAD_SYNTAX, "a '[' is never closed");
    const char *text = trimmed(parser->arena, parser->at + 1, (size_t)(closer - parser->at - 1));
    parser->at = closer + 1;
    const Expression *operands[] = {owner, parse_subscript(parser, text)};
    return parser_node(parser, (Expression){SYNTAX_INDEX, .count = 2, .operands = operands});
}

static const Expression *parse_postfix(Parser *parser)
{
    const Expression *node = parse_primary(parser);
    while (node) {
        if (scan_peek(parser) == '[') {
            node = parse_index(parser, node);
        } else if (is_path(node) && scan_accept(parser, ".")) {
            const char *name = scan_name(parser);
            node = name ? parser_node(parser, (Expression){SYNTAX_MEMBER, .count = 1, .operands = &node, .name = name})
                        : parser_expected(parser, "a name after '.'");
        } else {
            break;
        }
    }
    return node;
}

static const Expression *parse_prefix(Parser *parser)
{
    if (scan_accept(parser, "not"))
        return parser_operation(parser, OPERATION_NOT, "not", parse(parser, BIND_NOT), NULL);
    if (scan_accept(parser, "-"))
        return parser_operation(parser, OPERATION_NEGATE, "-", parse(parser, BIND_SIGN), NULL);
    return scan_accept(parser, "+") ? parse(parser, BIND_SIGN) : parse_postfix(parser);
}

static const Infix *parse_infix(Parser *parser, Binding weakest)
{
    for (size_t i = 0; i < COUNT_OF(infixes); i++)
        if (infixes[i].binding >= weakest && scan_accept(parser, infixes[i].sign))
            return &infixes[i];
    return NULL;
}

/* From after the question mark. */
static const Expression *parse_choice(Parser *parser, const Expression *condition)
{
    const Expression *operands[] = {condition, parse_until(parser, ":"), NULL};
    operands[2] = operands[1] ? parse(parser, BIND_CHOICE) : NULL;
    return parser_node(parser,
                       (Expression){SYNTAX_OPERATION, OPERATION_CHOOSE, .count = 3, .operands = operands, .name = "?"});
}

static const Expression *parse(Parser *parser, Binding weakest)
{
    if (++parser->depth > LIMIT_EXPRESSION_DEPTH)
        return parser_too_deep(parser);
    const Expression *left = parse_prefix(parser);
    bool compared = false;
    for (const Infix *infix; left && (infix = parse_infix(parser, weakest));) {
        if (compared && infix->binding == BIND_COMPARE)
            return parser_fail(parser, CODE_BAD_SYNTAX, "comparisons do not chain; write a < b and b < c");
        compared = infix->binding == BIND_COMPARE;
        const Expression *right = parse(parser, infix->binding == BIND_POWER ? BIND_POWER : infix->binding + 1);
        left = parser_operation(parser, infix->operation, infix->sign, left, right);
    }
    if (left && weakest == BIND_CHOICE && scan_accept(parser, "?"))
        left = parse_choice(parser, left);
    parser->depth--;
    return left;
}

const Expression *parse_inner(Parser *outer, const char *text, Diagnostics *diagnostics)
{
    Parser parser = {outer->arena, diagnostics, outer->place, text, text, outer->depth};
    const Expression *whole = parse(&parser, BIND_CHOICE);
    outer->too_deep |= parser.too_deep;
    return whole && scan_peek(&parser) ? parser_expected(&parser, "an operator") : whole;
}

const Expression *expression_parse(Arena *arena, const char *text, Place place, Diagnostics *diagnostics)
{
    return parse_inner(&(Parser){arena, diagnostics, place, text, text}, text, diagnostics);
}

WrittenParts expression_parts(Arena *arena, const char *text)
{
    const Expression *whole = expression_parse(arena, text, (Place){0}, NULL);
    Parser parser = {arena, .text = text, .at = text};
    char first = scan_peek(&parser);
    if (!whole || (whole->kind != SYNTAX_LIST && whole->kind != SYNTAX_CALL) || first == '(' || first == '+')
        return (WrittenParts){0};
    WrittenParts written = {whole->kind == SYNTAX_CALL ? whole->name : NULL, whole->kind == SYNTAX_LIST};
    parser.at = strpbrk(text, "[(") + 1;
    for (size_t i = 0; i < whole->count; i++) {
        const char *start = parser.at;
        const char *label = parse_label(&parser) ? trimmed(arena, start, (size_t)(parser.at - 1 - start)) : NULL;
        start = parser.at;
        parse(&parser, BIND_CHOICE);
        PUSH(arena, written.parts, (WrittenPart){label, trimmed(arena, start, (size_t)(parser.at - start))});
        scan_accept(&parser, ",");
    }
    return written;
}

const char *find_file_function(const char *text)
{
    SCRATCH_ARENA(scratch);
    for (Parser parser = {&scratch, .text = text, .at = text}; scan_peek(&parser);) {
        const char *start = parser.at;
        if (*start == '\'' || *start == '"') {
            if (!scan_quoted(&parser))
                break;
        } else if (!isalpha((unsigned char)*start) && *start != '_') {
            parser.at++;
        } else if (reads_file(scan_name(&parser)) && scan_accept(&parser, "(")) {
            return start;
        }
    }
    return NULL;
}
