/* What a network's parameters say about its traffic, and the load that a matrix then offers to each link. */
#ifndef NETWORK_WORKLOAD_H
#define NETWORK_WORKLOAD_H

#include "graph/graph.h"
#include "network/routes.h"
#include "theory/page_model.h"

typedef struct {
    PageShape page;
    PageVolume volume;
    double off_time; /* the mean */
    double udp_share, growth;
    double client_rate, client_upload_rate, server_rate, lan_delay, max_connections;
    double cores;             /* of a server that its workers can use */
    double servers, lan_rate; /* NaN where each node has its own */
    OrrFraming framing;
    bool ecmp;
    double transfer_load, transfer_size; /* of a pattern of transfers; the first may be NaN */
    bool is_incast;
} Workload;

/* A number, a boolean or a distribution's mean; `otherwise` for anything else. */
double setting_mean(const Block *block, const char *name, double otherwise);
/* A choice's place in `choices`; 0 for anything else. */
int setting_choice(const Block *block, const char *name, const char *choices);
Workload workload_read(const Block *universe);

/* The bytes that go up for each byte that comes down: Below's q. */
double reverse_share(const Workload *workload);
/* What the clients must download of `there`, so that with the ACKs of `back` it adds up. It is 0 if they exceed it. */
double download_part(const Workload *workload, double there, double back);
/* A line's bits for each IP bit of downloads. */
double framing_factor(const Workload *workload, OrrFraming framing);

/* The same for downloads, and for requests and ACKs, whose small packets suffer most from framing. */
typedef struct {
    double down, up;
} LineFactors;
LineFactors line_factors(const Workload *workload, OrrFraming framing);
/* The part of a matrix that is requests and ACKs. */
double *upload_matrix(const Network *network, const Workload *workload, const double *matrix, Arena *arena);

/* `uploads` is a part of `ip`. */
static inline double line_load(LineFactors factors, double ip, double uploads)
{
    return (ip - uploads) * factors.down + uploads * factors.up;
}

/* By arc, in bit/s. */
typedef struct {
    double *ip, *line; /* without and with framing */
} Loads;

double *network_targets(const Network *network, Arena *arena);
Loads offered_loads(const Network *network, const Routes *routes, const Workload *workload, const double *matrix,
                    Arena *arena);
/* `line` over each arc's rate. */
double *utilizations(const Network *network, Loads loads, Arena *arena);

#endif
