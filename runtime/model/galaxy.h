/* The interface of a galaxy or a machine, as its XML declares it. */
#ifndef MODEL_GALAXY_H
#define MODEL_GALAXY_H

#include "base/map.h"
#include "graph/graph.h"
#include "model/language.h"

/* Where a parameter is declared. */
typedef struct {
    const XmlElement *element; /* a <param>, or the <params> that brings it */
    XmlAttribute *value;       /* its default, or NULL */
} ParamOrigin;

typedef struct {
    const char *name, *doc, *symbol;
    XmlElement *element; /* its <metric> and <alternative> children complete the interface */
    /* Declared as a star's are, but with no offsets. ORR_TYPE_NONE takes any value, and
     * ORR_TYPE_MODULE without a family any word. */
    VECTOR(OrrParam) params;
    VECTOR(ParamOrigin) origins;        /* one for each */
    Map params_by_name;                 /* to their elements */
    VECTOR(Port) ports;                 /* inputs first */
    const struct StateMachine *machine; /* the rest of a <machine>, once its parameters are read; otherwise NULL */
    bool is_faulty;                     /* errors were reported */
    bool has_other_version;             /* of the format, so it was not read */
    /* With <params>, it has no parameters until the classes that those name have been found. */
    enum { GROUPS_FOUND, GROUPS_WANTED, GROUPS_BEING_FOUND } groups;
} Galaxy;

/* The parameters of the class that a <params> names. */
typedef struct {
    const OrrParam *params;
    const ParamOrigin *origins; /* NULL for a star */
    size_t count;
    bool is_found; /* or else an error has been reported */
} GroupOwner;

/* Reads a <galaxy>, <machine> or <universe> element, but not the classes inside it. */
Galaxy *galaxy_read(Arena *arena, XmlElement *element, Diagnostics *diagnostics);
/* Reads the parameters of one that wants groups, given an owner for each <params>, in order. */
void galaxy_read_groups(Arena *arena, Galaxy *galaxy, const GroupOwner *owners, Diagnostics *diagnostics);
/* False if its file is unreadable, or of a newer format. */
bool galaxy_has_text(const Galaxy *galaxy);
/* As <param type> has it; NULL if there is no word for the type. */
const char *param_type_word(Arena *arena, OrrType type);
bool is_in_group(const OrrParam *param, const char *group);
/* Whether a parameter's default needs another of the galaxy's parameters, or the store. */
bool has_dependent_default(Arena *arena, const Galaxy *galaxy, const OrrParam *param);

#endif
