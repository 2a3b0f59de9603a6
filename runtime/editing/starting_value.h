/* Values for the required parameters of a new block, with which a first model runs and is stable. */
#ifndef EDITING_STARTING_VALUE_H
#define EDITING_STARTING_VALUE_H

#include "model/class.h"

const char *starting_value(Library *library, const BlockClass *class, const OrrParam *param, const char *block_name);

#endif
