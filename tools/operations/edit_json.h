/* Reading an edit from JSON. */
#ifndef ORRERY_OPERATIONS_EDIT_JSON_H
#define ORRERY_OPERATIONS_EDIT_JSON_H

#include "command.h"
#include "documents/json_tree.h"
#include "editing/edit.h"

/* False after reporting bad usage. */
bool edit_from_json(Invocation *invocation, const char *text, Edit *edit);
/* From [x, y]; false if it is none such. */
bool point_from_json(const json_t *pair, LayoutPoint *point);

#endif
