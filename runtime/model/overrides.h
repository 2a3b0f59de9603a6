/* --set NAME=EXPR, for a parameter of the universe or of any block, or for the matrix store. */
#ifndef MODEL_OVERRIDES_H
#define MODEL_OVERRIDES_H

#include "model/attribute.h"

/* One --set. */
typedef struct Override {
    char *path; /* may be a glob; "" for the universe */
    const char *param;
    XmlAttribute attribute;
    Place place;
    bool is_used;
    bool is_for_outermost; /* it passes over a block whose galaxy has that parameter too, and so hands it down */
} Override;

/* The equals sign of NAME=EXPR, or NULL. */
const char *find_equals(const char *text);
/* It cuts `name` in two, and keeps it. */
Override override_of(char *name, const char *value, Place place);
bool path_matches(const char *pattern, const char *path);
bool path_leads_into(char *pattern, const Block *block);
void report_unused_override(Loader *loader, const Override *override);

/* Those of the store take effect at once. */
void read_overrides(Loader *loader, const XmlElement *universe, Store *store);
/* The last --set of this parameter of the block, or else the element's attribute. `element` may be NULL. */
PlacedAttribute overridden(Loader *loader, const Block *block, const XmlElement *element, const char *name);
bool is_overridden_inside(Loader *loader, const Block *block);
void report_unused_overrides(Loader *loader);

#endif
