/* The block reference: stars, galaxies and modules, described alike. */
#ifndef ORRERY_ANALYSIS_REFERENCE_H
#define ORRERY_ANALYSIS_REFERENCE_H

#include "model/library.h"

typedef struct {
    const char *name, *doc;
    bool is_input, is_bus, optional;
} PortEntry;

typedef struct {
    OrrMethod method;
    const char *class_name;
} StandIn;

typedef struct {
    const char *name, *doc;
    const char *kind;   /* "galaxy", "machine", "star" or "module" */
    const char *family; /* of a module */
    const char *replaces;
    unsigned methods; /* of a star */
    VECTOR(OrrParam) params;
    VECTOR(PortEntry) ports;
    VECTOR(OrrMetric) metrics;
    VECTOR(StandIn) stand_ins;
} ClassEntry;

typedef VECTOR(ClassEntry) Reference;

/* Galaxies, then stars, then modules, each in order of name. With a glob, only the classes that it matches. */
Reference reference_create(Library *library, const OrrRegistry *registry, const char *glob);
/* The classes of a folder or a file, or the one that a path such as lib/breaker names. */
Reference reference_at(Library *library, const char *path);
/* One galaxy, though it be faulty. */
ClassEntry reference_of_galaxy(Library *library, const Galaxy *galaxy);
/* What a parameter takes, in a word or two: "random", "list", "choice". */
const char *param_type_text(Arena *arena, const OrrParam *param);

#endif
