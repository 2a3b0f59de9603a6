/* Stars and galaxies alike, as a model uses them. */
#ifndef MODEL_CLASS_H
#define MODEL_CLASS_H

#include "model/implementation.h"
#include "model/loader.h"

/* A star class or a galaxy, seen through its interface. */
typedef struct {
    const char *name, *doc, *symbol;
    const OrrStarClass *star; /* exactly one of these two is set */
    const Galaxy *galaxy;
    const OrrParam *params;
    size_t param_count;
    const Port *ports;
    size_t port_count;
    Value *defaults; /* a star's, worked out once */
    Alternatives alternatives;
    bool *has_warned; /* of each of a star's bindings */
} BlockClass;

/* NULL after an error. */
const BlockClass *find_class(Loader *loader, const char *name, Place place);
const BlockClass *class_of_star(Loader *loader, const OrrStarClass *registered);
const BlockClass *class_of_galaxy(Loader *loader, const Galaxy *galaxy);

#endif
