/* Follows each star's wires through the ports of galaxies to the stars that they enter. */
#ifndef MODEL_FLATTEN_H
#define MODEL_FLATTEN_H

#include "model/loader.h"

void flatten(Loader *loader);

#endif
