/* The answers of several methods, side by side, as a document. */
#ifndef ORRERY_DOCUMENTS_COMPARISON_H
#define ORRERY_DOCUMENTS_COMPARISON_H

#include "analysis/comparison.h"
#include "document.h"

enum { METHOD_COUNT = 3 };

/* The first answer is the one that the others are measured against. */
typedef struct {
    Strings show;
    MethodAnswer answers[METHOD_COUNT], skipped[METHOD_COUNT];
    size_t answer_count, skipped_count;
} MethodComparison;

/* For a Document, whose content is a MethodComparison. */
void write_comparison(Writer *writer, const void *comparison);

#endif
