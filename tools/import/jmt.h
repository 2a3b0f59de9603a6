/* Turns a model of Java Modelling Tools into the text of a universe. doc/jmt.md says what becomes of each part. */
#ifndef IMPORT_JMT_H
#define IMPORT_JMT_H

#include "base/diagnostics.h"

#include <orrery/descriptor.h>

typedef struct {
    const char *path, *text;       /* of JMT's file */
    const char *model_path;        /* where the universe is to be */
    const char *name, *model_name; /* those two paths as valid UTF-8 */
    const OrrRegistry *registry;
} JmtFile;

typedef struct {
    const char *text;
    const char *what_if; /* a command line, or NULL */
    size_t blocks, measures;
    double stop; /* seconds */
} ImportedModel;

/* The universe has been loaded and briefly run, which also gave it its `stop`. False after an error. */
bool jmt_import(ImportedModel *imported, const JmtFile *file, Arena *arena, Diagnostics *diagnostics);

#endif
