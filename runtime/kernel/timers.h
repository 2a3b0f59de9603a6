/* Stars' timers. */
#ifndef KERNEL_TIMERS_H
#define KERNEL_TIMERS_H

#include "kernel/star.h"

/* In a fused galaxy too. */
void wake_in_next_microstep(Alarm *alarm, OrrTag tag);

#endif
