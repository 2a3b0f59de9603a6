/* Galaxies as classes: finding them, and reading their interfaces. */
#ifndef MODEL_GALAXY_H
#define MODEL_GALAXY_H

#include "base/map.h"
#include "base/text.h"
#include "model/model.h"
#include "model/xml.h"

/* What the language allows of one element, for the loader and for the XML schema. */
typedef struct {
    const char *name, *doc;
    const char *required, *allowed; /* attributes; NULL allows any */
    bool in_galaxy, in_universe, in_loop, has_children;
} ElementForm;

extern const ElementForm element_forms[]; /* ends with a zeroed one */
extern const char star_attribute_names[]; /* those of <star> that are not parameters */
extern const char param_type_names[];     /* the words that <param type> takes */

bool may_stand_in(const ElementForm *form, const char *parent);

typedef struct {
    const char *name, *doc, *symbol;
    XmlElement *element; /* <galaxy> or <universe>; its <metric> and <alternative> children complete the interface */
    /* Declared as a star's are, but with no offsets. ORR_TYPE_NONE takes any value, and
     * ORR_TYPE_MODULE without a family any word. */
    VECTOR(OrrParam) params;
    VECTOR(XmlElement *) param_elements;
    Map params_by_name; /* to their elements */
    VECTOR(Port) ports; /* inputs first */
    bool is_faulty;     /* errors were reported */
} Galaxy;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Strings folders;             /* searched in order */
    const OrrRegistry *registry; /* whose galaxies come after the folders' */
    Map galaxies;
    Map registered; /* those of the registry that have been read, whether or not a file hides them */
    Strings files;  /* that were read */
} Library;

/* ORRERY_PATH's folders. */
Strings library_default_folders(Arena *arena);
/* NULL, with nothing reported, if there is none. */
const Galaxy *library_find(Library *library, const char *name);
/* The same for the registry's galaxies alone. */
const Galaxy *library_find_registered(Library *library, const char *name);
/* The names of the XML files in its folders, and of the galaxies registered or defined, in order and each once. */
Strings library_names(const Library *library);
/* Reads a <galaxy> or <universe> element, and adds the galaxies that are defined inside it. */
const Galaxy *library_define(Library *library, XmlElement *element);

/* Whether a parameter's default needs another of the galaxy's parameters, or the store. */
bool has_dependent_default(Arena *arena, const Galaxy *galaxy, const OrrParam *param);
/* An attribute that is literally true or false. */
bool read_flag(const XmlElement *element, const char *name, bool otherwise, Diagnostics *diagnostics);
/* A word that expressions keep for themselves. */
bool is_keyword(const char *name);

#endif
