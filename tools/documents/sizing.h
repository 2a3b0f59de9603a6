/* A search's answer and attempts as a document. */
#ifndef ORRERY_DOCUMENTS_SIZING_H
#define ORRERY_DOCUMENTS_SIZING_H

#include "document.h"
#include "study/sizing.h"

typedef struct {
    SizingOptions options;
    Sizing *sizing;
} SizingSearch;

/* For a Document, whose content is a SizingSearch. */
void write_sizing(Writer *writer, const void *search);

#endif
