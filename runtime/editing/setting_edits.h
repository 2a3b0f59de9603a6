/* Changing attributes and parameters. Each gives false after refusing the edit. */
#ifndef EDITING_SETTING_EDITS_H
#define EDITING_SETTING_EDITS_H

#include "editing/editor.h"

/* Only what would take the element off the sheet is refused. A wrong value or parameter is for `outline` to report. */
bool check_attribute(Editor *editor, const char *kind, const char *name, const char *value);
/* Adds an element to the sheet, with the edit's name as its `key` and then the edit's attributes. */
void insert_declaration(Editor *editor, const char *kind, const char *key, const Edit *edit);

bool set_attribute(Editor *editor, const Edit *edit);
bool declare_param(Editor *editor, const Edit *edit);

#endif
