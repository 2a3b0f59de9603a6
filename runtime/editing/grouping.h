/* Moving blocks into a new galaxy, which keeps the model's meaning. */
#ifndef EDITING_GROUPING_H
#define EDITING_GROUPING_H

#include "editing/editor.h"

/* False after refusing the edit. */
bool group_blocks(Editor *editor, const Edit *edit);

#endif
