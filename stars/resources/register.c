/* Registers resources, and the stars that take and give back their units. */
#include "resources.h"

void register_resources_stars(OrrRegistry *registry)
{
    const OrrStarClass *const stars[] = {&resource_star, &activity_star, &acquire_star, &release_star};
    for (size_t i = 0; i < COUNT_OF(stars); i++)
        orr_register_star(registry, stars[i]);
}
