/* JSON as a tree of Jansson's, owned by an arena. */
#ifndef IMPORT_JSON_PARSE_H
#define IMPORT_JSON_PARSE_H

#include "base/arena.h"

#include <jansson.h>

/* NULL if the text is no JSON, and then `error` says why. It escapes if memory runs out. */
json_t *tree_parse(Arena *arena, const char *text, size_t length, size_t flags, json_error_t *error);

#endif
