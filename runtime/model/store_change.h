/* --set cfg.KEY=EXPR, for a key of the matrix store, one of its rows or one cell. */
#ifndef MODEL_STORE_CHANGE_H
#define MODEL_STORE_CHANGE_H

#include "model/store.h"

/* `target` starts with "cfg.", and means what it does in an expression. False after an error. */
bool store_change(Store *store, const char *target, const char *text, Place place, Diagnostics *diagnostics);

#endif
