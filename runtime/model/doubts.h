/* Warns of stars' parameters that are valid but will hardly do what was meant: slips for exponential(), laws that can
 * leave their range, and times that the tick is too coarse for. */
#ifndef MODEL_DOUBTS_H
#define MODEL_DOUBTS_H

#include "model/loader.h"

/* For a model that has been elaborated without errors. */
void report_doubts(Loader *loader);

#endif
