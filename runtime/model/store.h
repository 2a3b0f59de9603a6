/* The matrix store: Below's Ptet6Config text format (his Figure 5.3), or a spreadsheet's table. */
#ifndef MODEL_STORE_H
#define MODEL_STORE_H

#include "base/diagnostics.h"
#include "expr/store_lookup.h"

Store *store_create(Arena *arena);
/* Takes a file's text, in the store's own form or as a table. With `overlay`, each key of the file replaces the whole
 * key of that name. Without it, such a key is an error. */
bool store_load(Store *store, const char *text, const char *path, bool overlay, Diagnostics *diagnostics);
/* The same for a text in Below's format. */
bool store_parse(Store *store, const char *text, const char *name, bool overlay, Diagnostics *diagnostics);
/* A string cell as it must be written: in double quotes, with \" \\ and \n, wherever it could be misread bare. */
const char *store_quote(Arena *arena, const char *text);

#endif
