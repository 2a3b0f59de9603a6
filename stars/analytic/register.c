/* Registers the stars that answer by formula. */
#include "stars.h"

void register_analytic_stars(OrrRegistry *registry)
{
    static const OrrStarClass *const classes[] = {
        &analytic_source,       &analytic_bursty_source, &analytic_mmpp_source,  &analytic_population,
        &analytic_station,      &analytic_queue,         &analytic_server,       &analytic_delay,
        &analytic_link,         &analytic_branch,        &analytic_class_switch, &analytic_round_robin,
        &analytic_switch,       &analytic_router,        &analytic_sink,         &analytic_probe,
        &analytic_http_clients, &analytic_http_servers,  &analytic_udp_source,   &engset_star,
        &analytic_assign,       &analytic_fork,          &analytic_join,         &analytic_pool,
        &analytic_resource,     &analytic_acquire,       &analytic_release,
    };
    for (size_t i = 0; i < sizeof classes / sizeof *classes; i++)
        orr_register_star(registry, classes[i]);
}
