/* How a state diagram words a machine's elements, which may be faulty. */
#ifndef SCENE_STATE_WORDS_H
#define SCENE_STATE_WORDS_H

#include "base/text.h"
#include "model/xml.h"

/* Of an <on>: "in [n > 2]", "after frame". */
const char *trigger_words(Arena *arena, const XmlElement *on);
/* Of an <on> or a <state>, in the order in which they are done: "n := n + 1", "hold", "send out". */
Strings action_words(Arena *arena, const XmlElement *element);

#endif
