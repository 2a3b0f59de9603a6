/* A sweep's finished points as a document. */
#ifndef ORRERY_DOCUMENTS_SWEEP_H
#define ORRERY_DOCUMENTS_SWEEP_H

#include "document.h"
#include "study/sweep.h"

typedef struct {
    const Sweep *sweep;
    bool columns_were_chosen; /* otherwise a table has only the most telling */
    bool is_paired;
    Strings minimized, maximized; /* globs of the metrics that decide between designs */
} ShownSweep;

/* Some of a sweep's columns. */
typedef struct {
    size_t *items, count;
} ColumnPicks;

/* For a Document, whose content is a ShownSweep. */
void write_sweep(Writer *writer, const void *content);

#endif
