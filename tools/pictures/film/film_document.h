/* A film as a document, which the Studio and the report play. */
#ifndef FILM_FILM_DOCUMENT_H
#define FILM_FILM_DOCUMENT_H

#include "documents/document.h"
#include "film.h"

/* For a Document, whose content is a complete Film. */
void write_film(Writer *writer, const void *content);

#endif
