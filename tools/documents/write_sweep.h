/* A sweep's finished points as a table, JSON or CSV. */
#ifndef ORRERY_DOCUMENTS_WRITE_SWEEP_H
#define ORRERY_DOCUMENTS_WRITE_SWEEP_H

#include "operations/destination.h"
#include "study/sweep.h"

void write_sweep(Invocation *invocation, FILE *stream, Format format, const Sweep *sweep);

#endif
