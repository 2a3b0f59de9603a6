/* Copying and pasting. The clipboard is elements of the model language, so it can be pasted into a text as well. */
#ifndef EDITING_CLIPBOARD_H
#define EDITING_CLIPBOARD_H

#include "editing/editor.h"

/* Each gives false after refusing the edit. */
bool copy_blocks(Editor *editor, const Edit *edit);
bool paste_blocks(Editor *editor, const Edit *edit);

#endif
