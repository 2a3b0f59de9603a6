/* Decides whether a block runs as drawn, or which alternative stands in for it. */
#ifndef MODEL_ALTERNATIVES_H
#define MODEL_ALTERNATIVES_H

#include "model/instance.h"

/* Once its ports are wired. */
void choose_implementation(Loader *loader, Instance *instance);

#endif
