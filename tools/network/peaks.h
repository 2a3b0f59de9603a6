/* Each link's highest offered load, over a series of matrices and over outages. */
#ifndef NETWORK_PEAKS_H
#define NETWORK_PEAKS_H

#include "network/offered.h"

/* From matrix files, each holding one period or several; with none, the network's own targets. `unit` may be NULL. */
bool periods_read(Periods *periods, const LoadedNetwork *loaded, Strings paths, const char *unit, double scale);

typedef struct {
    double ip, line; /* as in Loads */
    double utilization;
    const char *period, *failure; /* their names, or NULL */
} Peak;

/* By arc. */
Peak *find_peaks(Offered *offered, Outages outages);
/* The utilization of each. */
double *peak_utilizations(const Network *network, const Peak *peaks);
/* Warns if the network is cut, or else of the outages that cut it. `remedy` is what cannot mend that: "rate". */
void warn_of_cuts(Offered *offered, Outages outages, const char *remedy);

#endif
