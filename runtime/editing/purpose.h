/* What a parameter is for, as far as the descriptors tell: the kind of value that it takes, and one to start from. */
#ifndef EDITING_PURPOSE_H
#define EDITING_PURPOSE_H

#include "model/library.h"

/* A galaxy's parameter of no stated type has that of the first star that it is handed to. `galaxy` is NULL for a star's
 * parameter. */
OrrType param_final_type(Library *library, const Galaxy *galaxy, const OrrParam *param);
/* The next element after this one among those of a galaxy, in the order of the text and inside its loops, conditions
 * and layout too. Given the galaxy itself, the first. */
const XmlElement *next_within(const XmlElement *galaxy, const XmlElement *element);

#endif
