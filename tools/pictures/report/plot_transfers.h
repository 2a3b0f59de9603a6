/* Completion time and slowdown against the size of transfers. */
#ifndef REPORT_PLOT_TRANSFERS_H
#define REPORT_PLOT_TRANSFERS_H

#include "figure.h"
#include "study/results.h"
#include "tables/table.h"

/* A point for each band of size, with its interval. Nothing if the model completed no transfer. */
void plot_transfer_bands(Figure *figure, const Results *results);

/* Whether --flow-records wrote it. */
bool holds_transfer_records(const Table *table);
/* A curve for each file, or for each TCP and class of one file. Only transfers that start from `from` to `to` count. */
bool plot_transfer_records(Figure *figure, const Table *tables, size_t count, double from, double to);

#endif
