/* The draft of a machine: its states are the symbols, and its transitions the wires. Both are taken from the elements,
 * so those that are faulty still show. */
#ifndef EDITING_DRAFT_STATES_H
#define EDITING_DRAFT_STATES_H

#include "editing/draft.h"

/* Once the draft has its states. A transition whose `goto` is missing or names no state leads back to its own. */
void draft_add_transitions(Draft *draft);
/* "idle #2" for the second <on> of that state. */
const char *transition_id(Arena *arena, const XmlElement *on);
/* That which one more <on> of a state would have. */
const char *next_transition_id(Arena *arena, const XmlElement *state);

#endif
