/* The values of a block's parameters. Each is worked out when it is first needed, so defaults may use each other in any
 * order. Then each that changes during a run gets its timeline. */
#ifndef MODEL_SETTINGS_H
#define MODEL_SETTINGS_H

#include "model/frame.h"

/* Evaluates a new block's parameters. `element` and `outer` are NULL for the universe. */
void settle_parameters(Loader *loader, Instance *instance, const XmlElement *element, const ScopeFrame *outer);
/* The universe's parameters are needed to read the changes, and so follow them only then. */
void follow_changes_of_universe(Loader *loader, Instance *universe);
/* Makes an alternative the instance's class, with the parameters that they have in common. */
void adopt_class(Loader *loader, Instance *instance, const BlockClass *alternative);
bool is_at_default(Loader *loader, const Instance *instance, size_t param);

#endif
