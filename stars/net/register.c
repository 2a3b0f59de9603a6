/* The stars of packet networks, and the built-in queue disciplines and schedulers. */
#include <orrery/descriptor.h>

extern const OrrStarClass link_star, packet_queue_star, reassembler_star, router_star, segmenter_star, transmitter_star,
    udp_sink_star, udp_source_star;
extern const OrrModuleClass codel_discipline, droptail_discipline, fq_codel_discipline, pie_discipline, red_discipline,
    step_discipline, drr_scheduler, fifo_scheduler, priority_scheduler;

void register_net_stars(OrrRegistry *registry)
{
    const OrrStarClass *const stars[] = {&link_star,      &packet_queue_star, &reassembler_star, &router_star,
                                         &segmenter_star, &transmitter_star,  &udp_sink_star,    &udp_source_star};
    for (size_t i = 0; i < sizeof stars / sizeof *stars; i++)
        orr_register_star(registry, stars[i]);
    const OrrModuleClass *const modules[] = {&codel_discipline, &droptail_discipline, &fq_codel_discipline,
                                             &pie_discipline,   &red_discipline,      &step_discipline,
                                             &drr_scheduler,    &fifo_scheduler,      &priority_scheduler};
    for (size_t i = 0; i < sizeof modules / sizeof *modules; i++)
        orr_register_module(registry, modules[i]);
}
