/* Getting about among the elements of one galaxy. */
#ifndef EDITING_ELEMENTS_H
#define EDITING_ELEMENTS_H

#include "model/language.h"

/* The next element after this one among those of a galaxy, in the order of the text and inside its loops, conditions,
 * states and layout too. Given the galaxy itself, the first. */
const XmlElement *next_within(const XmlElement *galaxy, const XmlElement *element);
/* The nearest element of this name around it, within its galaxy; or NULL. */
const XmlElement *enclosing(const XmlElement *element, const char *name);
/* The name must be that of an element. */
const ElementForm *form_named(const char *name);
/* Of the block that such an element makes without naming it; NULL for all others. */
const char *class_of_element(const char *name);
/* A <star>, or a <resource>. */
bool makes_block(const XmlElement *element);
/* One of those, a galaxy's port or a state. */
bool makes_symbol(const XmlElement *element);
/* As it is written, for an element that makes a block; otherwise NULL. */
const char *written_class(const XmlElement *element);
/* Whether a sheet has such elements, as declarations that are neither its parameters nor its symbols. */
bool is_member(const XmlElement *sheet, const char *kind);
/* Its `name`, or an import's `src`. */
const char *member_name(const XmlElement *member);
/* For a Map of the elements of one file. */
const char *element_key(Arena *arena, const XmlElement *element);

#endif
