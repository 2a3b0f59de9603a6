/* The elements and words of the model language, for the loader and for the XML schema. */
#ifndef MODEL_LANGUAGE_H
#define MODEL_LANGUAGE_H

#include "model/xml.h"

typedef struct {
    const char *name, *doc;
    const char *required, *allowed; /* attributes; NULL allows any */
    const char *parents;            /* the elements that it may stand in */
    bool has_children;
} ElementForm;

extern const ElementForm element_forms[]; /* ends with a zeroed one */
extern const char star_attribute_names[]; /* those of <star> that are not parameters */
extern const char param_type_names[];     /* the words that <param type> takes */
extern const char job_use_names[];        /* the words that a machine's `job` takes */

/* Whether it is a <galaxy> or a <machine>. */
bool defines_class(const XmlElement *element);
bool may_stand_in(const ElementForm *form, const char *parent);
/* Checks all of a class or a <universe> but the classes inside it, whether or not an instance will reach it. Faulty
 * elements are taken out of the tree, so that the rest can still be loaded and checked. */
void check_form(XmlElement *root, Diagnostics *diagnostics);
/* An attribute that is literally true or false. */
bool read_flag(const XmlElement *element, const char *name, bool otherwise, Diagnostics *diagnostics);
/* A word that expressions keep for themselves. */
bool is_keyword(const char *name);

#endif
