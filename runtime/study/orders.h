/* Jobs that run elsewhere. A driver takes an order, gets its bytes to a remote worker by any means, and brings back the
 * bytes of the outcome. Both ends must be the same build, and see the same files. */
#ifndef STUDY_ORDERS_H
#define STUDY_ORDERS_H

#include "study/job.h"

/* Between advances. False if there is none to hand out just now. `order` starts empty. */
bool scheduler_take_order(Scheduler *scheduler, Text *order);
/* Between advances. An outcome that is no longer awaited is ignored. False if the bytes are no outcome; its order is
 * then still awaited. */
bool scheduler_return_outcome(Scheduler *scheduler, const void *bytes, size_t size);

/* ---- For remote_worker.c ---- */

/* Says which job an order or an outcome belongs to. It ends their bytes. */
typedef struct {
    uint64_t kind; /* tells orders from outcomes, and machines of unlike words apart */
    uint64_t queue, index;
    uint64_t body_size; /* of an outcome; its messages follow that */
    uint64_t checksum;  /* of all that comes before */
} JobLabel;

/* False if the bytes are no order. Otherwise what Work.write_order wrote comes first in them. */
bool order_label(const void *bytes, size_t size, JobLabel *label);
/* Turns a finished job's outcome into what scheduler_return_outcome() takes. */
void seal_outcome(Job *job, JobLabel order);

#endif
