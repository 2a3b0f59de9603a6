/* Adding, removing and renaming blocks and ports. Each gives false after refusing the edit. */
#ifndef EDITING_BLOCK_EDITS_H
#define EDITING_BLOCK_EDITS_H

#include "editing/editor.h"

bool add_block(Editor *editor, const Edit *edit);
bool add_port(Editor *editor, const Edit *edit);
bool remove_parts(Editor *editor, const Edit *edit);
bool rename_block(Editor *editor, const Edit *edit);
bool own_galaxy(Editor *editor, const Edit *edit);

#endif
