/* Jansson's trees, owned by an arena. Jansson tells of a failed allocation by its results; these functions escape
 * instead. Each new value joins its parent at once, so an escape leaks nothing. */
#ifndef ORRERY_DOCUMENTS_JSON_TREE_H
#define ORRERY_DOCUMENTS_JSON_TREE_H

#include "base/text.h"
#include "import/json_parse.h"

/* An empty object. */
json_t *tree_create(Arena *arena);

/* Adds a value straight from one of Jansson's constructors, and gives it. In an array, `key` is NULL. */
json_t *tree_add(json_t *parent, const char *key, json_t *value);
/* Each adds null for what JSON cannot hold: NULL, a text that is not UTF-8, a number that is not finite. */
void tree_add_text(json_t *parent, const char *key, const char *text);
void tree_add_number(json_t *parent, const char *key, double number);

/* Without spaces, and with so many significant digits. */
const char *tree_text(Arena *arena, const json_t *tree, size_t digits);

#endif
