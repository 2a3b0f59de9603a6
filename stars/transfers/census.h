/* The figures of all transfers together. The first host keeps them, and calls these from its own handlers. */
#ifndef TRANSFERS_CENSUS_H
#define TRANSFERS_CENSUS_H

#include "transfers.h"

typedef struct Census Census;

extern const OrrMetrics census_metrics, band_metrics, endless_metrics;

/* In setup. */
Census *census_create(const TransferNetwork *network);
void census_start(Census *census);
void census_settle(Census *census);
void census_reset(Census *census);
void census_finish(Census *census);

#endif
