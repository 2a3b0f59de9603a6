/* A spreadsheet's table as a matrix store: each column is a key with one row. */
#ifndef MODEL_STORE_TABLE_H
#define MODEL_STORE_TABLE_H

#include "model/store.h"

/* As store_parse(). */
bool store_parse_table(Store *store, const char *text, const char *path, bool overlay, Diagnostics *diagnostics);

#endif
