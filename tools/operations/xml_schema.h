/* The modelling language as an XML Schema, version 1.0. */
#ifndef ORRERY_OPERATIONS_XML_SCHEMA_H
#define ORRERY_OPERATIONS_XML_SCHEMA_H

#include "analysis/reference.h"

#include <stdio.h>

/* XSD 1.0 cannot make attributes depend on `class`, so <star> takes the parameters of all these classes. */
void schema_print(const Reference *classes, Arena *arena, FILE *stream);

#endif
