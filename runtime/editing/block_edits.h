/* Adding, removing and renaming blocks, ports and states. Each gives false after refusing the edit. */
#ifndef EDITING_BLOCK_EDITS_H
#define EDITING_BLOCK_EDITS_H

#include "editing/editor.h"

/* The edit's name, or a free one like the wish. It is noted as added, at the edit's point. NULL after refusing it. */
const char *name_new_symbol(Editor *editor, const Edit *edit, const char *wish);

bool add_block(Editor *editor, const Edit *edit);
bool add_port(Editor *editor, const Edit *edit);
bool remove_parts(Editor *editor, const Edit *edit);
bool rename_block(Editor *editor, const Edit *edit);
bool own_galaxy(Editor *editor, const Edit *edit);

#endif
