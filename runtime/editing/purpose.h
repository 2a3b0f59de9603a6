/* The kind of value that a parameter is for, as far as the descriptors tell. */
#ifndef EDITING_PURPOSE_H
#define EDITING_PURPOSE_H

#include "model/library.h"

/* Of a <star> or <resource>, as its file means it. A star's descriptor is complete. */
NamedClass class_of_block(Library *library, const XmlElement *block);

/* A galaxy's parameter of no stated type has that of the first star that it is handed to. `galaxy` is NULL for a star's
 * parameter. */
OrrType param_final_type(Library *library, const Galaxy *galaxy, const OrrParam *param);
/* Whether such a parameter is worked out during the run, so that it can read levels. */
bool param_takes_formula(Library *library, const Galaxy *galaxy, const OrrParam *param);

typedef enum { WORDING_LITERAL, WORDING_EXPRESSION, WORDING_RESOURCES } Wording;

/* How the names in an attribute of a sheet's element are meant. */
Wording wording_of(Library *library, const XmlElement *element, const char *attribute);
/* Whether the labels in it may be the names of wired blocks. */
bool labels_arcs(Library *library, const XmlElement *element, const char *attribute);

#endif
