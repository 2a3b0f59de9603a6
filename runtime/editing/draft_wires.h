/* The wires of a draft. They are taken from what each <connect> asks for, so one that cannot be laid still shows. */
#ifndef EDITING_DRAFT_WIRES_H
#define EDITING_DRAFT_WIRES_H

#include "editing/draft.h"
#include "model/connect.h"

/* Once the draft has its blocks. */
void draft_add_wires(Draft *draft, const WireRequests *requests);

#endif
