/* Loading plug-ins into a registry. */
#ifndef GRAPH_PLUGIN_H
#define GRAPH_PLUGIN_H

#include "graph/registry.h"

/* Registers the plug-in's classes, unless the registry has them already. Errors are blamed on `named_at`. The code
 * stays loaded until the process ends, since models and results point into it. */
bool plugin_load(OrrRegistry *registry, const char *path, Place named_at, Diagnostics *diagnostics);
/* Adds to a text_hash() something that changes whenever one of the registry's plug-ins is rebuilt. */
uint64_t plugins_hash(uint64_t hash, const OrrRegistry *registry);

#endif
