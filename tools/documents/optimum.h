/* What an optimisation has found, as a document. */
#ifndef ORRERY_DOCUMENTS_OPTIMUM_H
#define ORRERY_DOCUMENTS_OPTIMUM_H

#include "document.h"
#include "study/search/optimum.h"

typedef struct {
    const Optimum *optimum;
    Strings show; /* globs of the answer's metrics */
} ShownOptimum;

/* For a Document, whose content is a ShownOptimum. */
void write_optimum(Writer *writer, const void *content);

#endif
