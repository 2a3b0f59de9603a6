/* First in, first out: the scheduler that tells no classes apart. */
#include <orrery/scheduler.h>

const OrrModuleClass fifo_scheduler = {
    .family = ORR_SCHEDULER_FAMILY,
    .name = "fifo",
    .doc = "Keeps the packets of all classes in one queue.",
    .operations = &(const OrrScheduler){0},
};
