/* The block reference as a document. */
#ifndef ORRERY_DOCUMENTS_REFERENCE_H
#define ORRERY_DOCUMENTS_REFERENCE_H

#include "analysis/reference.h"
#include "document.h"

typedef struct {
    Reference classes;
    bool is_whole;    /* it then starts with an index, which is all that a plain table has */
    bool is_markdown; /* in place of a plain table */
} ShownReference;

/* For a Document, whose content is a ShownReference. */
void write_reference(Writer *writer, const void *shown);
/* Opens an object in a list, with its name and doc. */
void open_item(Writer *writer, const char *name, const char *doc);
void write_class_metrics(Writer *writer, const ClassEntry *entry);

#endif
