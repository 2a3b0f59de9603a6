/* Each link's highest offered load, over a series of matrices and over single failures. */
#ifndef NETWORK_PEAKS_H
#define NETWORK_PEAKS_H

#include "network/loaded.h"

typedef struct {
    const char *name; /* NULL for the network's own matrix */
    const double *matrix;
} Period;
typedef VECTOR(Period) Periods;

/* From matrix files, each holding one period or several; with none, the network's own targets. `unit` may be NULL. */
bool periods_read(Periods *periods, const LoadedNetwork *loaded, Strings paths, const char *unit, double scale);

#define NO_FAILURE SIZE_MAX

/* The network while one link, given by either of its arcs, is down both ways. */
typedef struct {
    Network network;
    const Routes *routes;
} Outage;
const Outage *outage_of(const LoadedNetwork *loaded, size_t arc, Arena *arena);

/* What has no route. */
typedef struct {
    size_t flows;
    double traffic;
} CutTraffic;
/* TCP needs a way back too. */
CutTraffic outage_cut(const Outage *outage, const double *matrix, double udp_share);

typedef struct {
    double ip, line; /* as in Loads */
    const char *period;
    size_t failed; /* an arc of the link that was down, or NO_FAILURE */
} Peak;

/* By arc. Failures that cut the network are reported as a warning. */
Peak *find_peaks(const LoadedNetwork *loaded, Periods periods, bool with_failures);

#endif
