/* The stars that route, combine and compute. */
#include <orrery/star.h>

extern const OrrStarClass assign_star, batch_star, branch_star, cache_star, call_star, class_switch_star, counter_star,
    expression_star, fork_star, gate_star, if_star, join_star, round_robin_star, sampler_star, shortest_queue_star,
    switch_star, timer_star, unbatch_star;

void register_logic_stars(OrrRegistry *registry)
{
    const OrrStarClass *const stars[] = {
        &assign_star,      &batch_star,      &branch_star,         &cache_star,  &call_star,  &class_switch_star,
        &counter_star,     &expression_star, &fork_star,           &gate_star,   &if_star,    &join_star,
        &round_robin_star, &sampler_star,    &shortest_queue_star, &switch_star, &timer_star, &unbatch_star};
    for (size_t i = 0; i < sizeof stars / sizeof *stars; i++)
        orr_register_star(registry, stars[i]);
}
