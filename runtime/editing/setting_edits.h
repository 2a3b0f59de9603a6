/* Changing attributes and parameters. Each gives false after refusing the edit. */
#ifndef EDITING_SETTING_EDITS_H
#define EDITING_SETTING_EDITS_H

#include "editing/editor.h"

bool set_attribute(Editor *editor, const Edit *edit);
bool declare_param(Editor *editor, const Edit *edit);

#endif
