/* Parses text that is mostly literal: templates with {expression} in them, and subscripts. */
#ifndef EXPR_PARSER_TEMPLATE_H
#define EXPR_PARSER_TEMPLATE_H

#include "expr/parser_scan.h"

const Expression *parse_subscript(Parser *outer, const char *text);

#endif
