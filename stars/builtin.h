/* The stars and galaxies that come with Orrery. */
#ifndef STARS_BUILTIN_H
#define STARS_BUILTIN_H

#include <orrery/descriptor.h>

void register_builtin_stars(OrrRegistry *registry);

typedef struct {
    const char *name;
    void (*register_stars)(OrrRegistry *registry);
} StarFolder;

extern const StarFolder star_folders[]; /* ends with a zeroed one */

#endif
