/* The edits that only machines have. Each gives false after refusing the edit. */
#ifndef EDITING_MACHINE_EDITS_H
#define EDITING_MACHINE_EDITS_H

#include "editing/selection.h"

bool add_machine(Editor *editor, const Edit *edit);
bool add_state(Editor *editor, const Edit *edit);
bool connect_states(Editor *editor, const Edit *edit);
/* If the first state is among those that leave, another takes its part. */
void keep_a_start(Editor *editor, const BlockSelection *leaving);

#endif
