/* Below's allocation of clients (his section 4.1): how many it takes to carry a matrix, and on what hosts. */
#ifndef NETWORK_ALLOCATION_H
#define NETWORK_ALLOCATION_H

#include "network/workload.h"

/* By flow: the seconds that a page takes, while the network carries its targets. */
double *page_times(const Network *network, const Routes *routes, const Workload *workload);
/* The bit/s that one client downloads, reading time included: Below's r. */
double client_throughput(const Workload *workload, double page_time);
/* The bit/s of a flow's target that its own clients must download. */
double wanted_downloads(const Network *network, const Workload *workload, size_t flow);
/* Whether the ACKs and requests of the reverse flow alone exceed this one's target. */
bool is_swamped(const Network *network, const Workload *workload, size_t flow);
/* By how many bit/s they do; for a flow with no target, all of them. */
double excess_acks(const Network *network, const Workload *workload, size_t flow);

/* Sets the clients from the targets. More than the limit is an error. */
bool allocate_clients(Network *network, const Routes *routes, const Workload *workload);
/* Sets the targets to what the clients should cause. */
void expect_targets(Network *network, const Routes *routes, const Workload *workload);
/* The mean reading time with which `factor` times fewer clients cause the same load; not positive if none does. */
double reduced_off_time(const Network *network, const Routes *routes, const Workload *workload, double factor);
bool check_client_limit(const Network *network, const Routes *routes, const Workload *workload);
/* Gives each node the servers and the internal links that it lacks, and warns of those that are too small. */
void size_hosts(Network *network, const Routes *routes, const Workload *workload);

#endif
