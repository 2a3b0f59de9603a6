/* Telling the run's tracer what becomes of particles. */
#ifndef KERNEL_TRACING_H
#define KERNEL_TRACING_H

#include "kernel/region.h"

/* Fills in the record's time and star. Does nothing in a run that is not traced. */
void trace(const Star *star, TraceRecord record);

#endif
