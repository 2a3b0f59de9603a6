/* Loading a universe: from XML, a matrix store and the user's settings to a graph that can be run. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/text.h"
#include "expr/expression.h"
#include "graph/graph.h"
#include "model/store.h"

typedef struct {
    const char *path;
    const char *text; /* the universe itself, in place of the file's content; may be NULL */
    const OrrRegistry *registry;
    Strings sets;         /* "NAME=EXPR"; the last one for a name wins */
    Strings changes;      /* "TIME:NAME=EXPR" */
    Strings configs;      /* laid over the model's store, in order */
    const char *overlay;  /* the text of a store, laid over those; may be NULL */
    Strings library;      /* folders of galaxies, searched in order after the model's own */
    Strings percentiles;  /* to add, as numbers: "99.9" */
    Strings metric_names; /* globs and goals, whose percentiles are added too */
    /* Each overrides the universe's attribute of that name, unless it is NULL. */
    const char *stop, *warmup, *seed, *slot;
    OrrMethod method; /* 0 means simulation */
    bool as_drawn;
    bool allow_plugins;      /* without it, a <plugin> element is an error */
    const Map *texts;        /* by path, in place of what the files of XML hold; may be NULL, and is not copied */
    struct Inquiry *inquiry; /* see model/inquiry.h; may be NULL */
} LoadOptions;

/* A <metric> element of one block. */
typedef struct {
    const Block *block;
    const char *name;
    const char *from;        /* the path of the metric that it exports, or NULL */
    const Expression *value; /* what it is derived from, or NULL */
    const Scope *scope;      /* the parameters and loop variables that `value` sees */
    const char *unit, *doc;  /* either may be NULL */
    bool detail;
    bool is_replaced; /* an alternative stands in for its galaxy, and that one's metric of this name goes first */
    Place place;
} MetricDefinition;

/* Never changes once it is loaded, so threads share it. */
typedef struct {
    Arena arena;
    const char *name, *doc; /* `doc` may be NULL */
    Graph graph;
    OrrTime stop, warmup;
    bool auto_warmup; /* warmup="auto": the study finds it, and `warmup` is 0 */
    uint64_t seed;
    const Store *store;
    VECTOR(MetricDefinition) metrics;
    LoadOptions options; /* a copy of those that it was loaded with, so that it can be loaded again elsewhere */
    Strings files;       /* the universe, galaxies and stores that were read; built-in galaxies are not files */
} Model;

/* Reports every error that it can; NULL if there was one. Stars check their own parameters later, in run_create(). */
Model *model_load(const LoadOptions *options, Diagnostics *diagnostics);
void model_free(Model *model);

#endif
