/* Each folder's register.c defines register_FOLDER_stars(). The build lists the folders in star_folders.inc, and
 * the files of galaxies/ in galaxies.inc. */
#include "builtin.h"

#include "graph/registry.h"

#define FOLDER(name) void register_##name##_stars(OrrRegistry *registry);
#include "star_folders.inc"
#undef FOLDER

static const struct {
    const char *name;
    const unsigned char *text;
} galaxies[] = {
#define TEXT(name, ...) {name, (const unsigned char[]){__VA_ARGS__}},
#include "galaxies.inc"
#undef TEXT
};

static const Impossibility impossibilities[] = {
    {"station FifoStation Pool TokenBucket", "loss", "buffer"},
    {"Queue", "loss", "capacity"},
    {"station FifoStation", "wait_probability", "servers"},
    {"routerPort Link", "marked", "queue", "droptail"},
    {0},
};

const StarFolder star_folders[] = {
#define FOLDER(name) {#name, register_##name##_stars},
#include "star_folders.inc"
#undef FOLDER
    {0},
};

void register_builtin_stars(OrrRegistry *registry)
{
    registry->impossibilities = impossibilities;
    for (const StarFolder *folder = star_folders; folder->name; folder++)
        folder->register_stars(registry);
    for (size_t i = 0; i < sizeof galaxies / sizeof *galaxies; i++)
        orr_register_galaxy(registry, galaxies[i].name, (const char *)galaxies[i].text);
}
