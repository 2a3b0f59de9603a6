/* The stars of Petri nets. */
#include <orrery/star.h>

extern const OrrStarClass place_star, transition_star;

void register_petri_stars(OrrRegistry *registry)
{
    orr_register_star(registry, &place_star);
    orr_register_star(registry, &transition_star);
}
