/* Builds what is inside a galaxy, down to its stars. */
#ifndef MODEL_ELABORATE_H
#define MODEL_ELABORATE_H

#include "model/instance.h"

void elaborate(Loader *loader, Instance *galaxy);

#endif
