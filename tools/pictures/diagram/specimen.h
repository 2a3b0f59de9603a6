/* Loads what is to be drawn: a universe, or a galaxy on its own, for which a universe is made up. */
#ifndef DIAGRAM_SPECIMEN_H
#define DIAGRAM_SPECIMEN_H

#include "model/model.h"
#include "model/xml.h"

typedef struct {
    const Model *model; /* which the arena owns; NULL after an error */
    const Block *root;
    const XmlElement *definition; /* of a galaxy on its own */
} Specimen;

/* The path is a universe's file, a galaxy's file or a galaxy's name. For a galaxy, `sets` name its parameters. */
Specimen specimen_load(const LoadOptions *options, Arena *arena, Diagnostics *diagnostics);

#endif
