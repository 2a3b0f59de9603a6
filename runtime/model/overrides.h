/* --set NAME=EXPR, for a parameter of the universe or of any block. */
#ifndef MODEL_OVERRIDES_H
#define MODEL_OVERRIDES_H

#include "model/attribute.h"

void read_overrides(Loader *loader);
/* The last --set of this parameter of the block, or else the element's attribute. `element` may be NULL. */
PlacedAttribute overridden(Loader *loader, const Block *block, const XmlElement *element, const char *name);
bool is_overridden_inside(Loader *loader, const Block *block);
void report_unused_overrides(Loader *loader);

#endif
