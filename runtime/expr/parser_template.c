#include "expr/parser_template.h"

#include "expr/parser.h"

/* Up to the next expression, or the end. */
static const Expression *parse_plain_piece(Parser *parser)
{
    Text piece = {parser->arena};
    for (; *parser->at && (*parser->at != '{' || parser->at[1] == '{'); parser->at++) {
        if (*parser->at == '}' && parser->at[1] != '}')
            return parser_fail(parser, CODE_BAD_SYNTAX, "a '}' closes nothing; write }} for a brace");
        parser->at += *parser->at == '{' || *parser->at == '}';
        text_append(&piece, parser->at, 1);
    }
    return parser_literal(parser, value_text(text_string(&piece)));
}

static const Expression *parse_braced_piece(Parser *parser)
{
    const char *closer = scan_closer(parser->at);
    if (!closer)
        return parser_fail(parser, CODE_BAD_SYNTAX, "a '{' is never closed; write {{ for a brace");
    const char *inner = arena_substring(parser->arena, parser->at + 1, (size_t)(closer - parser->at - 1));
    parser->at = closer + 1;
    return parse_inner(parser, inner, parser->diagnostics);
}

static const Expression *parse_template(const Parser *outer, const char *text)
{
    Parser parser = {outer->arena, outer->diagnostics, outer->place, text, text, outer->depth};
    if (!strpbrk(text, "{}"))
        return parser_literal(&parser, value_text(arena_string(parser.arena, text)));
    VECTOR(const Expression *) pieces = {0};
    while (*parser.at) {
        bool braced = parser.at[0] == '{' && parser.at[1] != '{';
        const Expression *piece = braced ? parse_braced_piece(&parser) : parse_plain_piece(&parser);
        if (!piece)
            return NULL;
        PUSH(parser.arena, pieces, piece);
    }
    return parser_node(&parser,
                       (Expression){SYNTAX_TEMPLATE, .count = (uint32_t)pieces.count, .operands = pieces.items});
}

const Expression *parse_subscript(Parser *outer, const char *text)
{
    if (!*text)
        return parser_fail(outer, CODE_BAD_SYNTAX, "the brackets are empty; give a number, a label or *");
    bool braced = strpbrk(text, "{}") && *text != '\'';
    /* What reads the store is surely meant as an expression, so its mistakes are reported. */
    bool strict = braced || strstr(text, "cfg.");
    const Expression *parsed =
        braced ? parse_template(outer, text) : parse_inner(outer, text, strict ? outer->diagnostics : NULL);
    if (!parsed && strict)
        return NULL;
    if (outer->too_deep)
        return parser_too_deep(outer);
    return parser_node(outer, (Expression){SYNTAX_SUBSCRIPT, .count = parsed ? 1 : 0, .operands = &parsed, .name = text,
                                           .value = value_boolean(strict)});
}

const Expression *template_parse(Arena *arena, const char *text, Place place, Diagnostics *diagnostics)
{
    return parse_template(&(Parser){arena, diagnostics, place, text, text}, text);
}

const Expression *subscript_parse(Arena *arena, const char *text, Place place, Diagnostics *diagnostics)
{
    return parse_subscript(&(Parser){arena, diagnostics, place, text, text}, trimmed(arena, text, strlen(text)));
}
