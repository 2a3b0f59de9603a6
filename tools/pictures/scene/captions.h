/* The words on a block: its key parameters, and a state's or a transition's deeds. */
#ifndef SCENE_CAPTIONS_H
#define SCENE_CAPTIONS_H

#include "editing/draft.h"

/* How a symbol is worded: in a list, under a block with long lines broken in two, or there with expressions for values.
 */
typedef enum { CAPTIONS_LISTED, CAPTIONS_DRAWN, CAPTIONS_OF_CLASS } CaptionForm;

/* The few lines that say most about a symbol. `ties` are those of ties_of().  */
Strings symbol_captions(Arena *arena, const Draft *draft, const DraftBlock *symbol, const Map *ties, CaptionForm form);
/* Of an <on>, what sets it off and then what it does, with a line for each deed if they are long. Of a <state>, what it
 * does. */
Strings machine_captions(Arena *arena, const XmlElement *element);
/* "name = value", with the value cut to a length; NULL if it has none worth showing. */
const char *setting_caption(Arena *arena, const Setting *setting, const char *time_unit, size_t length);
/* That of the universe which a draft's block is in, or NULL. */
const char *draft_time_unit(const Block *block);
/* As a user would write it, but with long fractions rounded, inside lists and distributions too. */
const char *brief_value(Arena *arena, const Value *value, const char *time_unit);
/* value_string(), with its times and rates in that unit unless it is NULL. */
const char *value_in_time_unit(Arena *arena, const Value *value, const char *time_unit);
/* "d" or "h" for a time of whole days, or of several whole hours; otherwise NULL. */
const char *whole_time_unit(double seconds);
/* Whether the blocks of a stack differ in this setting of the first. */
bool setting_varies(const Block *const *blocks, size_t count, const Setting *setting);
const char *listed(Arena *arena, Strings texts, const char *separator);

#endif
