/* What a table knows of results beyond their values, as JSON, for programs that show them to people. */
#ifndef ORRERY_DOCUMENTS_ANNOTATIONS_H
#define ORRERY_DOCUMENTS_ANNOTATIONS_H

#include "document.h"

/* The members "metrics", "descriptions" and "families". */
void write_annotated_metrics(Writer *writer, const Results *results, Strings show);

#endif
