/* Web servers in a closed network, where each client is a customer who makes one request after another. These are the
 * two ways in which they differ from that: a page's requests overlap, and each server has a line of its own. */
#ifndef THEORY_TCP_SERVER_MODEL_H
#define THEORY_TCP_SERVER_MODEL_H

#include "math/scratch.h"
#include "theory/page_model.h"

typedef enum { BALANCE_BY_CLIENT, BALANCE_ROUND_ROBIN, BALANCE_RANDOM, BALANCE_LEAST_CONNECTIONS } Balance;

/* What one request meets when it is alone. */
typedef struct {
    double time, variance;
    /* At the place that takes requests at the lowest rate: a request's time there, and how many it takes at once. */
    double narrowest_time, narrowest_deviation, narrowest_servers;
} RequestPath;

/* Adds a place that a request comes to so many times, on average. */
void request_path_add(RequestPath *path, double visits, double mean, double variance, double servers);
/* The seconds by which a page's requests take less than they would one by one. */
double page_overlap(const PageShape *page, const RequestPath *path);

typedef struct {
    double servers, cores;
    Balance balance;
    double service, scv;
} ServerPool;

/* How much longer a request waits than it would if all the pool's cores shared one line. So many clients each spend
 * `elsewhere` between two requests. The shared line is spared their load while they wait elsewhere, so this is a
 * step from a `guess` towards the answer. */
double pool_extra_wait(Scratch *scratch, const ServerPool *pool, double clients, double elsewhere, double guess);

#endif
