/* The stars, galaxies and modules that a model can use. */
#ifndef GRAPH_REGISTRY_H
#define GRAPH_REGISTRY_H

#include "base/diagnostics.h"
#include "base/map.h"

#include <orrery/descriptor.h>

typedef struct {
    const void *entry;
    const char *stamp; /* its file's size and time */
} LoadedPlugin;

typedef struct {
    const char *name, *text;
} GalaxyText;

/* A share that blocks of some classes rule out when a parameter has a certain value, so that it needs no bound. */
typedef struct {
    const char *classes, *metric, *parameter;
    const char *word; /* NULL for infinity */
} Impossibility;

/* It holds copies of the descriptors, in this release's layout. It is read-only once models are loaded. */
struct OrrRegistry {
    Arena *arena;
    Diagnostics *diagnostics; /* for faulty descriptors */
    VECTOR(const OrrStarClass *) stars;
    VECTOR(const OrrModuleClass *) modules;
    VECTOR(GalaxyText) galaxies;
    Map stars_by_name;
    Map yielding;                 /* by name: the built-in stars that give way to a user's class of that name */
    Map built_in;                 /* by name: the stars that were there when the others were let yield */
    const OrrStarClass *resource; /* the class of a <resource>, even once it has yielded its name */
    VECTOR(LoadedPlugin) plugins;
    const Impossibility *impossibilities; /* NULL, or ending with a zeroed one */
};

OrrRegistry *registry_create(Arena *arena, Diagnostics *diagnostics);
/* One to add to, which leaves the original alone. The original must outlive it. */
OrrRegistry *registry_copy(const OrrRegistry *original, Arena *arena);
/* Marks each star so far as yielding, unless it is among the names, which spaces separate. A star or galaxy that is
 * then registered under its name takes its place, and the stars that implement it go too. */
void registry_let_yield(OrrRegistry *registry, const char *kept_names);
/* Whether it has a `finish` that is no built-in star's. Those only warn, whereas a plug-in's frees something. */
bool star_owns_resources(const OrrRegistry *registry, const OrrStarClass *star);
bool star_yields(const OrrRegistry *registry, const char *name);
/* Each gives NULL if there is none. A star that implements a class is as it was registered: see star_completed(). */
const OrrStarClass *registry_star(const OrrRegistry *registry, const char *name);
const GalaxyText *registry_galaxy(const OrrRegistry *registry, const char *name);
const OrrModuleClass *registry_module(const OrrRegistry *registry, const char *family, const char *name);

/* An array of a descriptor, in this release's layout. */
const void *descriptor_items(Arena *arena, const void *items, size_t count, size_t item_size, size_t wanted_size);
/* What is wrong with a declaration, or NULL. */
const char *param_fault(const OrrParam *param);
const char *metric_fault(const OrrMetric *metric);
/* Whether a formula can read it: it is the mean over time, or the last value, of something that is known at any time.
 */
bool metric_is_level(const OrrMetric *metric);
/* Reports a fault of one part of a descriptor, unless it is NULL. */
bool check_descriptor_part(Diagnostics *diagnostics, const char *owner, const char *part, const char *fault);
unsigned star_methods(const OrrStarClass *star);
bool star_works_under(const OrrStarClass *star, OrrMethod method);
/* "simulation", "analytic" or "tfa" */
const char *method_name(OrrMethod method);
bool method_parse(const char *name, OrrMethod *method);

#endif
