/* Parsing and evaluating one attribute, in the way that its parameter's type asks for. */
#ifndef MODEL_ATTRIBUTE_H
#define MODEL_ATTRIBUTE_H

#include "model/loader.h"

/* An attribute with its place: an element's own, or a --set in its stead. */
typedef struct {
    XmlAttribute *attribute; /* NULL if there is none */
    Place place;
} PlacedAttribute;

PlacedAttribute attribute_of(const XmlElement *element, const char *name);
/* Parsed once, however many blocks evaluate it. NULL after an error. */
const Expression *attribute_parse(Loader *loader, PlacedAttribute source, bool as_template);
/* The value has yet to be held to the parameter: see evaluate_as(). */
bool attribute_evaluate(Loader *loader, const OrrParam *param, PlacedAttribute source, const Scope *scope,
                        Value *value);

#endif
