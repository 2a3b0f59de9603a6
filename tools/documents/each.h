/* What --each adds to a table. */
#ifndef ORRERY_DOCUMENTS_EACH_H
#define ORRERY_DOCUMENTS_EACH_H

#include "results.h"

/* A row for each replication, and a column for each metric that was asked for, or else for the main ones. */
void write_each_replication(Writer *writer, const ShownResults *shown);

#endif
