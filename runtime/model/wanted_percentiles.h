/* Finds the percentiles that a run is to add: those asked for, and those that options and <metric> elements name. */
#ifndef MODEL_WANTED_PERCENTILES_H
#define MODEL_WANTED_PERCENTILES_H

#include "model/loader.h"

void gather_percentiles(Loader *loader);

#endif
