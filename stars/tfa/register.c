/* The stars of traffic-flow analysis (Lencse), and his application model with its adaptive routing. */
#include <orrery/descriptor.h>

extern const OrrStarClass call_control_star, terminals_star, transaction_server_star, tfa_branch_star,
    tfa_class_switch_star, tfa_clients_star, tfa_delay_star, tfa_link_star, tfa_servers_star, tfa_sink_star,
    tfa_source_star, tfa_station_star, tfa_terminals_star, tfa_udp_source_star;

void register_tfa_stars(OrrRegistry *registry)
{
    const OrrStarClass *const stars[] = {
        &call_control_star, &terminals_star,   &transaction_server_star, &tfa_branch_star,     &tfa_class_switch_star,
        &tfa_clients_star,  &tfa_delay_star,   &tfa_link_star,           &tfa_servers_star,    &tfa_sink_star,
        &tfa_source_star,   &tfa_station_star, &tfa_terminals_star,      &tfa_udp_source_star,
    };
    for (size_t i = 0; i < sizeof stars / sizeof *stars; i++)
        orr_register_star(registry, stars[i]);
}
