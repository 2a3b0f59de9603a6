/* A network has too many ports for each to keep the distribution of its wait unasked. This turns on the parameter
 * `wait_percentiles` of those whose percentiles an option or a <metric> names. */
#ifndef MODEL_WAIT_REQUESTS_H
#define MODEL_WAIT_REQUESTS_H

#include "model/instance.h"

/* Before the block's implementation is chosen. The <metric> elements of the galaxies around it are known by then. */
void heed_wait_requests(Loader *loader, Instance *instance);

#endif
