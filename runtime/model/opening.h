/* The start of a load: the universe's file, its plug-ins, its store and its parameters. */
#ifndef MODEL_OPENING_H
#define MODEL_OPENING_H

#include "model/instance.h"

/* The universe, with nothing in it yet. NULL after an error that leaves nothing to go on with. */
Instance *open_universe(Loader *loader);

#endif
