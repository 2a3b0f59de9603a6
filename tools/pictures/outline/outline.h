/* A draft as a document, from which an editor draws its own diagram. */
#ifndef OUTLINE_OUTLINE_H
#define OUTLINE_OUTLINE_H

#include "analysis/reference.h"
#include "documents/document.h"
#include "editing/draft.h"

typedef struct {
    ClassEntry entry; /* under the name that it has in the sheet */
    const Galaxy *galaxy;
} OwnClass;

typedef struct {
    Draft *draft;
    VECTOR(OwnClass) classes;
    Strings job_classes, files;
    Map ties; /* see scene/ties.h */
} Outline;

/* `model` is NULL if it is faulty. This reads the galaxies beside the model, so that writing need not. */
Outline *outline_create(Draft *draft, const Model *model);
/* For a Document. */
void write_outline(Writer *writer, const void *outline);

#endif
