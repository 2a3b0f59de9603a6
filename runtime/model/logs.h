/* The logs that stars with the role ORR_ROLE_LOG_READER name. They are read with the model, and not in a run's setup,
 * because their classes must be numbered with the others, and so that replications share them. */
#ifndef MODEL_LOGS_H
#define MODEL_LOGS_H

#include "model/loader.h"

/* Once all blocks are made, and before symbols are numbered. */
void read_logs(Loader *loader);

#endif
