/* The TCP-modified Engset model of Heyman, Lakshman and Neidhardt, as in Below, section 3.4: clients that read and
 * download by turns share one bottleneck. Only the means of the page size and the reading time matter. */
#ifndef THEORY_TCP_ENGSET_H
#define THEORY_TCP_ENGSET_H

#include <orrery/statistics.h>

#define ENGSET_BASIS ((OrrBasis){ORR_APPROXIMATE, "the TCP-modified Engset model"})

typedef struct {
    double clients;
    double client_rate, link_rate; /* bit/s; the link's is finite */
    double page_bits, off_time;
    double buffer_bits, round_trip; /* the round trip with empty queues */
} EngsetModel;

typedef struct {
    double load;   /* of the link */
    double active; /* the mean number of downloads */
    double page_time;
    double client_throughput; /* bit/s, over reading and downloading */
    double congestion;        /* the share of the time in which the link holds the clients back */
} EngsetAnswer;

/* The share of a congested link's rate that TCP's sawtooth uses. */
double engset_efficiency(double buffer_bits, double link_rate, double round_trip);
EngsetAnswer engset_solve(const EngsetModel *model);

#endif
