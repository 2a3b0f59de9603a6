/* Reading an edit from JSON. */
#ifndef ORRERY_OPERATIONS_EDIT_JSON_H
#define ORRERY_OPERATIONS_EDIT_JSON_H

#include "command.h"
#include "editing/edit.h"

/* False after reporting bad usage. */
bool edit_from_json(Invocation *invocation, const char *text, Edit *edit);

#endif
