/* Declaring a sheet's members: a machine's variables and ports, the fields of jobs, and imports. */
#ifndef EDITING_MEMBER_EDITS_H
#define EDITING_MEMBER_EDITS_H

#include "editing/editor.h"

/* False after refusing the edit. */
bool declare_member(Editor *editor, const Edit *edit);

#endif
