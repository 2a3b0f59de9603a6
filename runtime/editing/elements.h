/* Getting about among the elements of one galaxy. */
#ifndef EDITING_ELEMENTS_H
#define EDITING_ELEMENTS_H

#include "model/xml.h"

/* The next element after this one among those of a galaxy, in the order of the text and inside its loops, conditions
 * and layout too. Given the galaxy itself, the first. */
const XmlElement *next_within(const XmlElement *galaxy, const XmlElement *element);
/* The nearest element of this name around it, within its galaxy; or NULL. */
const XmlElement *enclosing(const XmlElement *element, const char *name);
/* For a Map of the elements of one file. */
const char *element_key(Arena *arena, const XmlElement *element);

#endif
