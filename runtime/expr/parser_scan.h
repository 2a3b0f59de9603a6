/* The parser's small pieces: errors, nodes, names, numbers and quoted text. */
#ifndef EXPR_PARSER_SCAN_H
#define EXPR_PARSER_SCAN_H

#include "expr/syntax.h"

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Place place;
    const char *text, *at;
    unsigned depth;
    bool too_deep;
} Parser;

/* These report an error and give NULL. */
const Expression *parser_fail(const Parser *parser, Code code, const char *format, ...) ORR_PRINTF(3, 4);
const Expression *parser_expected(Parser *parser, const char *what);
const Expression *parser_too_deep(Parser *parser);
/* Copies a node and its operands. NULL if an operand is, or if the tree gets too deep. */
const Expression *parser_node(Parser *parser, Expression node);
const Expression *parser_literal(Parser *parser, Value value);
const Expression *parser_operation(Parser *parser, Operation operation, const char *sign, const Expression *left,
                                   const Expression *right);

/* The next character that is not white space. */
char scan_peek(Parser *parser);
/* Takes a sign or a whole keyword, if it comes next. */
bool scan_accept(Parser *parser, const char *token);
/* NULL, with nothing taken, if no name starts right here. */
const char *scan_name(Parser *parser);
/* From the opening quote. NULL after an error. */
const char *scan_quoted(Parser *parser);
/* A number with its unit. */
const Expression *scan_quantity(Parser *parser);
/* The bracket or brace that closes the one at `open`, or NULL. */
const char *scan_closer(const char *open);

#endif
