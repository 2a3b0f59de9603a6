/* Graphviz keeps its parser, its messages and its default attributes in global variables, so only one thread at a time
 * may call it. */
#ifndef IMPORT_GRAPHVIZ_LOCK_H
#define IMPORT_GRAPHVIZ_LOCK_H

#include "base/escape.h"

/* A declaration: holds the lock until the enclosing block is left, by an escape too. It does not nest. Defer the
 * release of Graphviz's objects after it, so that they go first. */
#define LOCK_GRAPHVIZ() DEFER(graphviz_unlock, graphviz_lock())

void *graphviz_lock(void);
void graphviz_unlock(void *lock);

#endif
