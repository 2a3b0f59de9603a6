/* Notices a tick that is too coarse for the times that stars work out as they run, which the loader cannot see. It is
 * at work only in the first replication, and only if the tick is longer than usual. */
#ifndef KERNEL_TICK_WATCH_H
#define KERNEL_TICK_WATCH_H

#include "kernel/run.h"

/* Before the stars' setup, and after it. */
void tick_watch_open(Run *run);
void tick_watch_connect(Run *run);
/* For a run that has `tick_watches`: a star has asked for a time in ticks, or for a pace. */
void tick_watch_time(const void *star, double ticks);
void tick_watch_pace(const void *star, double ticks_per_byte);
/* Warns of each star whose times so far call for it, once. */
void tick_watch_review(const Run *run);

#endif
