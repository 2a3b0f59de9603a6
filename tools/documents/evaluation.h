/* The document of `orrery evaluate`. */
#ifndef ORRERY_DOCUMENTS_EVALUATION_H
#define ORRERY_DOCUMENTS_EVALUATION_H

#include "document.h"

/* Its content is an Evaluation. */
void write_evaluation(Writer *writer, const void *content);

#endif
