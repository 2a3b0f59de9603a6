/* The statistics of measured data as a document. */
#ifndef ORRERY_DOCUMENTS_ANALYSIS_H
#define ORRERY_DOCUMENTS_ANALYSIS_H

#include "analysis/analysis.h"
#include "document.h"

/* For a Document, whose content is an Analysis. */
void write_analysis(Writer *writer, const void *analysis);

#endif
