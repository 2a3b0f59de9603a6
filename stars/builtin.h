/* The stars and galaxies that come with Orrery. */
#ifndef STARS_BUILTIN_H
#define STARS_BUILTIN_H

#include <orrery/descriptor.h>

void register_builtin_stars(OrrRegistry *registry);

#endif
