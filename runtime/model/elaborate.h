/* Builds what is inside a galaxy, down to its stars. */
#ifndef MODEL_ELABORATE_H
#define MODEL_ELABORATE_H

#include "model/body.h"

void elaborate(Loader *loader, Instance *galaxy);
/* Its first step: makes the children and wires them, but does not look inside them. */
GalaxyBody elaborate_children(Loader *loader, Instance *galaxy);

#endif
