/* The grammar of expressions, by precedence climbing. */
#ifndef EXPR_PARSER_H
#define EXPR_PARSER_H

#include "expr/parser_scan.h"

/* Parses the whole of `text`, as a part of what `outer` is parsing. */
const Expression *parse_inner(Parser *outer, const char *text, Diagnostics *diagnostics);

#endif
