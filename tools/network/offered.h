/* The loads that periods of traffic offer to a network, as one outage after another comes and goes. */
#ifndef NETWORK_OFFERED_H
#define NETWORK_OFFERED_H

#include "network/live_routes.h"
#include "network/loaded.h"
#include "network/outages.h"

typedef struct {
    const char *name; /* NULL for the network's own matrix */
    const double *matrix;
} Period;
typedef VECTOR(Period) Periods;

typedef struct {
    const LoadedNetwork *loaded;
    Periods periods;
    LiveRoutes *routes;
    const double **matrices; /* those of the periods; then, if any arc has framing, their requests and ACKs */
    size_t matrix_count;
    const double *loads;
    LineFactors *factors; /* by arc */

    const FailureCase *outage; /* the present one */
    double *shares;            /* as outage_shares() gives them */
    size_t mark;
    VECTOR(ArcCost) downed;
} Offered;

Offered *offered_create(const LoadedNetwork *loaded, Periods periods);
/* Each outage must end before the next begins, and before any cost changes. */
void offered_begin(Offered *offered, const FailureCase *outage);
void offered_end(Offered *offered);

/* In bit/s, without and with framing. */
static inline double offered_ip(const Offered *offered, size_t arc, size_t period)
{
    return offered->loads[arc * offered->matrix_count + period];
}

static inline double offered_line(const Offered *offered, size_t arc, size_t period)
{
    double ip = offered_ip(offered, arc, period);
    return offered->matrix_count == offered->periods.count
               ? ip
               : line_load(offered->factors[arc], ip, offered_ip(offered, arc, offered->periods.count + period));
}

/* Over what the outage leaves of the arc's rate. */
static inline double offered_utilization(const Offered *offered, size_t arc, size_t period)
{
    double line = offered_line(offered, arc, period);
    return line > 0 ? line / (offered->loaded->network.arcs[arc].rate * offered->shares[arc]) : 0;
}

/* What has no route; or, being TCP, no way back. */
typedef struct {
    size_t flows;
    double traffic;
    size_t bystanders; /* those of the flows that neither start nor end at a node that has failed */
} CutTraffic;
CutTraffic offered_cut(const Offered *offered, size_t period);

#endif
