/* --set NAME=EXPR, for a parameter of the universe or of any block, or for the matrix store. */
#ifndef MODEL_OVERRIDES_H
#define MODEL_OVERRIDES_H

#include "model/attribute.h"

/* Those of the store take effect at once. */
void read_overrides(Loader *loader, const XmlElement *universe, Store *store);
/* The last --set of this parameter of the block, or else the element's attribute. `element` may be NULL. */
PlacedAttribute overridden(Loader *loader, const Block *block, const XmlElement *element, const char *name);
bool is_overridden_inside(Loader *loader, const Block *block);
void report_unused_overrides(Loader *loader);

#endif
