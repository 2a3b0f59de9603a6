/* Diagrams of a model, with its results: a scene, or the map of a network. */
#ifndef DIAGRAM_DIAGRAM_H
#define DIAGRAM_DIAGRAM_H

#include "graph/network_parts.h"
#include "pictures/scene/captions.h"
#include "pictures/scene/lettering.h"

typedef enum { PICTURE_NONE, PICTURE_DOT, PICTURE_SVG, PICTURE_PNG, PICTURE_PDF } PictureFormat;

extern const char *const picture_extensions[];

/* In any case of its letters; `extension` is in lower case, without its dot. */
bool has_extension(const char *path, const char *extension);
/* By the file's extension. */
PictureFormat picture_format(const char *path);

/* What the diagrams of one model share. Start with (DiagramSource){arena, model}. */
typedef struct {
    Arena *arena;
    const Model *model;
    /* Gives a metric by its path, or NaN. Without this function, no loads are drawn. */
    double (*metric)(void *context, const char *path);
    void *metric_context;
    Map drafts;  /* by path */
    Map exports; /* from a metric's path to that under which its galaxy exports it */
    bool knows_exports;
} DiagramSource;

typedef struct {
    const Block *root;     /* the universe, galaxy or machine whose inside is drawn; each at most once if depth > 1 */
    size_t depth;          /* 1 draws its children, 2 opens those that are galaxies or machines, and so on */
    bool is_class;         /* expressions stand in place of values */
    const char *id_prefix; /* for a page that holds several diagrams, and has a legend of its own; otherwise NULL */
} DiagramOptions;

/* What one element of the SVG shows: a block, or the first of a stack of `count`. */
typedef struct {
    const char *id;
    const Block *block;
    size_t count;
} DiagramPart;

/* Start with (Diagram){source, options}. */
typedef struct {
    DiagramSource *source;
    DiagramOptions options;
    bool is_network; /* it is a map */
    bool has_loads, has_shares;
    VECTOR(DiagramPart) parts;
    const struct Scene *scene; /* NULL for a map */
} Diagram;

/* Appends the picture's bytes, and fills in the parts and the scene. Only PNG and PDF need Graphviz. */
bool diagram_draw(Diagram *diagram, PictureFormat format, Text *bytes, Diagnostics *diagnostics);
/* A block's metric, under its own path or that by which the galaxies round it export it; or NaN. */
double diagram_metric(DiagramSource *source, const Block *block, const char *name);

#endif
