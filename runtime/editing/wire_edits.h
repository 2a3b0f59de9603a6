/* Laying and removing wires. Each gives false after refusing the edit. */
#ifndef EDITING_WIRE_EDITS_H
#define EDITING_WIRE_EDITS_H

#include "editing/selection.h"

bool connect_ends(Editor *editor, const Edit *edit);
/* `leaving` has the blocks that are removed with them. */
bool remove_wires(Editor *editor, Strings ids, const BlockSelection *leaving);
/* Mends the wires of a block that gains or loses its `count`. */
void rewire_for_count(Editor *editor, const DraftBlock *block, bool is_array);

#endif
