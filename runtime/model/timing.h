/* A universe's stop, warm-up, slot, seed and tick. */
#ifndef MODEL_TIMING_H
#define MODEL_TIMING_H

#include "model/instance.h"

void read_times(Loader *loader, const Instance *instance, const XmlElement *universe);

#endif
