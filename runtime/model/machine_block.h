/* Makes a star of a block whose class is a machine. */
#ifndef MODEL_MACHINE_BLOCK_H
#define MODEL_MACHINE_BLOCK_H

#include "model/instance.h"

/* Works out the machine's formulas with the block's parameters, and sets the block's `star`, `star_settings` and
 * `machine`. False after an error. */
bool implement_machine(Loader *loader, Instance *instance);

#endif
