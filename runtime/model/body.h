/* Carries out a galaxy's elements for one instance: its stars, loops, conditions, wires and metrics. */
#ifndef MODEL_BODY_H
#define MODEL_BODY_H

#include "model/connect.h"

typedef struct {
    Loader *loader;
    Instance *galaxy;
    const BlockClass *alternative; /* if set, only the metrics are wanted */
    bool is_adding_resources;      /* they come first, so that any block can name them */
    bool is_adding_changes;        /* and nothing else */
    VECTOR(const Block *) children;
    WireRequests wires;
    size_t metrics;
    Map arrays;         /* the names that have elements, or a count of 0 */
    bool is_incomplete; /* an error has left blocks out, so the wires cannot be checked */
} GalaxyBody;

/* Makes the children, with their parameters, and lists the wires. It does not look inside the children. */
GalaxyBody carry_out_galaxy(Loader *loader, Instance *galaxy);
/* Reads the universe's <change> elements, which must be known before any block is made. */
void carry_out_changes(Loader *loader, Instance *universe);
/* A galaxy or star that is about to be replaced keeps its metrics' names. */
void define_replaced_metrics(Loader *loader, Instance *instance, const BlockClass *alternative);

#endif
