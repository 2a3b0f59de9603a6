/* What an editor can offer: classes of block, and the elements, functions and units of the language. */
#ifndef OUTLINE_VOCABULARY_H
#define OUTLINE_VOCABULARY_H

#include "analysis/reference.h"
#include "documents/document.h"

/* The members of an open object. `galaxy` declares the parameter, or is NULL for a star's. */
void write_param_members(Writer *writer, Library *library, const Galaxy *galaxy, const OrrParam *param);
/* An item of an open list. `galaxy` is NULL for a star. */
void write_class_item(Writer *writer, Library *library, const ClassEntry *entry, const Galaxy *galaxy,
                      const char *family);
void write_names(Writer *writer, const char *key, Strings names);

/* For a Document, whose content is the OrrRegistry. */
void write_vocabulary(Writer *writer, const void *registry);

#endif
