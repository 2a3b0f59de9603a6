/* The classes of this folder. */
#ifndef ANALYTIC_STARS_H
#define ANALYTIC_STARS_H

#include <orrery/descriptor.h>

extern const OrrStarClass analytic_source, analytic_bursty_source, analytic_mmpp_source, analytic_population;
extern const OrrStarClass analytic_station, analytic_queue, analytic_server, analytic_delay, analytic_link;
extern const OrrStarClass analytic_branch, analytic_class_switch, analytic_round_robin, analytic_switch,
    analytic_router;
extern const OrrStarClass analytic_assign, analytic_sink, analytic_probe;
extern const OrrStarClass analytic_fork, analytic_join, analytic_pool, analytic_resource, analytic_acquire,
    analytic_release;
extern const OrrStarClass analytic_http_clients, analytic_http_servers, analytic_udp_source, engset_star;

#endif
